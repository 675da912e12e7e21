// A problem's rules on a temporal network, with a point for the start and for the end of each activity.
import { type Clash, type Constraint, ORIGIN, type Point, TemporalNetwork } from "../temporal/network.ts";
import type { Precedence, Problem, Proof, Rule } from "./problem.ts";

/** The tag of what the scheduler chose, as opposed to what the problem demands. */
const CHOSEN = "chosen";
type Tag = Rule | typeof CHOSEN;
type Answer = Constraint<Tag> | Clash<Tag>;

export const keyOf = ({ kind, index }: Rule): string => `${kind} ${index}`;

export class Timing {
  private readonly network = new TemporalNetwork<Tag>();
  private readonly start: Point[];
  private readonly end: Point[];
  private readonly imposed = new Map<string, Constraint<Tag>>();

  private constructor({ activities }: Problem) {
    this.start = activities.map(() => this.network.addPoint());
    this.end = activities.map(() => this.network.addPoint());
  }

  /** Or the rules that clash, if they do. */
  static of(problem: Problem): Timing | Proof {
    const timing = new Timing(problem);
    return timing.impose(problem, [...rulesOf(problem)]) ?? timing;
  }

  /** If resources were no object. */
  get earliestStarts(): number[] {
    return this.start.map((point) => this.network.earliest(point));
  }

  latestStart(activity: number): number {
    return this.network.latest(this.start[activity]);
  }

  /** Gives these rules the values that they have in `problem`. After a clash, some of them are missing. */
  impose(problem: Problem, rules: readonly Rule[]): Proof | undefined {
    for (const rule of rules) {
      const old = this.imposed.get(keyOf(rule));
      if (old) this.network.retract(old);
    }
    for (const rule of rules) {
      const answer = this.constrain(problem, rule);
      if (!answer.ok)
        return { kind: "clash", rules: answer.tags.filter((tag) => tag !== CHOSEN), excess: answer.excess };
      this.imposed.set(keyOf(rule), answer);
    }
    return undefined;
  }

  order([before, after]: Precedence): Answer {
    return this.network.constrain(this.end[before], this.start[after], 0, Infinity, CHOSEN);
  }

  pin(activity: number, start: number): Answer {
    return this.network.constrain(ORIGIN, this.start[activity], start, start, CHOSEN);
  }

  private constrain({ activities, lags }: Problem, rule: Rule): Answer {
    const { network, start, end } = this;
    const { kind, index } = rule;
    if (kind === "lag") {
      const { from, to, fromEnd, toEnd, min = -Infinity, max = Infinity } = lags[index];
      return network.constrain((fromEnd ? end : start)[from], (toEnd ? end : start)[to], min, max, rule);
    }
    const { duration, release = -Infinity, deadline = Infinity, fixedStart } = activities[index];
    if (kind === "duration") return network.constrain(start[index], end[index], duration, duration, rule);
    if (kind === "release") return network.constrain(ORIGIN, start[index], release, Infinity, rule);
    if (kind === "deadline") return network.constrain(ORIGIN, end[index], -Infinity, deadline, rule);
    return network.constrain(ORIGIN, start[index], fixedStart ?? -Infinity, fixedStart ?? Infinity, rule);
  }
}

function* rulesOf({ activities, lags }: Problem): Generator<Rule> {
  for (const kind of ["duration", "release", "deadline", "fixedStart"] as const)
    for (const [index, activity] of activities.entries()) if (activity[kind] !== undefined) yield { kind, index };
  for (const index of lags.keys()) yield { kind: "lag", index };
}
