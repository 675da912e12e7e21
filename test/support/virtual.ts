// Links in memory and time that only passes when nothing else can happen, so that a test of deadlines and watchdogs
// runs with the real settings, takes no time, and ends the same way on any machine.
import { type TestContext, vi } from "vitest";
import type { Dial } from "../../drivers/transports/channel.ts";
import { type Caller, Endpoint, type EndpointOptions } from "../../sim/emulators/endpoint.ts";
import type { ServedLink } from "../../sim/emulators/serve.ts";

/** Each way, in milliseconds. */
const LATENCY = 1;

export const now = () => performance.now() / 1000;

/** Lasts until the test ends, and the clock is global: not for concurrent tests. */
export function virtualTime({ onTestFinished }: Pick<TestContext, "onTestFinished">) {
  if (vi.isFakeTimers()) return;
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "setInterval", "clearInterval", "performance"] });
  let running = true;
  const pump = (async () => {
    while (running) await vi.advanceTimersToNextTimerAsync();
  })();
  onTestFinished(async () => {
    running = false;
    await pump;
    vi.useRealTimers();
  });
}

/** As `serveLink`, for a link that is given the `dial`. Its address leads nowhere. */
export function serveInMemory(name: string, options: EndpointOptions): ServedLink & { dial: Dial } {
  const endpoint = new Endpoint(name, options);
  const later = (act: () => void) => void setTimeout(act, LATENCY);
  return {
    name,
    address: { host: "127.0.0.1", port: 1 },
    inject: (fault) => endpoint.inject(fault),
    close: async () => endpoint.hangUp(),
    async dial(_, events) {
      const caller: Caller = {
        write: (bytes) => later(() => events.data(Buffer.from(bytes))),
        reset: () => later(() => events.lost("the other end reset the connection")),
      };
      const end = async () => later(() => endpoint.forget(caller));
      endpoint.accept(caller);
      return { write: (bytes) => later(() => endpoint.receive(caller, bytes)), end, abandon: end };
    },
  };
}
