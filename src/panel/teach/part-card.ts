// The part that is open, on every screen: its faults and its cycle time, as they follow the edits.
import type { Problem } from "../../model/problem.ts";
import { button, card, element } from "../dom.ts";
import { plural, seconds } from "../format.ts";
import { confirm } from "../widgets/dialog.ts";
import { actions, askName, line, numberInputs, refill, select, valuesOf } from "./fields.ts";
import type { Pendant } from "./pendant.ts";

export class PartCard {
  private readonly chooser = actions();
  private readonly standing = element("div", "standing");
  private readonly problems = element("ul", "entries");
  readonly element = card("Part", "part", [this.chooser], this.standing, this.problems);
  private readonly pendant: Pendant;

  constructor(pendant: Pendant) {
    this.pendant = pendant;
  }

  show(): void {
    const { part, parts, analysis, editedElsewhere } = this.pendant.draft;
    const { state, problems, cycleTime, bottleneck, failure } = analysis;
    refill(this.chooser, [part, parts], () => [
      select("Part", parts, part, (chosen) => this.open(chosen)),
      button("New part…", () => this.create()),
    ]);
    const errors = problems.filter(({ severity }) => severity === "error").length;
    const verdict =
      errors > 0
        ? plural(errors, "fault")
        : state === "checking"
          ? "Checking…"
          : state === "planning"
            ? "Planning…"
            : "No plan";
    refill(this.standing, [analysis, editedElsewhere], () => [
      cycleTime === undefined
        ? element("p", `verdict ${state === "done" ? "fault" : "busy"}`, element("b", "", verdict))
        : element(
            "p",
            "verdict",
            element("b", "", `Cycle time ${seconds(cycleTime)}`),
            element("span", "", state !== "done" ? "so far; still planning" : bottleneck ? `set by ${bottleneck}` : ""),
          ),
      failure ? element("p", "entry", failure) : "",
      editedElsewhere.length > 0
        ? element(
            "div",
            "entry warning reason",
            `${editedElsewhere.join(" and ")} changed on disk.`,
            button("Load", () => this.pendant.command({ type: "reload" })),
          )
        : "",
    ]);
    refill(this.problems, problems, () => problems.map(entry));
  }

  private mayDiscard(lost: string[]): Promise<boolean> | boolean {
    return (
      lost.length === 0 ||
      confirm("Discard the changes?", `Changes to ${lost.join(" and ")} have not been saved.`, "Discard")
    );
  }

  private async open(part: string): Promise<void> {
    const { pendant } = this;
    (this.chooser.firstElementChild as HTMLSelectElement).value = pendant.draft.part;
    if (await this.mayDiscard(pendant.draft.unsaved)) await pendant.command({ type: "open", part, discard: true });
  }

  private async create(): Promise<void> {
    const { pendant } = this;
    const { part: open, parts, unsaved } = pendant.draft;
    if (!(await this.mayDiscard(unsaved.filter((file) => file !== "cell.yaml")))) return;
    const inputs = numberInputs("Size", [40, 20, 20], "X Y Z");
    const sizeLine = line("Size, mm", ...inputs);
    const from = select(
      "Start from",
      [
        ["box", "A box"],
        ["copy", `A copy of ${open}`],
      ],
      "box",
      (chosen) => {
        sizeLine.hidden = chosen !== "box";
      },
    );
    const part = await askName("New part", parts, [line("Start from", from), sizeLine]);
    const size = from.value === "box" ? (valuesOf(inputs) as [number, number, number]) : undefined;
    if (part !== undefined) await pendant.command({ type: "create", part, size, discard: true });
  }
}

function entry({ severity, file, line: number, message, remedy }: Problem): HTMLElement {
  const place = element("span", "aside", `${file.split(/[\\/]/).at(-1)}, line ${number}`);
  return element("li", `entry ${severity}`, element("span", "", message), element("span", "remedy", remedy), place);
}
