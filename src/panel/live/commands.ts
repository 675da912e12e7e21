// The PackML commands. Each keeps its place, so that a finger never lands on one that has just moved there.
import type { CellCommand } from "../../control/api.ts";
import { button, element } from "../dom.ts";
import { sentenceCase } from "../format.ts";

const GROUPS: Partial<Record<CellCommand, string>>[] = [
  { reset: "Make ready to start. Nothing moves.", start: "Start the order. The cell will move." },
  { hold: "Pause, braking along each path.", unhold: "Go on from the hold. The cell will move." },
  { suspend: "Pause for a cause outside the cell.", unsuspend: "Go on from the suspension. The cell will move." },
  { stop: "Make a controlled stop." },
  {
    abort: "Stop as fast as the devices can. This is not a safety function.",
    clear: "Clear the alarms. Nothing moves.",
  },
];

export class Commands {
  readonly element = element("nav", "commands");
  private readonly buttons = new Map<CellCommand, HTMLButtonElement>();

  constructor(onCommand: (command: CellCommand) => void) {
    this.element.ariaLabel = "Commands";
    for (const group of GROUPS) {
      const buttons = (Object.entries(group) as [CellCommand, string][]).map(([command, title]) => {
        const made = Object.assign(
          button(sentenceCase(command), () => onCommand(command), command),
          { title },
        );
        this.buttons.set(command, made);
        return made;
      });
      this.element.append(element("div", "", ...buttons));
    }
    this.enable([]);
  }

  enable(valid: readonly CellCommand[]): void {
    for (const [command, made] of this.buttons) made.disabled = !valid.includes(command);
  }
}
