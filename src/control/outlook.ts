// What the steps that are left are expected to do, as a temporal network whose origin is now.
// What must hold goes in first. Margins follow, each cut down to whatever room the earlier ones leave.
import { ORIGIN, type Point, TemporalNetwork } from "../planning/temporal/network.ts";
import type { Step } from "../program/steps.ts";

/** A step that is under way: the seconds until its planned end, which are below 0 once it is overdue. */
export type Remaining = (step: Step) => number | undefined;

export interface Limit {
  closer: Step;
  /** Absent once it has begun. `seconds` then count from now. */
  opener?: Step;
  seconds: number;
  /** How much earlier it should close, for safety. */
  margin: number;
}

export class Outlook {
  private readonly network = new TemporalNetwork<undefined>();
  /** Each step's start and its time from there; for one under way, its end and 0. */
  private readonly points = new Map<number, { point: Point; lead: number }>();
  private readonly overdue: { point: Point; by: number }[] = [];

  /** The steps come in the order of their ids. */
  constructor(steps: readonly Step[], remaining: Remaining) {
    const { network, points } = this;
    for (const step of steps) {
      const [point, left] = [network.addPoint(), remaining(step)];
      points.set(step.id, { point, lead: left === undefined ? step.plannedDuration : 0 });
      if (left !== undefined && left < 0) this.overdue.push({ point, by: -left });
      if (left !== undefined) network.constrain(ORIGIN, point, left, Infinity, undefined);
      for (const before of step.after.flatMap((id) => points.get(id) ?? []))
        network.constrain(before.point, point, before.lead, Infinity, undefined);
    }
  }

  /** Keeps the limit as nearly as it can be kept, and returns by how much it is missed. */
  keep({ opener, closer, seconds }: Limit, margin = 0): number {
    const { point: from, lead } = (opener && this.points.get(opener.id)) ?? { point: ORIGIN, lead: 0 };
    return this.atMost(from, this.pointOf(closer), lead + seconds - margin);
  }

  /** A step that is overdue is taken to need as long again, or else every look would find it about to end. */
  distrustOverdue(): void {
    for (const { point, by } of this.overdue) this.atMost(point, ORIGIN, -by);
  }

  /** In seconds from now. */
  earliest(step: Step): number {
    return this.network.earliest(this.pointOf(step));
  }

  private pointOf({ id }: Step): Point {
    return this.points.get(id)?.point ?? ORIGIN;
  }

  private atMost(from: Point, to: Point, max: number): number {
    for (let missed = 0; ; ) {
      const outcome = this.network.constrain(from, to, -Infinity, max + missed, undefined);
      if (outcome.ok) return missed;
      missed += Math.max(outcome.excess, 1e-6);
    }
  }
}
