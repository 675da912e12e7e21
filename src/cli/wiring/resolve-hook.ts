// Makes `cellwright/driver` the running copy's, so that a cell's folder needs no packages and its faults are ours.
import type { ResolveHook } from "node:module";

const CONTRACT = new URL("../../../drivers/public.js", import.meta.url).href;

export const resolve: ResolveHook = (specifier, context, next) =>
  next(specifier === "cellwright/driver" ? CONTRACT : specifier, context);
