// Saving, and the part's revisions: compare, restore, dry-run and release them.
import type { Difference, RevisionRow } from "../../../teach/api.ts";
import { button, type Child, card, element } from "../../dom.ts";
import { dateAndTime } from "../../format.ts";
import { ask, confirm } from "../../widgets/dialog.ts";
import { actions, advice, folds, line, refill, select, textInput } from "../fields.ts";
import type { Pendant, TeachScreen } from "../pendant.ts";

export async function save(pendant: Pendant, note = ""): Promise<boolean> {
  const { part, isNew, revisions, editedElsewhere: foreign } = pendant.draft;
  const first = `From then on, production makes ${part} only to a revision that has been dry-run and released.`;
  if (!isNew && revisions.length === 0 && !(await confirm("Save its first revision?", first, "Save"))) return false;
  const overwrite = foreign.length > 0;
  const warning = `Something else has changed ${foreign.join(" and ")}. That version is kept as a revision.`;
  if (overwrite && !(await confirm("Overwrite the other edit?", warning, "Overwrite"))) return false;
  return (await pendant.command({ type: "save", note, overwrite })) !== undefined;
}

export class ReleaseScreen implements TeachScreen {
  readonly name = "Release";
  readonly icon = "release";
  readonly content: HTMLElement[];
  private readonly pendant: Pendant;
  private readonly unsaved = advice("");
  private readonly list = element("div");
  private open?: string;
  private newest?: string;

  constructor(pendant: Pendant) {
    this.pendant = pendant;
    const note = Object.assign(textInput("Note", "", undefined, "what has changed"), { maxLength: 200 });
    const keep = button("Save revision", async () => {
      if (await save(pendant, note.value.trim())) note.value = "";
    });
    this.content = [
      card("Draft", "", [this.unsaved], element("div", "saving", note, keep)),
      card("Revisions", "", [], this.list),
    ];
  }

  show(): void {
    const { part, revisions, released, dryRunning, unsaved } = this.pendant.draft;
    const nameOf = ({ number }: RevisionRow): string => `Revision ${number}`;
    const newest = `${part} ${revisions.length}`;
    if (newest !== this.newest) this.open = revisions[0] && nameOf(revisions[0]);
    this.newest = newest;
    this.unsaved.textContent = unsaved.length > 0 ? `Unsaved: ${unsaved.join(", ")}` : "As on disk";
    const standing = ({ number, dryRun }: RevisionRow): string =>
      number === dryRunning
        ? "dry run under way…"
        : number === released
          ? "in production"
          : !dryRun
            ? "not yet dry-run"
            : dryRun.clean
              ? "dry run clean"
              : "dry run failed";
    const choose = (name?: string): void => {
      this.open = name;
      this.show();
    };
    const rows = revisions.map((one): [string, string] => [nameOf(one), standing(one)]);
    const summary =
      revisions.length === 0
        ? `None yet, so production makes ${part} from its files. From the first save on, it takes a released revision.`
        : released === undefined
          ? `None is released, so production refuses ${part}.`
          : `Production makes ${part} to revision ${released}.`;
    refill(this.list, [part, revisions, released, dryRunning, this.open], () => [
      advice(summary),
      folds(rows, this.open, choose, (name) => this.form(revisions.find((one) => nameOf(one) === name) as RevisionRow)),
    ]);
  }

  private form({ number: revision, time, who, note, dryRun }: RevisionRow): Child[] {
    const { pendant } = this;
    const { released, dryRunning, revisions } = pendant.draft;
    const ask = (type: "restore" | "dry-run" | "release") => (): unknown => pendant.command({ type, revision });
    const others = revisions
      .filter(({ number }) => number !== revision)
      .map(({ number }): [string, string] => [String(number), `revision ${number}`]);
    const other = select("Compare with", [["", "the draft"], ...others], "");
    return [
      note ? element("p", "", note) : "",
      advice(`${dateAndTime(time)}, by ${who}`),
      dryRun ? element("pre", `report ${dryRun.clean ? "" : "failed"}`, dryRun.report) : "",
      line(
        "Compare with",
        other,
        button("Compare", () => this.compare(revision, Number(other.value) || undefined)),
      ),
      actions(
        Object.assign(button("Dry run", ask("dry-run"), dryRun?.clean ? "" : "primary"), {
          disabled: dryRunning !== undefined,
        }),
        Object.assign(button("Release", ask("release"), "primary"), {
          disabled: !dryRun?.clean || released === revision,
        }),
        button("Restore to the draft", ask("restore")),
      ),
    ];
  }

  /** From the older to the newer. */
  private async compare(one: number, other: number | undefined): Promise<void> {
    const [from, to] = other !== undefined && other < one ? [other, one] : [one, other];
    const { differences } = (await this.pendant.command({ type: "compare", from, to })) ?? {};
    if (!differences) return;
    const content =
      differences.length > 0
        ? element("div", "differences", ...differences.flatMap(listing))
        : advice("They are the same.");
    await ask({
      title: `From revision ${from} to ${to ? `revision ${to}` : "the draft"}`,
      content: [content],
      back: "Close",
    });
  }
}

function listing({ file, hunks }: Difference): HTMLElement[] {
  const row = (text: string): HTMLElement =>
    element(text[0] === "+" ? "ins" : text[0] === "-" ? "del" : "span", "", text);
  return hunks.flatMap(({ line: number, lines }) => [
    element("h3", "", `${file}, line ${number}`),
    element("pre", "", ...lines.map(row)),
  ]);
}
