// The places where a gripper opens or closes, whichever arm does it.
import type { Conveyor, Station } from "../model/cell.ts";
import { compose, invert, type Pose, placeSolids, type Solid } from "../model/geometry.ts";
import type { Attach, Item, Taught } from "../model/part.ts";
import type { Layout, Seat } from "./layout.ts";

interface JobBase {
  /** Short, and as users would say it. */
  name: string;
  station: Station | Conveyor;
  /** The tool point's pose. */
  pose: Pose;
  taught?: Taught;
  /** What is gripped there, at its largest. */
  item: Item;
  /** What else is on the station meanwhile. */
  beside: { name: string; solids: Solid[] }[];
}

export type Job = JobBase &
  (
    | { type: "seat"; seat: Seat }
    | { type: "tray" }
    | { type: "bin" }
    | { type: "attach"; seat: Seat; operation: Attach }
  );

export function listJobs(layout: Layout): Job[] {
  const { part } = layout;
  const toolPose = ({ name }: Station | Conveyor, frame: Pose, { grip }: Item): Pick<Job, "pose" | "taught"> => {
    const taught = part.taught.find(({ station }) => station === name);
    return { pose: taught?.pose ?? compose(frame, grip), taught };
  };
  const seats = layout.seats.map((seat): Job => {
    const { station } = seat;
    const item = { ...part.body, solids: layout.assembled(seat.attached) };
    const where = toolPose(station, seat.pose, item);
    return { type: "seat", name: station.name, station, seat, ...where, item, beside: [] };
  });
  const trays = layout.trays
    .filter(({ component }) => layout.attachments.some((operation) => operation.component === component))
    .map(({ tray, component }): Job => {
      const where = toolPose(tray, tray.pose, component);
      return { type: "tray", name: tray.name, station: tray, ...where, item: component, beside: [] };
    });
  const attachments = layout.attachments.flatMap((operation) =>
    layout.seats
      .filter(({ station }) => operation.stations.includes(station.name))
      .map((seat): Job => {
        const { station } = seat;
        const item = operation.component;
        const before = seat.attached.filter((other) => other !== operation && !layout.comesAfter(other, operation));
        const beside = [{ name: part.name, solids: placeSolids(seat.pose, layout.assembled(before)) }];
        const pose = compose(seat.pose, layout.placeOnPart(operation), item.grip);
        return {
          type: "attach",
          name: `${operation.name} at ${station.name}`,
          station,
          seat,
          operation,
          pose,
          item,
          beside,
        };
      }),
  );
  const whole = { ...part.body, solids: layout.assembled(layout.attachments) };
  const bins = layout.cell.stations
    .filter(({ type }) => type === "bin")
    .flatMap((station) =>
      [whole, ...new Set(trays.map(({ item }) => item))].map((item): Job => {
        const pose = compose(station.pose, item.grip);
        return { type: "bin", name: `${station.name} with ${item.name}`, station, pose, item, beside: [] };
      }),
    );
  return [...seats, ...trays, ...attachments, ...bins];
}

/** The gripped item's solids, where the job's pose puts them. */
export function itemInPlace({ pose, item }: Job): Solid[] {
  return placeSolids(compose(pose, invert(item.grip)), item.solids);
}
