// Gives the commands that an operator would, and waits for what follows.
import type { CellStatus, Controller } from "../control/api.ts";

/** Resolves with the first status, from now on, that passes `test`. */
export function statusWhen(controller: Controller, test: (status: CellStatus) => boolean): Promise<CellStatus> {
  return new Promise((resolve) => {
    const look = (status: CellStatus): void => {
      if (!test(status)) return;
      unsubscribe();
      resolve(status);
    };
    const unsubscribe = controller.subscribe((event) => event.type === "status" && look(event.status));
    look(controller.status());
  });
}

/** Reset, then Start. If anything else happens in between, such as a Stop or a fault, the cell is not started. */
export async function resetAndStart(controller: Controller): Promise<void> {
  if (!controller.command("reset")) return;
  await statusWhen(controller, ({ state }) => state !== "Resetting");
  controller.command("start");
}
