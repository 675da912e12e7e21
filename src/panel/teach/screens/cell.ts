// The cell's stations and obstacles: add them, and place them by figures or by a click in the 3D view.
import { button, type Child, card, element } from "../../dom.ts";
import { actions, askName, folds, line, refill, select, textInput, toggle, vectorLine } from "../fields.ts";
import { type Entry, entryOf, listOf, type Pendant, type TeachScreen, vectorOf } from "../pendant.ts";
import { poseLines, shapeLines, spotAt } from "./forms.ts";

type Section = "stations" | "conveyors" | "obstacles";

const SECTIONS: Section[] = ["stations", "conveyors", "obstacles"];
const FRESH: Record<string, Entry> = {
  table: {},
  machine: {},
  tray: { component: "component" },
  pallet: { pattern: { counts: [2, 2], pitch: [60, 60] } },
  chute: {},
  bin: {},
};
const PLATE = [80, 60, 40];
const USUAL_PLATE: [number, number, number] = [160, 140, 20];

export class CellScreen implements TeachScreen {
  readonly name = "Cell";
  readonly icon = "cell";
  readonly content: HTMLElement[];
  private readonly pendant: Pendant;
  private readonly lists = { stations: element("div"), conveyors: element("div"), obstacles: element("div") };
  private open?: { section: Section; name?: string };
  private placing = false;

  constructor(pendant: Pendant) {
    this.pendant = pendant;
    this.content = [
      card(
        "Stations",
        "",
        [button("Add station…", () => this.add("stations"))],
        element("div", "", this.lists.stations, this.lists.conveyors),
      ),
      card("Obstacles", "", [button("Add obstacle…", () => this.add("obstacles"))], this.lists.obstacles),
    ];
  }

  show(): void {
    const { pendant, open } = this;
    pendant.picture?.showAxes(
      open?.section === "obstacles" ? undefined : pendant.draft.scene.cell.frames[open?.name ?? ""],
    );
    for (const section of SECTIONS) {
      const rows = Object.entries(pendant.written("cell", section)).map(([name, entry]): [string, string] => {
        const { type = "fixed", pose } = entryOf(entry);
        return [name, `${type}, on ${entryOf(pose).frame ?? "world"}`];
      });
      const choose = (name?: string): void => {
        this.leave();
        this.open = { section, name };
        this.show();
      };
      const chosen = open?.section === section ? open.name : undefined;
      refill(this.lists[section], [pendant.draft.data.cell, chosen, this.placing], () => [
        folds(rows, chosen, choose, (name) => this.form(section, name)),
      ]);
    }
  }

  leave(): void {
    if (this.placing && this.pendant.picture) this.pendant.picture.borrowed = undefined;
    this.placing = false;
  }

  private frames(but?: string): string[] {
    return ["world", ...Object.keys(this.pendant.draft.scene.cell.frames).filter((name) => name !== but)];
  }

  private form(section: Section, name: string): Child[] {
    const { pendant } = this;
    const spot = spotAt(pendant, "cell", section, name);
    const { entry, set } = spot;
    const pose = spotAt(pendant, "cell", section, name, "pose");
    const { counts, pitch } = entryOf(entry.pattern);
    const place = toggle("Place by a click", this.placing, (down) => (down ? this.place(section, name) : this.leave()));
    place.disabled = !pendant.picture;
    return [
      line(
        "On the frame",
        select("On the frame", this.frames(name), pose.entry.frame ?? "world", (frame) => pose.set(["frame"], frame)),
      ),
      ...poseLines(pose, "At"),
      ...(section === "stations"
        ? [vectorLine("Plate, mm", vectorOf(entry.size, USUAL_PLATE), (size) => set(["size"], size))]
        : []),
      ...(section === "obstacles" ? shapeLines(spot) : []),
      ...(entry.type === "tray"
        ? [
            line(
              "Component",
              textInput("Component", entry.component, (text) => set(["component"], text)),
            ),
          ]
        : []),
      ...(entry.pattern
        ? [
            vectorLine("Slots", listOf(counts), (value) => set(["pattern", "counts"], value), "X Y"),
            vectorLine("Pitch, mm", listOf(pitch), (value) => set(["pattern", "pitch"], value), "X Y"),
          ]
        : []),
      actions(place, section === "conveyors" ? "" : button("Remove", () => set([], undefined))),
    ];
  }

  /** It comes to stand on what is clicked, and keeps its heading. */
  private place(section: Section, name: string): void {
    const { pendant } = this;
    if (!pendant.picture) return;
    this.placing = true;
    pendant.picture.borrowed = ({ point: { x, y, z } }) => {
      const { frames } = pendant.draft.scene.cell;
      const plate =
        section === "stations" ? vectorOf(pendant.written("cell", section, name).size, USUAL_PLATE)[2] / 1000 : 0;
      const height = section === "conveyors" ? frames[name].position[2] : z + plate;
      this.leave();
      this.show();
      void pendant.command({ type: "place", section, name, at: [x, y, height] });
    };
  }

  private async add(section: Section): Promise<void> {
    const { pendant } = this;
    const isStation = section === "stations";
    const [type, frame] = [select("Type", Object.keys(FRESH), "table"), select("On the frame", this.frames(), "world")];
    const taken = isStation ? this.frames() : Object.keys(pendant.written("cell", section));
    const name = await askName(isStation ? "New station" : "New obstacle", taken, [
      isStation ? line("Type", type) : "",
      line("On the frame", frame),
    ]);
    if (name === undefined) return;
    this.open = { section, name };
    const entry = isStation
      ? { type: type.value, pose: { frame: frame.value, at: [0, 0, PLATE[2]] }, size: PLATE, ...FRESH[type.value] }
      : { pose: { frame: frame.value }, shapes: [{ type: "box", size: [100, 100, 100] }] };
    await pendant.set("cell", [section, name], entry);
  }
}
