// A replay's controls: play and pause, speed, a time slider with marks, and the keys for them.
import type { ReplaySetup } from "../../server/protocol.ts";
import { severityOf } from "../cards/incidents.ts";
import { button, choice, element, setText } from "../dom.ts";
import { instant } from "../format.ts";
import { type Player, SPEEDS } from "./player.ts";

const FRAME_SECONDS = 0.04;
/** Past this many, marks for finished parts would be one smear. */
const MOST_PART_MARKS = 120;

export class Transport {
  readonly element: HTMLElement;
  private readonly player: Player;
  private readonly play: HTMLButtonElement;
  private readonly speed: HTMLSelectElement;
  private readonly slider = element("input");
  private readonly time = element("time");

  constructor(player: Player, setup: ReplaySetup, toIncident: (direction: 1 | -1) => void) {
    const { slider } = this;
    const { end } = player.film;
    this.player = player;
    this.play = button("", () => player.toggle(), "play");
    const speeds = SPEEDS.map((speed): [string, string] => [String(speed), `${speed}×`]);
    this.speed = choice("Speed", speeds, (value) => {
      player.speed = Number(value);
    });
    Object.assign(slider, { type: "range", min: 0, max: end, step: "any", ariaLabel: "Time" });
    slider.addEventListener("input", () => player.seek(slider.valueAsNumber));
    const track = element("div", "track", marks(setup, end), slider);
    const clock = element("span", "clock", this.time, ` / ${instant(end)}`);
    this.element = element("div", "transport card", this.play, clock, track, this.speed);

    const stepBy = (seconds: number): void => {
      player.playing = false;
      player.seek(player.time + seconds);
    };
    const keys = new Map<string, (far: boolean) => void>([
      [" ", () => player.toggle()],
      ["arrowleft", (far) => player.seek(player.time - (far ? 10 : 1))],
      ["arrowright", (far) => player.seek(player.time + (far ? 10 : 1))],
      [",", () => stepBy(-FRAME_SECONDS)],
      [".", () => stepBy(FRAME_SECONDS)],
      ["home", () => player.seek(0)],
      ["end", () => player.seek(end)],
      ["-", () => player.shiftSpeed(-1)],
      ["+", () => player.shiftSpeed(1)],
      ["=", () => player.shiftSpeed(1)],
      ["n", () => toIncident(1)],
      ["p", () => toIncident(-1)],
    ]);
    addEventListener("keydown", (event) => {
      const action = keys.get(event.key.toLowerCase());
      if (!action || event.ctrlKey || event.metaKey || event.altKey || isOwnKey(event)) return;
      event.preventDefault();
      action(event.shiftKey);
    });
    // A control that was used by pointer lets go of the focus, or it would keep the space bar to itself.
    addEventListener("click", ({ detail, target }) => detail > 0 && (target as Element).closest("button")?.blur());
  }

  show(): void {
    const { time, playing, speed } = this.player;
    const text = instant(time);
    if (this.time.textContent !== text) Object.assign(this.slider, { valueAsNumber: time, ariaValueText: text });
    setText(this.time, text);
    setText(this.play, playing ? "Pause" : "Play");
    this.play.classList.toggle("playing", playing);
    if (this.speed.value !== String(speed)) this.speed.value = String(speed);
  }
}

/** The space bar presses a focused button, and opens a focused list. */
function isOwnKey({ key, target }: KeyboardEvent): boolean {
  return key === " " && (target instanceof HTMLButtonElement || target instanceof HTMLSelectElement);
}

function marks({ incidents, finished, chunks }: ReplaySetup, end: number): HTMLElement {
  const mark = (className: string, from: number, to?: number): HTMLElement => {
    const made = element("i", className);
    made.style.left = `${(100 * from) / end}%`;
    if (to !== undefined) made.style.width = `${(100 * (to - from)) / end}%`;
    return made;
  };
  return element(
    "div",
    "marks",
    ...chunks.slice(1).flatMap(([from], i) => (from > chunks[i][1] ? [mark("gap", chunks[i][1], from)] : [])),
    ...(finished.length <= MOST_PART_MARKS ? finished : []).map((time) => mark("finished", time)),
    ...incidents.map((incident) => mark(severityOf(incident), incident.time)),
  );
}
