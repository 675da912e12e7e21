// The part's program: what it is made of, its operations, and stepping through the plan for one.
import type { Live } from "../../../teach/api.ts";
import { button, type Child, card, element, setText } from "../../dom.ts";
import { sentenceCase } from "../../format.ts";
import { confirm } from "../../widgets/dialog.ts";
import { actions, advice, askName, folds, line, numberLine, refill, select } from "../fields.ts";
import { entryOf, listOf, type Pendant, type TeachScreen } from "../pendant.ts";
import { poseLines, shapeLines, spotAt } from "./forms.ts";
import { freshOperation, operationForm, TYPES } from "./operation.ts";
import { PaintForm } from "./paint.ts";

const EMPTY_CELL =
  "The plan for one part begins with the stations and grippers empty. A machine that is started finishes its cycle, and a gun stays shut.";

export class ProgramScreen implements TeachScreen {
  readonly name = "Program";
  readonly icon = "orders";
  readonly content: HTMLElement[];
  private readonly pendant: Pendant;
  private readonly items = element("div");
  private readonly operations = element("div");
  private readonly paint: PaintForm;
  private readonly progress = advice("");
  private readonly onward: HTMLButtonElement;
  private open: { item?: string; operation?: string } = {};

  constructor(pendant: Pendant) {
    this.pendant = pendant;
    this.paint = new PaintForm(pendant, () => this.show());
    this.onward = pendant.holdButton("Hold to run", () => ({ type: "operation", speed: pendant.speed }), "primary");
    const begin = button("Begin", async () => {
      if (!pendant.simulated && !(await confirm("Is the cell empty?", EMPTY_CELL, "Begin"))) return;
      begin.disabled = true;
      await pendant.command({ type: "step-through" });
      begin.disabled = false;
    });
    this.content = [
      card("Made of", "", [button("Add component…", () => this.addComponent())], this.items),
      card("Operations", "", [button("Add operation…", () => this.addOperation())], this.operations),
      card("Step through", "", [actions(begin, this.onward)], this.progress),
    ];
  }

  show(): void {
    const { pendant, open } = this;
    const { part, data, scene } = pendant.draft;
    const choose = (key: "item" | "operation") => (name?: string) => {
      this.open = { [key]: name };
      this.show();
    };
    const components = Object.keys(pendant.written("part", "components"));
    const items = [part, ...components].map((name, i): [string, string] => [
      name,
      i === 0 ? "the bare part" : "a component",
    ]);
    refill(this.items, [part, data.part, open], () => [
      folds(items, open.item, choose("item"), (name) => this.itemForm(name)),
    ]);
    const operations = Object.entries(pendant.written("part", "operations")).map(([name, entry]): [string, string] => {
      const { type, stations, after } = entryOf(entry);
      const earlier = listOf(after).length > 0 ? `, after ${listOf(after).join(" and ")}` : "";
      return [name, `${type} at ${listOf(stations).join(" or ")}${earlier}`];
    });
    this.paint.follow(open.operation);
    refill(this.operations, [data.part, open, Object.keys(scene.cell.frames), this.paint.state], () => [
      operations.length === 0
        ? advice("None yet: the part is only carried through.")
        : folds(operations, open.operation, choose("operation"), (name) => operationForm(pendant, name, this.paint)),
    ]);
  }

  showLive({ stepping }: Live): void {
    const next = stepping?.operations[stepping.next];
    this.onward.hidden = next === undefined;
    const place =
      stepping && `${stepping.next + 1} of ${stepping.operations.length}: ${next}. ${sentenceCase(stepping.doing)}.`;
    setText(
      this.progress,
      !place
        ? "Makes one part at manual speed, and stops after each operation."
        : next
          ? place
          : "The part is finished.",
    );
  }

  leave(): void {
    this.paint.follow(undefined);
  }

  private itemForm(name: string): Child[] {
    const { pendant } = this;
    const isBody = name === pendant.draft.part;
    const path = isBody ? ["body"] : ["components", name];
    const item = spotAt(pendant, "part", ...path);
    return [
      ...shapeLines(item),
      ...poseLines(spotAt(pendant, "part", ...path, "grip"), "Grip", true),
      isBody
        ? numberLine(
            "Approach, mm",
            pendant.written("part").approach,
            (value) => pendant.set("part", ["approach"], value),
            "80",
          )
        : actions(button("Remove", () => item.set([], undefined))),
    ];
  }

  private async addComponent(): Promise<void> {
    const { pendant } = this;
    const stocked = pendant.draft.scene.cell.stations.flatMap((station) =>
      station.type === "tray" ? station.component : [],
    );
    const hint = advice(
      stocked.length > 0
        ? `The trays hold: ${stocked.join(", ")}.`
        : "It will need a tray, which the Cell screen adds.",
    );
    const name = await askName(
      "New component",
      [pendant.draft.part, ...Object.keys(pendant.written("part", "components"))],
      [hint],
    );
    if (name === undefined) return;
    this.open = { item: name };
    await pendant.set("part", ["components", name], {
      shapes: [{ type: "cylinder", diameter: 14, height: 12 }],
      grip: { at: [0, 0, 9] },
    });
  }

  private async addOperation(): Promise<void> {
    const { pendant } = this;
    const type = select("Type", TYPES, "machine");
    const name = await askName("New operation", Object.keys(pendant.written("part", "operations")), [
      line("Type", type),
    ]);
    if (name === undefined) return;
    this.open = { operation: name };
    await pendant.set("part", ["operations", name], freshOperation(pendant, type.value));
  }
}
