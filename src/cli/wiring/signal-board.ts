// The signals of all of a cell's devices, as one board.
import type { SignalBoard } from "../../../drivers/driver.ts";
import { DeviceFault } from "../../control/ports.ts";

/** `boards` is by signal, and may be filled later: a device is given the whole board before the others are made. */
export function mergedBoard(boards: ReadonlyMap<string, SignalBoard>): SignalBoard {
  const boardOf = (name: string): SignalBoard => {
    const board = boards.get(name);
    if (board) return board;
    throw new DeviceFault(name, "no-such-signal", `No device has a signal "${name}".`, "Add it to cell.yaml.");
  };
  return {
    read: async (name) => boardOf(name).read(name),
    write: async (name, value, options) => boardOf(name).write(name, value, options),
    waitFor: async (name, value, signal) => boardOf(name).waitFor(name, value, signal),
  };
}
