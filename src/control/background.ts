import { constants, setPriority } from "node:os";

/** For a worker thread: lets the controller's thread go first. Only on Linux has a thread a priority of its own. */
export function giveWay(): void {
  try {
    if (process.platform === "linux") setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // It is lower already, or may not be changed.
  }
}
