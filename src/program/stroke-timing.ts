// Lays a stroke's own speeds under the trapezoidal profile of a trajectory, by the spacing of its points.
import { progressAt, type Trajectory, timeAt, timePath } from "../motion/trajectory.ts";
import { type GunPose, poseBetween, type Stroke, segmentTime } from "../paint/index.ts";

export interface TimedStroke {
  stroke: Stroke;
  /** Of each of the stroke's points. */
  times: number[];
  /** With no points yet. */
  profile: Trajectory;
  /** One for each point of the trajectory, and the seconds between two of them at full speed. */
  poses: GunPose[];
  step: number;
  /** Where the gun sprays, in the profile's s. */
  spans: [number, number][];
}

const STEP = 0.02;
const FEWEST_STEPS = 8;
/** A stroke slows down, and speeds up again, over this many seconds each. */
const EASING = 0.2;
/** It is slowed by a little more than it must be, since that itself asks something of the joints. */
const MARGIN = 1.03;

export function timeStroke(stroke: Stroke): TimedStroke {
  const { points } = stroke;
  const times = [0];
  for (let i = 1; i < points.length; i++) times.push(times[i - 1] + segmentTime(points[i - 1], points[i]));
  const seconds = times[times.length - 1];
  const ramp = Math.min(seconds / 2, Math.max(times[1], seconds - times[times.length - 2]));
  const rate = 1 / (seconds - ramp);
  const profile = timePath("stroke", [], rate, rate / ramp);
  const count = Math.max(FEWEST_STEPS, Math.ceil(1 / rate / STEP));
  const poses = Array.from({ length: count + 1 }, (_, i) => poseAt(stroke, times, timeAt(profile, i / count)));
  const spans: TimedStroke["spans"] = [];
  points.forEach(({ on }, i) => {
    if (on && !points[i - 1]?.on) spans.push([progressAt(profile, times[i]), 1]);
    if (!on && points[i - 1]?.on) spans[spans.length - 1][1] = progressAt(profile, times[i]);
  });
  return { stroke, times, profile, poses, step: 1 / rate / count, spans };
}

/** The stroke, slower about each pose whose `strain` is over 1. */
export function eased({ stroke, times, profile }: TimedStroke, strain: readonly number[]): Stroke {
  const strained = strain.flatMap((over, i) =>
    over > 1 ? { over, time: timeAt(profile, i / (strain.length - 1)) } : [],
  );
  const points = stroke.points.map((point, i) => {
    // A point sets the speed as far as its neighbours.
    const [from, to] = [times[i - 1] ?? times[i], times[i + 1] ?? times[i]];
    const cut = strained.reduce((most, { over, time }) => {
      const nearness = Math.max(0, 1 - Math.max(0, from - time, time - to) / EASING);
      return Math.max(most, nearness * (1 - 1 / (MARGIN * over)));
    }, 0);
    return { ...point, speed: point.speed * (1 - cut) };
  });
  return { ...stroke, points };
}

function poseAt({ points }: Stroke, times: number[], time: number): GunPose {
  const i = Math.min(
    points.length - 2,
    Math.max(
      0,
      times.findLastIndex((start) => start <= time),
    ),
  );
  const [from, to] = [points[i], points[i + 1]];
  const share = Math.min(1, (time - times[i]) / (times[i + 1] - times[i] || 1));
  const covered = (share * (2 * from.speed + share * (to.speed - from.speed))) / (from.speed + to.speed);
  return poseBetween(from, to, covered);
}
