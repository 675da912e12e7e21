// Whether the arms' repertoires add up to a finished part, and if not, why.
import { Vector3 } from "three";
import { type Cell, type Conveyor, isExit, type Station } from "../model/cell.ts";
import { compose, placeSolids } from "../model/geometry.ts";
import { type Operation, predecessors } from "../model/part.ts";
import { stationPath } from "../model/read-cell.ts";
import { Collider } from "../motion/collision/collider.ts";
import { distance } from "../motion/collision/distance.ts";
import { armSweep, sweepsMeet } from "../motion/sweep.ts";
import { type Finding, mm } from "./findings.ts";
import type { Job } from "./jobs.ts";
import type { Layout } from "./layout.ts";
import { type Repertoire, type Spot, tripsAlong } from "./repertoire.ts";

/** A taught pose may be this far from the grip, and a component this far above what it rests on, without remark. */
const TAUGHT_TOLERANCE = 0.003;
const DROP = 0.004;

const isInfeed = ({ type }: Station | Conveyor): boolean => type === "infeed";

export function checkHomes({ cell }: Layout, arms: readonly Repertoire[]): Finding[] {
  return arms.flatMap(({ arm, empty, homeFault }, i) => {
    const at = { severity: "error" as const, file: "cell" as const, path: ["arms", arm.name, "home"] };
    if (homeFault) return [{ ...at, message: `"${arm.name}" ${homeFault.cause}.`, remedy: homeFault.remedy }];
    const resting = armSweep(empty, [[arm.home]]);
    return arms
      .slice(0, i)
      .filter((other) => sweepsMeet(resting, armSweep(other.empty, [[other.arm.home]]), cell.clearance))
      .map((other) => ({
        ...at,
        message: `"${arm.name}" and "${other.arm.name}" are closer than ${mm(cell.clearance)} when both are at home.`,
        remedy: "Change the `home` of one of them.",
      }));
  });
}

export function checkPoses(layout: Layout, jobs: readonly Job[]): Finding[] {
  const findings: Finding[] = [];
  const warn = (path: string[], message: string, remedy: string): void => {
    findings.push({ severity: "warning", file: "part", path, message, remedy });
  };
  for (const job of jobs.filter(({ type }) => type !== "attach")) {
    const grip = compose(job.type === "seat" ? job.seat.pose : job.station.pose, job.item.grip);
    const off = new Vector3(...grip.position).distanceTo(new Vector3(...job.pose.position));
    if (off <= TAUGHT_TOLERANCE) continue;
    const message = `The pose taught at "${job.name}" is ${mm(off)} from the grip of the ${job.item.name} there.`;
    warn(["taught", job.name], message, "Teach it again, or correct the station's pose.");
  }
  for (const operation of layout.attachments) {
    const earlier = layout.attachments.filter((other) => layout.comesAfter(operation, other));
    const base = layout.assembled(earlier).map((solid) => Collider.of(solid));
    const component = placeSolids(layout.placeOnPart(operation), operation.component.solids);
    const gap = Math.min(...component.flatMap((solid) => base.map((other) => distance(Collider.of(solid), other))));
    if (gap <= DROP) continue;
    const message = `"${operation.name}" lets go of the ${operation.component.name} ${mm(gap)} clear of the part.`;
    warn(["operations", operation.name, "pose"], message, "Correct the pose, or list what it rests on under `after`.");
  }
  return findings;
}

/** A job that no arm can do is an error if the part cannot be made without it, and otherwise a warning. */
export function checkJobs(layout: Layout, jobs: readonly Job[], arms: readonly Repertoire[]): Finding[] {
  const findings: Finding[] = [];
  const able = (job: Job): boolean => arms.some(({ spots }) => spots.some(({ reach }) => reach?.job === job));
  const seats = jobs.filter((job) => job.type === "seat");
  const reachedAt = (name: string): boolean => seats.some((job) => job.name === name && able(job));
  const doableAt = (operation: Operation, name: string): boolean =>
    reachedAt(name) && (operation.type !== "attach" || attachable(operation, name, arms));
  const stuck = layout.part.operations.filter((one) => !one.stations.some((name) => doableAt(one, name)));
  const vital = (job: Job): boolean => {
    if (job.type === "attach") return stuck.includes(job.operation);
    if (job.type === "tray") return stuck.some((one) => one.type === "attach" && one.component === job.item);
    const end = [isInfeed, isExit].find((test) => test(job.station));
    if (end) return !seats.some((other) => end(other.station) && able(other));
    return stuck.some(({ stations }) => stations.includes(job.name));
  };
  for (const job of jobs) {
    const tried = arms.flatMap(({ arm, hindrances }) => {
      const hindrance = hindrances.get(job);
      return hindrance ? [{ arm: arm.name, ...hindrance }] : [];
    });
    const allowed = arms.filter(
      ({ arm }) => arm.tool.type === "parallel-gripper" && (job.station.arms?.includes(arm.name) ?? true),
    ).length;
    // Where the part cannot be set down, saying so once is enough.
    if (job.type === "bin" && job.item.name !== layout.part.name) continue;
    if (job.type === "attach" && !reachedAt(job.station.name)) continue;
    const near = tried.filter(({ distant }) => !distant);
    const unserved = tried.length >= allowed || (near.length > 0 && !able(job));
    if (tried.length === 0 || (!unserved && !job.station.arms)) continue;
    const told = near.length > 0 ? near : tried;
    const causes = told.map(({ arm, cause }) => `"${arm}" ${cause}`).join("; ");
    const subject =
      job.type === "attach" ? `"${job.operation.name}" at "${job.station.name}"` : `"${job.station.name}"`;
    findings.push({
      severity: unserved && vital(job) ? "error" : "warning",
      ...(job.type === "attach"
        ? { file: "part", path: ["operations", job.operation.name, "pose"] }
        : { file: "cell", path: [...stationPath(job.station), "pose"] }),
      message: `${unserved ? "No arm" : "Not every arm listed"} can serve ${subject}: ${causes}.`,
      remedy: told[0].remedy,
    });
  }
  return findings.some(({ severity }) => severity === "error") ? findings : [...findings, ...checkFlow(layout, arms)];
}

function attachable(operation: Operation, station: string, arms: readonly Repertoire[]): boolean {
  return arms.some(({ ways }) =>
    ways.some(({ cargo, spare, ends: [, { reach }] }) => {
      const job = reach?.job;
      return (
        cargo.type === "component" &&
        !spare &&
        job?.type === "attach" &&
        job.operation === operation &&
        job.station.name === station
      );
    }),
  );
}

/** A part is never put back on an infeed, nor taken from an exit. Says why that rules a station out, if it does. */
function wrongEnd(cell: Cell, all: readonly Operation[], operation: Operation, name: string): string | undefined {
  const station = [...cell.conveyors, ...cell.stations].find((one) => one.name === name);
  const elsewhere = all.filter(({ stations }) => !stations.includes(name));
  if (station && isInfeed(station)) {
    const before = predecessors(all, operation);
    const earlier = elsewhere.find((one) => before.has(one.name));
    return earlier && `comes after "${earlier.name}", and the part cannot be put back on the infeed "${name}"`;
  }
  if (station && isExit(station)) {
    const later = elsewhere.find((one) => predecessors(all, one).has(operation.name));
    return later && `comes before "${later.name}", and the part cannot be taken back from the exit "${name}"`;
  }
  return undefined;
}

/** Follows the part from the infeeds, and back from the exits, along the ways that arms can carry it. */
function checkFlow({ cell, part }: Layout, arms: readonly Repertoire[]): Finding[] {
  const place = (spot: Spot): unknown => spot.reach?.job.station.name ?? spot;
  const trips = arms.flatMap(({ ways }) =>
    ways.filter(({ cargo, spare }) => cargo.type === "part" && !spare).flatMap(tripsAlong),
  );
  const spread = (isEnd: typeof isExit, [from, to]: ["from", "to"] | ["to", "from"]): Set<unknown> => {
    const found = new Set<unknown>([...cell.conveyors, ...cell.stations].filter(isEnd).map(({ name }) => name));
    for (const known of found) for (const trip of trips) if (place(trip[from]) === known) found.add(place(trip[to]));
    return found;
  };
  const [arrives, leaves] = [spread(isInfeed, ["from", "to"]), spread(isExit, ["to", "from"])];
  const remedy = "Add a table that two arms can both reach, or clear the way between the stations.";
  if (![...arrives].some((name) => leaves.has(name))) {
    const message = `No arm, or chain of arms, can carry the ${part.name} from an infeed to an outfeed or a chute.`;
    return [{ severity: "error", file: "cell", path: ["conveyors"], message, remedy }];
  }
  return part.operations.flatMap((operation): Finding[] => {
    const at = { severity: "error" as const, file: "part" as const, path: ["operations", operation.name, "stations"] };
    const visited = operation.stations.filter((name) => arrives.has(name) && leaves.has(name));
    if (visited.length === 0) {
      return [
        { ...at, message: `No arm can carry the ${part.name} to a station of "${operation.name}" and on.`, remedy },
      ];
    }
    const barred = visited.map((name) => wrongEnd(cell, part.operations, operation, name));
    if (barred.every((why) => why !== undefined)) {
      const message = `"${operation.name}" ${barred[0]}.`;
      return [{ ...at, message, remedy: "Give it another station, such as a table, or change the order." }];
    }
    if (operation.type !== "attach" || visited.some((name) => attachable(operation, name, arms))) return [];
    const message = `No one arm can take the ${operation.component.name} from its tray to a station of "${operation.name}".`;
    return [{ ...at, message, remedy: "Move the tray near that station, or add a second tray." }];
  });
}
