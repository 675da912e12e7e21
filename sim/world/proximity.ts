// Watches every pair of bodies that could meet, for collisions and near misses. A pair is measured again only when
// the two have moved far enough, between them, to have closed their last gap.
import type { Vec3 } from "../../src/model/geometry.ts";
import type { Incident } from "../../src/model/scene.ts";
import { canMeet } from "../../src/motion/arm-body.ts";
import type { Body } from "./body.ts";
import { millimetres } from "./incidents.ts";

export interface ProximityOptions {
  clearance: number;
  /** Whether a hand is at work by this body, and so expected to come close to it. */
  atWork(arm: string, body: Body): boolean;
  report(incident: Incident, arms: string[]): void;
}

interface Watch {
  /** Moves with an arm. */
  probe: Body;
  other: Body;
  /** The sums of the two odometers at which the gap could have closed, and, sooner, at which it is measured again. */
  limit: number;
  due: number;
  /** The share of the gap that each may use up in one step. 0 for two links of one arm, which mostly move together. */
  share: number;
  /** Set while the two are too close. */
  encounter?: Encounter;
}

/** One spell of being too close, shared by all the bodies of one arm against one thing. */
interface Encounter {
  key: string;
  watches: number;
  nearMiss?: Incident;
  collided: boolean;
}

/** Gaps wider than the clearance by this much are not measured precisely. */
const FAR = 0.08;
/** A pair is measured while this much of its gap is left, so that a stale figure does not shorten the steps. */
const RESERVE = 0.06;
/** Keeps rounding from making a near miss of a gap that is exactly the clearance. */
const TOLERANCE = 1e-4;

export class Proximity {
  private readonly options: ProximityOptions;
  private readonly bodies: Body[] = [];
  private watches: Watch[] = [];
  private readonly encounters = new Map<string, Encounter>();

  constructor(options: ProximityOptions) {
    this.options = options;
  }

  /** Set the body's `mount` first, and remove it before changing that. */
  add(body: Body): void {
    for (const known of this.bodies) {
      const [probe, other] = (body.mount?.link ?? 0) > (known.mount?.link ?? 0) ? [body, known] : [known, body];
      // A base never moves, and touches what it is mounted on.
      if (!probe.mount?.link) continue;
      const own = other.mount?.arm === probe.mount.arm;
      if (other.mount && own && !canMeet(probe.mount, other.mount)) continue;
      this.watches.push({
        probe,
        other,
        limit: 0,
        due: -1,
        share: own ? 0 : other.mount ? 0.5 : 1,
        encounter: undefined,
      });
      probe.slack = 0;
    }
    this.bodies.push(body);
  }

  remove(body: Body): void {
    this.bodies.splice(this.bodies.indexOf(body), 1);
    this.watches = this.watches.filter((watch) => {
      if (watch.probe !== body && watch.other !== body) return true;
      this.part(watch);
      return false;
    });
  }

  /** Measures what is due, and renews each body's slack. */
  check(time: number): void {
    for (const body of this.bodies) body.slack = Number.POSITIVE_INFINITY;
    for (const watch of this.watches) {
      const { probe, other, share } = watch;
      const travelled = probe.odometer + other.odometer;
      if (travelled > watch.due) {
        const room = this.measure(watch, time);
        watch.limit = travelled + room;
        watch.due = watch.limit - Math.min(RESERVE, 0.7 * room);
      }
      if (share === 0) continue;
      const slack = (watch.limit - travelled) * share;
      if (slack < probe.slack) probe.slack = slack;
      if (slack < other.slack) other.slack = slack;
    }
  }

  /** Returns how much the gap can shrink before it matters. */
  private measure(watch: Watch, time: number): number {
    const { probe, other } = watch;
    const { clearance, atWork } = this.options;
    const gap = probe.gap(other, clearance + FAR);
    if (gap > clearance + FAR) {
      this.part(watch);
      return gap - clearance;
    }
    const excused = watch.share === 0 || (probe.mount?.hand && !other.mount && atWork(probe.mount.arm, other));
    const wanted = excused ? 0 : clearance - TOLERANCE;
    if (gap > wanted) {
      this.part(watch);
      return gap - wanted;
    }
    this.meet(watch, gap, time);
    return 0;
  }

  private meet(watch: Watch, gap: number, time: number): void {
    const { probe, other } = watch;
    const arms = [probe, other].flatMap(({ mount }) => mount?.arm ?? []);
    if (!watch.encounter) {
      const key = JSON.stringify([probe.mount?.arm, other.mount?.arm ?? other.name].sort());
      watch.encounter = this.encounters.get(key) ?? { key, watches: 0, collided: false };
      watch.encounter.watches++;
      this.encounters.set(key, watch.encounter);
    }
    const { encounter } = watch;
    if (encounter.collided || gap >= (encounter.nearMiss?.distance ?? Number.POSITIVE_INFINITY)) return;
    const between = [probe, other].map(({ mount, name }) => mount?.arm ?? name);
    const seen = { time, between, position: meetingPlace(probe, other) };
    const [one, two] = [probe, other].map(describe);
    if (gap === 0) {
      encounter.collided = true;
      this.options.report({ kind: "collision", ...seen, message: `${one} hit ${two}.` }, arms);
    } else {
      const message = `${one} passed ${millimetres(gap)} from ${two}.`;
      encounter.nearMiss = { kind: "near-miss", ...seen, distance: gap, message };
    }
  }

  /** A near miss is known to be one, and how near, only when it is over. */
  private part(watch: Watch): void {
    const { encounter } = watch;
    if (!encounter) return;
    watch.encounter = undefined;
    if (--encounter.watches > 0) return;
    this.encounters.delete(encounter.key);
    if (!encounter.collided && encounter.nearMiss) this.options.report(encounter.nearMiss, []);
  }

  /** Reports the near misses that are still going on. */
  flush(): void {
    for (const watch of this.watches) this.part(watch);
  }
}

function describe({ mount, name, station }: Body): string {
  if (mount) return `${mount.arm}'s ${name}`;
  return station === undefined || name.startsWith(station) ? name : `the ${name} at ${station}`;
}

/** The middle of where the two bounding boxes overlap, or of the space between them. */
function meetingPlace({ bounds: a }: Body, { bounds: b }: Body): Vec3 {
  const middle = (i: number): number => (Math.max(a[i], b[i]) + Math.min(a[i + 3], b[i + 3])) / 2;
  return [middle(0), middle(1), middle(2)];
}
