// Leads six unsynchronised joints along one path, with position targets alone.
// The firmware drives each joint as fast as it can while still able to stop at its target. So a joint that should be
// at q with the speed v is given the target q + v·|v| / 2a: the point at which it would stop.
import { DEGREE } from "../../src/motion/robots/robot.ts";
import { jointsAlong, remainder, type Trajectory } from "../../src/motion/trajectory.ts";
import { BRAKING, tangent } from "./pace.ts";
import { DEAD_BAND } from "./protocol.ts";

/** In seconds. */
const INTEGRATION_STEP = 0.002;
/** Exchanges that are slower than this, in seconds, slow the move: far targets would let the joints part company. */
const LONGEST_PERIOD = 0.1;
/** The lead joint may trail by this much, beyond what the exchanges explain, before the move waits for it. */
const TRAILING = 0.5 * DEGREE;
/** A move is stuck once it has not advanced for this many seconds, and this many exchanges. */
const STUCK_TIME = 3;
const STUCK_EXCHANGES = 30;

export class Follower {
  readonly trajectory: Trajectory;
  /** The last that `advance` gave. */
  targets: number[];
  /** How far each joint was from the path at the last `advance`, less what a pause of the host accounts for. */
  errors: number[] = [];
  /** Each joint's step, in radians. */
  private readonly steps: readonly number[];
  private s: number;
  private rate = 0;
  private end = 1;
  /** The farthest s at which the arm has been seen. */
  private reached: number;
  private excused = 0;
  private idle = { seconds: 0, exchanges: 0 };

  constructor(trajectory: Trajectory, steps: readonly number[]) {
    this.trajectory = trajectory;
    this.steps = steps;
    this.s = this.reached = trajectory.from;
    this.targets = jointsAlong(trajectory, this.s);
  }

  get stuck(): boolean {
    return this.idle.seconds > STUCK_TIME && this.idle.exchanges > STUCK_EXCHANGES;
  }

  /** Whether the last targets have been given, and the joints are as near them as the firmware will go. */
  arrived(joints: readonly number[]): boolean {
    const near = (q: number, j: number): boolean => Math.abs(q - this.targets[j]) <= (DEAD_BAND + 1.5) * this.steps[j];
    return this.s >= this.end && joints.every(near);
  }

  /** Ends the move as soon as its own acceleration allows. */
  brake(): void {
    this.end = Math.min(this.end, this.s + this.rate ** 2 / (2 * this.trajectory.acceleration));
  }

  /** The next targets, for an arm seen at `joints`. It is `elapsed` seconds since the last, and mostly `usual`. */
  advance(joints: readonly number[], elapsed: number, usual: number): number[] {
    const { trajectory, s, rate } = this;
    const lead = Math.max(1e-9, ...tangent(trajectory, s).map(Math.abs));
    const braking = BRAKING / lead;
    const stop = Math.min(this.end, s + rate ** 2 / (2 * braking));
    const nearest = remainder(trajectory, joints, Number.POSITIVE_INFINITY)?.from ?? s;
    const seen = Math.max(this.reached, Math.min(nearest, stop));
    this.reached = seen;

    // The path is not hurried along to make up lost time, nor run ahead of an arm that trails.
    const period = Math.min(usual, LONGEST_PERIOD);
    const counted = Math.min(elapsed, 2 * period);
    if (s - seen <= 3 * period * rate + TRAILING / lead) this.run(counted);
    if (seen > this.s) {
      // The targets were late, and the arm has been braking for the last ones: go on from there.
      this.s = seen;
      this.rate = Math.min(rate, Math.sqrt(2 * braking * (stop - seen)));
    }

    const pause = Math.min(elapsed - counted, rate / braking);
    this.excused = Math.max(this.excused, (BRAKING * pause ** 2) / 2);
    this.errors = jointsAlong(trajectory, seen).map((q, j) => Math.abs(joints[j] - q) - this.excused);
    const { seconds, exchanges } = this.s > s ? { seconds: 0, exchanges: 0 } : this.idle;
    this.idle = { seconds: seconds + counted, exchanges: exchanges + 1 };
    this.targets = this.stoppingPoints();
    return this.targets;
  }

  private run(seconds: number): void {
    const { rate, acceleration } = this.trajectory;
    for (let left = seconds; left > 0 && this.s < this.end; left -= INTEGRATION_STEP) {
      const step = Math.min(left, INTEGRATION_STEP);
      this.rate = Math.min(rate, this.rate + acceleration * step, Math.sqrt(2 * acceleration * (this.end - this.s)));
      this.s = Math.min(this.end, this.s + this.rate * step);
    }
    if (this.s >= this.end) this.rate = 0;
  }

  private stoppingPoints(): number[] {
    const { trajectory, s, rate, steps } = this;
    const last = jointsAlong(trajectory, this.end);
    const direction = tangent(trajectory, s);
    return jointsAlong(trajectory, s).map((q, j) => {
      const speed = direction[j] * rate;
      const target = q + (speed * Math.abs(speed)) / (2 * BRAKING);
      // The last target must be given while the joint is still outside its dead band.
      return Math.abs(target - last[j]) <= (DEAD_BAND + 1) * steps[j] ? last[j] : target;
    });
  }
}
