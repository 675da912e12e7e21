// Ctrl-C, and a service manager's request to end.

/** Returns a function that gives the signals back their usual effect. */
export function onInterrupt(listener: () => void): () => void {
  process.on("SIGINT", listener).on("SIGTERM", listener);
  return () => process.off("SIGINT", listener).off("SIGTERM", listener);
}
