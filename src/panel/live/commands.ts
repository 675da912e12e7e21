// The PackML commands, on five keys that never move. A key shows the command that is valid now, or nothing.
import type { CellCommand } from "../../control/api.ts";
import { STOPS } from "../../server/routes.ts";
import { button, element, setText } from "../dom.ts";
import { sentenceCase } from "../format.ts";

/** Those that set the cell moving share a key with no other, so that a second tap can never start it. */
const KEYS: Record<string, Partial<Record<CellCommand, string>>> = {
  pause: { suspend: "Pause for a cause outside the cell." },
  settle: {
    hold: "Pause, braking along each path.",
    reset: "Make ready to start. Nothing moves.",
    clear: "Clear the alarms. Nothing moves.",
  },
  go: {
    start: "Start the order. The cell will move.",
    unhold: "Go on from the hold. The cell will move.",
    unsuspend: "Go on from the suspension. The cell will move.",
  },
  stop: { stop: "Make a controlled stop." },
  abort: { abort: "Stop as fast as the devices can. This is not a safety function." },
};

export class Commands {
  readonly element = element("div", "commands");
  private readonly keys: { face: HTMLButtonElement; titles: (typeof KEYS)[string]; command?: CellCommand }[];

  constructor(onCommand: (command: CellCommand) => void) {
    this.keys = Object.entries(KEYS).map(([name, titles], i) => {
      const press = (): void => {
        const { command } = this.keys[i];
        if (command) onCommand(command);
      };
      return { face: button("", press, name), titles };
    });
    Object.assign(this.element, { role: "group", ariaLabel: "Commands" }).append(...this.keys.map(({ face }) => face));
    this.offer([]);
  }

  offer(valid: readonly CellCommand[]): void {
    for (const key of this.keys) {
      const { face, titles } = key;
      key.command = valid.find((command) => command in titles);
      const named = key.command ?? STOPS.find((command) => command in titles);
      setText(face, sentenceCase(named ?? ""));
      Object.assign(face, { disabled: !key.command, title: named ? titles[named] : "", ariaHidden: String(!named) });
    }
  }
}
