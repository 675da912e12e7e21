// A schedule while it runs: kept when it absorbs what happens, repaired when it can be, solved again when it must be.
import { type Budget, effortOf, modelOf, peaksOf, resourcesOf } from "./model.ts";
import { checkProblem, makespanOf, type Precedence, type Problem, type Proof } from "./problem.ts";
import { precedencesFor, repair, type Strategy } from "./repair.ts";
import { Amendment, type Report } from "./reports.ts";
import { schedule } from "./solve.ts";
import { Timing } from "./timing.ts";

export type { Report, Strategy };

export type Outcome =
  | { readonly action: "kept" | "repaired" | "solved" }
  /** No schedule was found, and the report is ignored. With a proof there is none: waive a rule of its `problem`. */
  | { readonly action: "refused"; readonly problem: Problem; readonly proof?: Proof };

/** Chosen from the table of `npm run bench repair`. */
export const DEFAULT_STRATEGY: Strategy = { form: "partial-order", retract: "clashing", solveAgain: true };

/** The budget is for each report. */
export interface ExecutionOptions extends Budget {
  strategy?: Strategy;
}

type State = "waiting" | "running" | "finished";

const DEFAULT_CONFLICTS = 500;

/**
 * Start an activity once its time in `starts` has come and what it waits for has been reported finished.
 *
 * @example
 * const execution = new Execution(problem, answer.starts);
 * execution.report({ kind: "started", activity: 0 }, 0); // { action: "kept" }
 * execution.report({ kind: "extended", activity: 0, duration: 55 }, 30); // "kept", "repaired", "solved" or "refused"
 * execution.starts; // the times that now hold
 */
export class Execution {
  private readonly strategy: Strategy;
  private readonly budget: Budget;
  private readonly states: State[];
  private now = 0;
  private held: { problem: Problem; starts: number[]; precedences: Precedence[] };
  private timing: Timing;

  /** `starts` must be a schedule of the problem. */
  constructor(problem: Problem, starts: readonly number[], options: ExecutionOptions = {}) {
    checkProblem(problem);
    this.strategy = options.strategy ?? DEFAULT_STRATEGY;
    this.budget = { ...options, maxConflicts: options.maxConflicts ?? DEFAULT_CONFLICTS };
    this.states = starts.map(() => "waiting");
    const timing = starts.length === problem.activities.length && Timing.of(problem);
    if (!(timing instanceof Timing && starts.every((start, at) => timing.pin(at, start).ok) && fits(problem, starts)))
      throw new RangeError("These starts are not a schedule of the problem.");
    this.held = { problem, starts: [...starts], precedences: this.precedencesFor(problem, starts) };
    this.timing = this.load();
  }

  get starts(): readonly number[] {
    return this.held.starts;
  }

  get precedences(): readonly Precedence[] {
    return this.held.precedences;
  }

  /** With all that has been reported. */
  get problem(): Problem {
    return this.held.problem;
  }

  get makespan(): number {
    return makespanOf(this.held.problem, this.held.starts);
  }

  /** After this, a start breaks a maximum lag or a deadline unless the order changes. */
  latestStart(activity: number): number {
    return this.timing.latestStart(activity);
  }

  /** What should have started or finished before `now`, and was not reported, is taken to be late. */
  report(report: Report, now: number): Outcome {
    this.check(report, now);
    const states = [...this.states];
    if (report.kind === "started") states[report.activity] = "running";
    if (report.kind === "finished") states[report.activity] = "finished";
    const amendment = new Amendment(this.held.problem);
    amendment.apply(report, now);
    for (const [activity, { duration, fixedStart = 0 }] of amendment.problem.activities.entries())
      if (states[activity] === "running") amendment.set(activity, "duration", Math.max(duration, now - fixedStart));
    const waiting = [...states.keys()].filter((activity) => states[activity] === "waiting");

    let outcome: Outcome = { action: "kept" };
    if (!this.absorb(amendment, waiting, now)) {
      for (const activity of waiting) amendment.holdUntil(activity, now);
      outcome = this.mend(amendment.problem);
      this.timing = this.load();
    }
    if (outcome.action === "refused") return outcome;
    this.now = now;
    this.states.splice(0, states.length, ...states);
    return outcome;
  }

  /** For a rehearsal: reports each start and end that is due before `time`, on time. Returns the activities started. */
  runUntil(time: number): number[] {
    const started: number[] = [];
    for (;;) {
      const due = this.states.map((state, at) => {
        const [start, { duration }] = [this.starts[at], this.problem.activities[at]];
        return state === "waiting" ? start : state === "running" ? start + duration : Infinity;
      });
      const now = Math.min(...due);
      if (now >= time) return started;
      const activity = due.indexOf(now);
      const kind = this.states[activity] === "waiting" ? "started" : "finished";
      if (this.report({ kind, activity }, now).action !== "kept")
        throw new Error("The schedule did not keep its times.");
      if (kind === "started") started.push(activity);
    }
  }

  stateOf(activity: number): State {
    return this.states[activity];
  }

  private absorb(amendment: Amendment, waiting: number[], now: number): boolean {
    let starts: number[];
    do {
      if (this.timing.impose(amendment.problem, [...amendment.changed.values()])) return false;
      amendment.changed.clear();
      starts = this.timing.earliestStarts;
      for (const activity of waiting) if (starts[activity] < now) amendment.holdUntil(activity, now);
    } while (amendment.changed.size > 0);
    const { problem } = amendment;
    if (!fits(problem, starts)) return false;
    this.held = { ...this.held, problem, starts };
    return true;
  }

  private mend(problem: Problem): Outcome {
    const timing = Timing.of(problem);
    if (!(timing instanceof Timing)) return { action: "refused", problem, proof: timing };
    const repaired = repair(this.strategy, problem, timing, this.held.precedences, effortOf(this.budget));
    if (repaired) {
      this.held = { problem, ...repaired };
      return { action: "repaired" };
    }
    if (!this.strategy.solveAgain) return { action: "refused", problem };
    const answer = schedule(problem, this.budget);
    if (answer.status !== "feasible")
      return { action: "refused", problem, proof: "proof" in answer ? answer.proof : undefined };
    this.held = { problem, starts: answer.starts, precedences: this.precedencesFor(problem, answer.starts) };
    return { action: "solved" };
  }

  private precedencesFor(problem: Problem, starts: readonly number[]): Precedence[] {
    return precedencesFor(this.strategy.form, modelOf(problem, starts), starts, effortOf({ seed: this.budget.seed }));
  }

  /** Puts what is held on a fresh network. */
  private load(): Timing {
    const { problem, starts, precedences } = this.held;
    const timing = Timing.of(problem);
    if (!(timing instanceof Timing)) throw new Error("The schedule that is held breaks its own problem.");
    for (const precedence of precedences) timing.order(precedence);
    if (this.strategy.form === "fixed") for (const [activity, start] of starts.entries()) timing.pin(activity, start);
    this.held.starts = timing.earliestStarts;
    return timing;
  }

  private check(report: Report, now: number): void {
    const time = "until" in report ? report.until : "duration" in report ? report.duration : 0;
    if (!(Number.isSafeInteger(now) && now >= this.now && Number.isSafeInteger(time) && time >= 0))
      throw new RangeError(`Times must be whole numbers, 0 or more, and the clock cannot go back from ${this.now}.`);
    if (!("activity" in report)) return;
    const state = this.states[report.activity] ?? "unknown";
    const allowed = {
      started: ["waiting"],
      delayed: ["waiting"],
      finished: ["running"],
      extended: ["waiting", "running"],
    };
    if (!allowed[report.kind].includes(state))
      throw new RangeError(`Activity ${report.activity} is ${state}, and cannot be ${report.kind}.`);
  }
}

function fits(problem: Problem, starts: readonly number[]): boolean {
  const durations = problem.activities.map(({ duration }) => duration);
  return resourcesOf(problem).every((resource) => peaksOf(resource, durations, starts).next().done);
}
