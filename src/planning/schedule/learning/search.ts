// A complete search by lazy clause generation (Schutt, Feydy, Stuckey and Wallace). Unlike theirs it keeps bounds in
// place of one Boolean for each time, finds cycles of lags directly, and stays near a guiding schedule.
import type { Effort, Model } from "../model.ts";
import type { Precedence } from "../problem.ts";
import { analyse } from "./analyse.ts";
import { Choices } from "./choices.ts";
import { Clauses } from "./clauses.ts";
import { ALWAYS, Lags } from "./lags.ts";
import { exclusivePairs } from "./pairs.ts";
import { Timetable } from "./timetable.ts";
import { Trail } from "./trail.ts";

const RESTART_AFTER = 100;

/** The variables are the model's nodes, and after them the order of each open pair. */
export class Search {
  private readonly model: Model;
  private readonly pairs: Precedence[];
  private readonly trail: Trail;
  private readonly lags: Lags;
  private readonly clauses: Clauses;
  private readonly choices: Choices;
  private readonly timetables: Timetable[];
  private readonly timetablesOf: Timetable[][];
  private propagated = 0;
  private exhausted: boolean;

  constructor(model: Model, horizon: number) {
    const { durations, origin, finish, distances, resources } = model;
    const found = exclusivePairs(model, horizon);
    this.model = model;
    this.pairs = found?.open ?? [];
    const times = Array.from({ length: finish + 1 }, (_, node): [number, number] => [
      distances.least(origin, node),
      Math.min(horizon - distances.least(node, finish), -distances.least(node, origin)),
    ]);
    this.trail = new Trail([...times, ...this.pairs.map(() => [0, 1] as const)]);
    this.lags = new Lags(this.trail);
    this.clauses = new Clauses(this.trail);
    this.choices = new Choices(this.trail);
    this.timetables = resources.map((resource) => new Timetable(this.trail, resource, durations));
    this.timetablesOf = durations.map((_, user) => this.timetables.filter((_, at) => resources[at].amounts[user] > 0));
    for (const { from, to, lag } of model.arcs)
      if (from !== origin && to !== origin && lag === distances.least(from, to)) this.lags.add(from, to, lag, ALWAYS);
    for (const [a, b] of found?.forced ?? []) this.lags.add(a, b, durations[a], ALWAYS);
    for (const [index, [a, b]] of this.pairs.entries()) {
      this.lags.add(a, b, durations[a], 2 * (finish + 1 + index));
      this.lags.add(b, a, durations[b], 2 * (finish + 1 + index) + 1);
    }
    this.exhausted = !found || times.some(([low, high]) => low > high);
    for (let side = 0; side < 2 * times.length && !this.exhausted; side++) this.exhausted = !this.lags.propagate(side);
  }

  /** No schedule within the last horizon is shorter. Read it between runs. */
  get lowerBound(): number {
    return this.trail.bounds[2 * this.model.finish];
  }

  /** Looks for starts that end by `horizon`, which may only fall from run to run. "none" is a proof. */
  run(effort: Effort, horizon: number, conflicts: number, guide?: readonly number[]): number[] | "none" | "unknown" {
    const { trail, choices, clauses } = this;
    const limit = effort.conflicts + conflicts;
    this.exhausted ||= !trail.raise(2 * this.model.finish + 1, -horizon, undefined, 0, 0);
    for (let sinceRestart = 0; !this.exhausted; ) {
      if (!this.propagate()) {
        effort.conflicts++;
        sinceRestart++;
        const lesson = analyse(trail, choices);
        if (!lesson) break;
        this.backtrack(lesson.level);
        clauses.learn(lesson.literals, lesson.levels);
        choices.decay();
      } else if (effort.conflicts >= limit || effort.isSpent()) {
        this.backtrack(0);
        return "unknown";
      } else if (sinceRestart >= RESTART_AFTER) {
        sinceRestart = 0;
        this.backtrack(0);
      } else {
        if (trail.levelStarts.length === 0) clauses.tidy();
        if (this.decide(guide)) continue;
        const starts = this.model.durations.map((_, activity) => trail.bounds[2 * activity]);
        this.backtrack(0);
        return starts;
      }
    }
    this.exhausted = true;
    return "none";
  }

  private propagate(): boolean {
    const { trail } = this;
    for (;;) {
      while (this.propagated < trail.size) {
        const event = this.propagated++;
        const side = trail.side[event];
        if (!this.clauses.propagate(side, trail.was[event])) return false;
        if (trail.latest[side] !== event) continue;
        if (!this.lags.propagate(side)) return false;
        if (side >> 1 < this.model.origin) for (const timetable of this.timetablesOf[side >> 1]) timetable.stale = true;
      }
      for (const timetable of this.timetables) if (timetable.stale && !timetable.propagate()) return false;
      if (this.propagated === trail.size) return true;
    }
  }

  /** False once every start is fixed. */
  private decide(guide?: readonly number[]): boolean {
    const { trail, model } = this;
    const { bounds } = trail;
    const question = this.choices.next();
    if (question) {
      const { variable, value } = question;
      let yes = variable < model.origin && guide !== undefined && guide[variable] >= value;
      if (variable > model.finish) {
        const [a, b] = this.pairs[variable - model.finish - 1];
        yes = guide ? guide[a] < guide[b] : bounds[2 * a] - bounds[2 * a + 1] < bounds[2 * b] - bounds[2 * b + 1];
      }
      if (yes) trail.decide(2 * variable, value);
      else trail.decide(2 * variable + 1, 1 - value);
      return true;
    }
    // With nothing learned to go by, the next activity starts as early as it can.
    let [next, soonest] = [-1, Infinity];
    for (let activity = 0; activity < model.origin; activity++) {
      const [earliest, latest] = [bounds[2 * activity], -bounds[2 * activity + 1]];
      const rank = guide ? guide[activity] : earliest + latest / (model.horizon + 1);
      if (earliest < latest && rank < soonest) [next, soonest] = [activity, rank];
    }
    if (next >= 0) trail.decide(2 * next + 1, -bounds[2 * next]);
    return next >= 0;
  }

  private backtrack(level: number): void {
    this.trail.backtrack(level);
    this.choices.backtrack(level);
    this.propagated = Math.min(this.propagated, this.trail.size);
  }
}
