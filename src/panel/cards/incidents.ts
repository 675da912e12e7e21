// What the simulator saw go wrong: a list to choose from, and markers in the 3D view.
import type { CellView } from "../../../sim/view/view.ts";
import type { Incident } from "../../model/scene.ts";
import { card, element } from "../dom.ts";
import { instant, sentenceCase, whole } from "../format.ts";

/** A marker stays for this long after its incident, unless the incident is the chosen one. */
const MARKED_SECONDS = 6;
const MOST_MARKERS = 4;

export const severityOf = ({ kind }: Incident): "warning" | "fault" => (kind === "near-miss" ? "warning" : "fault");
const keyOf = ({ time, message }: Incident): string => `${time} ${message}`;

export class IncidentsCard {
  private readonly count = element("span", "aside");
  private readonly list = element("ul", "entries");
  readonly element = card("Incidents", "incidents", [this.count], this.list);
  private readonly view: CellView | undefined;
  private readonly onChoose: (incident: Incident) => void;
  private incidents: readonly Incident[] = [];
  private entries: HTMLElement[] = [];
  private chosen = -1;
  private marked = "";

  constructor(view: CellView | undefined, onChoose: (incident: Incident) => void) {
    this.view = view;
    this.onChoose = onChoose;
  }

  show(incidents: readonly Incident[], total = incidents.length): void {
    const before = this.incidents[this.chosen];
    this.incidents = incidents;
    const partial = total > incidents.length ? `latest ${incidents.length} of ` : "";
    this.count.textContent = total === 0 ? "None" : partial + whole(total);
    this.entries = incidents.map((incident, i) => {
      const { kind, time, message } = incident;
      const heading = element(
        "span",
        "heading",
        element("b", "", sentenceCase(kind)),
        element("time", "", instant(time)),
      );
      const entry = element("button", `entry ${severityOf(incident)}`, heading, element("span", "", message));
      entry.addEventListener("click", () => this.choose(i));
      return entry;
    });
    this.list.replaceChildren(...this.entries.map((entry) => element("li", "", entry)));
    this.select(before ? incidents.findIndex((incident) => keyOf(incident) === keyOf(before)) : -1);
  }

  choose(index: number): void {
    if (!this.incidents[index]) return;
    this.select(index);
    this.entries[index].scrollIntoView({ block: "nearest" });
    this.onChoose(this.incidents[index]);
  }

  /** Chooses the neighbour of the chosen incident, or with none chosen, the first that way from `time`. */
  step(direction: 1 | -1, time: number): void {
    const { incidents, chosen } = this;
    if (chosen >= 0) this.choose(chosen + direction);
    else if (direction > 0) this.choose(incidents.findIndex((incident) => incident.time >= time));
    else this.choose(incidents.findLastIndex((incident) => incident.time <= time));
  }

  /** Without an index, leaves none chosen. */
  select(index = -1): void {
    this.entries[this.chosen]?.removeAttribute("aria-current");
    this.entries[index]?.setAttribute("aria-current", "true");
    this.chosen = index;
  }

  mark(time: number): void {
    const isRecent = (incident: Incident): boolean => incident.time <= time && time < incident.time + MARKED_SECONDS;
    const chosen = this.incidents[this.chosen];
    const shown = chosen ? [chosen] : this.incidents.filter(isRecent).slice(0, MOST_MARKERS);
    const content = shown.map(keyOf).join();
    if (content === this.marked) return;
    this.marked = content;
    this.view?.mark(
      shown.map((one) => ({ position: one.position, text: sentenceCase(one.kind), severity: severityOf(one) })),
    );
  }
}
