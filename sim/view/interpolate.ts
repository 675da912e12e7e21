// The cell between two frames, so that the picture is smooth at any frame rate and any speed of replay.
import type { Quat, Vec3 } from "../../src/model/geometry.ts";
import type { Frame, ItemState } from "../../src/model/scene.ts";

/** `frames` are in order of time, and there is at least one. Outside them, the nearest stands. */
export function frameAt(frames: readonly Frame[], time: number): Frame {
  const index = frames.findLastIndex((frame) => frame.time <= time);
  const [from, to] = [frames[index], frames[index + 1]];
  if (!from || !to) return from ?? to;
  const share = (time - from.time) / (to.time - from.time);
  const mix = (a: number, b: number): number => a + (b - a) * share;
  const mixAll = (a: readonly number[], b: readonly number[]): number[] => a.map((value, i) => mix(value, b[i]));

  const later = new Map(to.items.map((item) => [item.id, item]));
  const move = (item: ItemState): ItemState => {
    const next = later.get(item.id);
    // Poses on different carriers are in different frames, and have nothing between them.
    if (!next || JSON.stringify(next.carrier) !== JSON.stringify(item.carrier)) return item;
    const [a, b] = [item.pose.quaternion, next.pose.quaternion];
    const opposed = a.reduce((dot, value, i) => dot + value * b[i], 0) < 0;
    const turn = mixAll(a, opposed ? b.map((value) => -value) : b);
    const quaternion = turn.map((value) => value / Math.hypot(...turn)) as Quat;
    return { ...item, pose: { position: mixAll(item.pose.position, next.pose.position) as Vec3, quaternion } };
  };
  return {
    ...from,
    time,
    arms: from.arms.map((arm, i) => ({
      ...arm,
      joints: mixAll(arm.joints, to.arms[i].joints),
      opening: mix(arm.opening, to.arms[i].opening),
    })),
    stations: from.stations.map(({ busy, head }, i) => ({ busy, head: mixAll(head, to.stations[i].head) as Vec3 })),
    belts: mixAll(from.belts, to.belts),
    items: from.items.map(move),
  };
}
