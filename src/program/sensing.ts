// What the sensors see of a part, and from that, how a belt is indexed.
import type { Cell, Conveyor } from "../model/cell.ts";
import { compose, type Pose, placeSolids, poseAt, type Solid } from "../model/geometry.ts";
import { stationPath } from "../model/read-cell.ts";
import { SKIN } from "../motion/arm-body.ts";
import { boundsOf, Collider } from "../motion/collision/collider.ts";
import { distance } from "../motion/collision/distance.ts";
import { beamOf } from "../motion/scenery.ts";
import { type Finding, mm } from "./findings.ts";
import type { Layout, Seat } from "./layout.ts";
import type { DeviceCommand } from "./steps.ts";

/** An infeed runs on this far after the part should have reached the stop, to be sure that it has. */
const SNUG = 0.005;
const SEARCH_STEP = 0.001;

function sees(cell: Cell, sensor: string, frame: Pose, solids: Solid[]): boolean {
  const beams = cell.sensors.filter(({ name }) => name === sensor).map((one) => Collider.of(beamOf(one)));
  return placeSolids(frame, solids).some((solid) =>
    beams.some((beam) => distance(beam, Collider.of(solid, SKIN)) === 0),
  );
}

/** What travels on a belt, and whether its sensor sees that at an offset from the seat. */
function onBelt(layout: Layout, seat: Seat, belt: Conveyor): { solids: Solid[]; seenAt(offset: number): boolean } {
  const solids = layout.assembled(belt.type === "infeed" ? [] : layout.attachments);
  return { solids, seenAt: (x) => sees(layout.cell, belt.sensor, compose(seat.pose, poseAt([x, 0, 0])), solids) };
}

/** Moves a belt on by one pitch: to the edge that its sensor sees, and from there by time. */
export function indexCommand(layout: Layout, seat: Seat, belt: Conveyor): DeviceCommand {
  const { name, sensor, pitch, speed } = belt;
  const { seenAt } = onBelt(layout, seat, belt);
  const until = belt.type === "infeed";
  let run = 0;
  while (run < pitch && seenAt(until ? run - pitch : run) !== until) run += SEARCH_STEP;
  const overrun = Math.max(0, pitch - run + (until ? SNUG : 0)) / speed;
  return { type: "index", conveyor: name, sensor, until, overrun, seconds: pitch / speed };
}

export function checkSensing(layout: Layout): Finding[] {
  const { cell, part } = layout;
  const findings: Finding[] = [];
  const report = (path: string[], message: string, remedy: string): void => {
    findings.push({ severity: "error", file: "cell", path, message, remedy });
  };
  const resting = [
    ...layout.seats.map(({ station, pose }) => ({ station, pose, item: part.body })),
    ...layout.trays.map(({ tray, component }) => ({ station: tray, pose: tray.pose, item: component })),
  ];
  for (const { station, pose, item } of resting) {
    if (station.sensor === undefined || sees(cell, station.sensor, pose, item.solids)) continue;
    const message = `The beam of "${station.sensor}" misses the ${item.name} on "${station.name}".`;
    report(
      ["sensors", station.sensor],
      message,
      "Move the sensor so that the beam, which lies along Y, passes through it.",
    );
  }
  for (const seat of layout.seats) {
    const { station } = seat;
    if (!("span" in station)) continue;
    const { solids, seenAt } = onBelt(layout, seat, station);
    const [rear, left, , front, right] = boundsOf(solids);
    const path = stationPath(station);
    if (station.pitch <= front - rear) {
      const message = `The ${part.name} is ${mm(front - rear)} long, and "${station.name}" has a pitch of ${mm(station.pitch)}.`;
      report([...path, "pitch"], message, "Lengthen the pitch, so that the sensor sees a gap between parts.");
    } else if (seenAt(station.type === "infeed" ? 2 * SNUG - station.pitch : station.pitch - 2 * SNUG)) {
      const message = `"${station.sensor}" also sees the next ${part.name} on "${station.name}".`;
      report(
        ["sensors", station.sensor],
        message,
        "Move the sensor toward the middle of the seat, or lengthen the pitch.",
      );
    }
    if (2 * Math.max(-left, right) > station.width) {
      const message = `The ${part.name} overhangs "${station.name}", which is ${mm(station.width)} wide.`;
      findings.push({
        severity: "warning",
        file: "cell",
        path: [...path, "width"],
        message,
        remedy: "Widen the belt.",
      });
    }
  }
  return findings;
}
