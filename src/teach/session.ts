// One teaching session: the draft, the model and the analysis that follow it, and the cell under manual control.
import type { Cell } from "../model/cell.ts";
import { hasErrors } from "../model/problem.ts";
import { ArmBody } from "../motion/arm-body.ts";
import type { Analysis, DraftView, Live } from "./api.ts";
import type { Draft } from "./files/draft.ts";
import { listParts, loadFiles } from "./files/snapshot.ts";
import { Jogger } from "./jog/jogger.ts";
import { blankPart, type Model, modelOf } from "./model.ts";
import type { Planning, TeachPlant } from "./ports.ts";
import { writtenJoints } from "./units.ts";

/** In milliseconds: how long the files must rest before they are planned. */
const DEBOUNCE = 300;

const robotsOf = ({ arms }: Cell): string =>
  JSON.stringify(arms.map(({ name, robot, tool }) => [name, robot, tool.type]));

export class Session {
  draft: Draft;
  model: Model;
  /** Whether `model` is of the draft as it stands. */
  sound = true;
  edition = 0;
  dryRunning?: number;
  readonly jogger: Jogger;
  readonly plant: TeachPlant;
  readonly planning: Planning;
  readonly ended = new AbortController();
  private analysis: Analysis = { state: "checking", problems: [] };
  private analysing = new AbortController();
  private analysed?: Draft["files"];
  private bodies: ArmBody[] = [];
  private readonly listeners = new Set<() => void>();
  private levels = new Map<string, boolean | undefined>();

  /** `cell` is the one that the plant was made for. */
  constructor(draft: Draft, cell: Cell, plant: TeachPlant, planning: Planning) {
    this.draft = draft;
    this.plant = plant;
    this.planning = planning;
    this.model = modelOf(cell, blankPart(draft.part));
    this.jogger = new Jogger(plant, () => this.model);
    this.follow();
  }

  /** For when `view` has changed. Returns a function that ends the subscription. */
  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  changed(): void {
    for (const listener of this.listeners) listener();
  }

  /** For what goes wrong in the background. */
  fail(message: string): void {
    this.analysis = { ...this.analysis, failure: message };
  }

  /** Call after anything that may have changed the draft. */
  follow(): void {
    const { draft, model: before } = this;
    if (draft.files === this.analysed) {
      this.changed();
      return;
    }
    const first = this.analysed === undefined;
    this.analysed = draft.files;
    this.edition++;
    const loaded = loadFiles(draft.folder, draft.files);
    const sameArms = loaded.cell && robotsOf(loaded.cell) === robotsOf(before.cell);
    if (loaded.cell && !sameArms) {
      loaded.source.error(["arms"], "The arms are not those that `teach` was started with.", "Start `teach` again.");
    }
    const problems = loaded.problems();
    const cell = (sameArms && loaded.cell) || before.cell;
    const kept = before.part.name === draft.part ? before.part : blankPart(draft.part);
    this.model = modelOf(cell, (sameArms && loaded.parts[0]?.part) || kept);
    this.bodies = cell.arms.map((arm) => new ArmBody(arm));
    this.sound = !hasErrors(problems);
    this.jogger.stepper = undefined;
    const physical = ({ scene, part }: Model): string =>
      JSON.stringify([scene, part.operations.filter(({ type }) => type === "signal")]);
    if (first || physical(before) !== physical(this.model)) this.remodel();
    this.analysis = { state: this.sound ? "checking" : "done", problems };
    this.analyse();
    this.changed();
  }

  /** Empties a simulated cell, and makes it as the model says. */
  remodel(): void {
    const { plant, jogger, model } = this;
    if (!plant.remodel) return;
    plant.remodel(model.cell, model.part);
    jogger.loads.clear();
    jogger.manual.rebind();
  }

  view(): DraftView {
    const { draft, model, edition, analysis, dryRunning } = this;
    const { part, revisions, unsaved } = draft;
    const onDisk = listParts(draft.folder);
    return {
      ...{ edition, part, unsaved, analysis, dryRunning, ...draft.history },
      ...{ scene: model.scene, spots: model.spots, seats: model.seats },
      parts: [...new Set([...onDisk.keys(), part])],
      isNew: !onDisk.has(part),
      data: { cell: draft.data("cell"), part: draft.data("part") },
      editedElsewhere: draft.editedElsewhere(),
      revisions: revisions
        .numbers()
        .reverse()
        .map((number) => revisions.get(number)),
      released: revisions.releases().at(-1)?.number,
    };
  }

  live(): Live {
    const { plant, jogger, levels } = this;
    const frame = { ...plant.frame(), time: 0 };
    const arms = this.bodies.map(({ kinematics }, i) => {
      const { joints } = frame.arms[i];
      return { joints: writtenJoints(kinematics.robot, joints), tool: kinematics.forward(joints) };
    });
    const { inputs, outputs } = plant.signals;
    const signals = [...outputs, ...inputs].map((name) => ({
      name,
      output: outputs.includes(name),
      value: levels.get(name),
    }));
    return { manual: jogger.manual.status, frame, arms, signals, stepping: jogger.stepper?.status };
  }

  /** Renews what `live` says of the signals. */
  async readSignals(): Promise<void> {
    const { signals, devices } = this.plant;
    const read = async (name: string) => [name, await devices.signals.read(name).catch(() => undefined)] as const;
    this.levels = new Map(await Promise.all([...signals.outputs, ...signals.inputs].map(read)));
  }

  async close(): Promise<void> {
    this.ended.abort();
    this.analysing.abort();
    await this.jogger.manual.close();
  }

  private analyse(): void {
    this.analysing.abort();
    this.analysing = new AbortController();
    if (!this.sound) return;
    const { signal } = this.analysing;
    const show = (analysis: Analysis): void => {
      if (signal.aborted) return;
      this.analysis = analysis;
      this.changed();
    };
    const fail = ({ message }: Error): void => show({ ...this.analysis, state: "done", failure: message });
    const timer = setTimeout(() => this.planning.analyse(this.draft.files, signal, show).then(show, fail), DEBOUNCE);
    signal.addEventListener("abort", () => clearTimeout(timer));
  }
}
