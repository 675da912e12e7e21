// Packs a trajectory into pages of registers: a start, even segments as changes of angle, and the move's own timing.
import { slopes } from "../../src/motion/moves.ts";
import { jointDistance, jointsAlong, type Trajectory } from "../../src/motion/trajectory.ts";
import { CAPACITY, PAGE, PAIR } from "./registers.ts";

/** How far, in radians, fewer segments may take any joint from the path. It is 0.1 mm at a metre. */
const THINNING = 1e-4;
/** In seconds. A move of almost no length is stretched to twice this. */
const SHORTEST_RAMP = 0.01;
const MICRO = 1e6;
const LARGEST = 32_000;

const pair = (value: number): number[] => [Math.floor(value / PAIR), value - PAIR * Math.floor(value / PAIR)];

function resample(trajectory: Trajectory, segments: number): number[][] {
  return Array.from({ length: segments + 1 }, (_, i) => jointsAlong(trajectory, i / segments));
}

/** As few whole pages as stay on the path, and otherwise its own points. */
function waypoints(trajectory: Trajectory): number[][] {
  const own = trajectory.points.length - 1;
  for (let segments = PAGE; segments < own && segments <= CAPACITY; segments += PAGE) {
    const points = resample(trajectory, segments);
    const near = (q: number[], i: number): boolean => jointDistance(jointsAlong({ points }, i / own), q) <= THINNING;
    if (trajectory.points.every(near)) return points;
  }
  // Filling the page makes the segments short, and so their unit fine.
  return resample(trajectory, own * Math.max(1, Math.floor(PAGE / own)));
}

/** Each page's registers from `HOST.stop` on; undefined if the move does not fit. `fastStop` is in rad/s². */
export function encodePages(trajectory: Trajectory, fastStop: number): number[][] | undefined {
  const all = waypoints(trajectory);
  const position = trajectory.from * (all.length - 1);
  const behind = Math.min(Math.floor(position), all.length - 2);
  const points = all.slice(behind).map((joints) => joints.map((q) => Math.round(q * MICRO)));
  const total = points.length - 1;
  const ramp = Math.max(SHORTEST_RAMP, Math.min(trajectory.rate / trajectory.acceleration, trajectory.duration / 2));
  const duration = Math.max(trajectory.duration, 2 * ramp);
  if (total > CAPACITY || duration * 1e5 > LARGEST * PAIR) return undefined;

  const unit = Math.max(1, Math.ceil(Math.max(...slopes(points)) / total / LARGEST));
  // Rounding the distance from the start, and not each segment, keeps the errors from adding up.
  const units = points.map((joints) => joints.map((q, j) => Math.round((q - points[0][j]) / unit)));
  const segments = units.slice(1).map((joints, i) => joints.map((q, j) => q - units[i][j]));
  const harder = fastStop / (trajectory.acceleration * Math.max(...slopes(trajectory.points)));
  const common = [
    total,
    unit,
    Math.min(PAIR - 1, Math.round((position - behind) * PAIR)),
    Math.round(100 * Math.max(1, Math.min(3, harder))),
    ...[Math.round(ramp * 1e5), Math.round(duration * 1e5), ...points[0]].flatMap(pair),
  ];
  return Array.from({ length: Math.ceil(total / PAGE) }, (_, index) => {
    const page = segments.slice(index * PAGE, (index + 1) * PAGE);
    return [0, index * PAGE, page.length, ...common, ...page.flat()];
  });
}
