// The transports' entry points.
export { createLink, type LinkOptions } from "./create-link.ts";
export { createBus } from "./modbus/bus.ts";
export { type LinkSettings, linkSettings, placeOf } from "./settings.ts";
export { formatTrace, type Trace, type TraceEvent, traceToFile } from "./trace.ts";
