// What can happen to a running schedule, and the problem that it leaves.
import type { Activity, Problem, Rule } from "./problem.ts";
import { keyOf } from "./timing.ts";

export type Report =
  /** Only time has passed. */
  | { readonly kind: "waited" }
  | { readonly kind: "started" | "finished"; readonly activity: number }
  /** It cannot start before `until`. */
  | { readonly kind: "delayed"; readonly activity: number; readonly until: number }
  /** It will take `duration` in all. */
  | { readonly kind: "extended"; readonly activity: number; readonly duration: number }
  /** A lag or a deadline is given up, as when a window has been missed. */
  | { readonly kind: "waived"; readonly rule: Rule };

/** A problem with some of its rules rewritten. */
export class Amendment {
  readonly changed = new Map<string, Rule>();
  problem: Problem;

  constructor(problem: Problem) {
    this.problem = problem;
  }

  set(index: number, kind: Exclude<Rule["kind"], "lag">, value: number | undefined): void {
    const { activities } = this.problem;
    if (activities[index][kind] === value) return;
    const activity: Activity = { ...activities[index], [kind]: value };
    this.problem = { ...this.problem, activities: activities.with(index, activity) };
    this.changed.set(keyOf({ kind, index }), { kind, index });
  }

  holdUntil(activity: number, time: number): void {
    if (time > (this.problem.activities[activity].release ?? 0)) this.set(activity, "release", time);
  }

  apply(report: Report, now: number): void {
    if (report.kind === "waived") this.waive(report.rule);
    else if (report.kind === "delayed") this.holdUntil(report.activity, report.until);
    else if (report.kind === "extended") this.set(report.activity, "duration", report.duration);
    else if (report.kind === "started") this.set(report.activity, "fixedStart", now);
    else if (report.kind === "finished")
      this.set(report.activity, "duration", now - (this.problem.activities[report.activity].fixedStart ?? 0));
  }

  private waive({ kind, index }: Rule): void {
    const { lags, activities } = this.problem;
    if (kind === "duration" || kind === "fixedStart" || !(index in (kind === "lag" ? lags : activities)))
      throw new RangeError(`There is no ${kind} ${index} that could be waived.`);
    if (kind !== "lag") this.set(index, kind, undefined);
    else {
      this.problem = { ...this.problem, lags: lags.with(index, { from: lags[index].from, to: lags[index].to }) };
      this.changed.set(keyOf({ kind, index }), { kind, index });
    }
  }
}
