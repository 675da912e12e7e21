// A cell's actions: for each, what the planner needs to know, what the devices are told, and the space that it takes.
import { isExit } from "../model/cell.ts";
import type { Attach, Operation } from "../model/part.ts";
import { ArmBody } from "../motion/arm-body.ts";
import { armSweep, type Sweep, slidingSweep } from "../motion/sweep.ts";
import { reversed, type Trajectory } from "../motion/trajectory.ts";
import type { Layout, Seat } from "./layout.ts";
import type { Reach } from "./reach.ts";
import { type Repertoire, type Spot, tripsAlong, type Way } from "./repertoire.ts";
import { indexCommand } from "./sensing.ts";
import type { DeviceCommand, Step } from "./steps.ts";
import type { Vocabulary } from "./vocabulary.ts";

/** What a step of the plan becomes. */
export type Work = Pick<Step, "device" | "kind" | "label" | "commands">;

/** Atoms are PDDL text, in which `?p` is the part. */
export interface CellAction extends Work {
  /** Tells it from its device's other actions, where the label does not. */
  id?: string;
  needs: string[];
  forbids: string[];
  adds: string[];
  deletes: string[];
  /** Actions that take the same space share one array. */
  space: Sweep[];
  /** The station whose part it works on, while the part stays there. */
  worksAt?: string;
}

type Draft = Work & Partial<CellAction>;

const complete = (draft: Draft): CellAction => ({ needs: [], forbids: [], adds: [], deletes: [], space: [], ...draft });

export function stationActions(layout: Layout, atoms: Vocabulary): CellAction[] {
  return layout.seats.flatMap((seat) => {
    const { station } = seat;
    const { name } = station;
    const here = [atoms.partAt(name), atoms.occupied(name)];
    if (station.type === "table" || station.type === "chute") return [];
    if (station.type !== "machine") {
      const common = { device: name, commands: [indexCommand(layout, seat, station)] };
      const waiting = ["(waiting ?p)"];
      const finished = layout.part.operations.map((operation) => atoms.done(operation.name));
      return complete(
        station.type === "infeed"
          ? { ...common, kind: "feed", label: "feed", needs: waiting, forbids: [here[1]], deletes: waiting, adds: here }
          : {
              ...common,
              kind: "deliver",
              label: "deliver",
              needs: [here[0], ...finished],
              deletes: here,
              adds: ["(delivered ?p)"],
            },
      );
    }
    const space = station.head ? [slidingSweep(station.head.solids, station.head.path)] : [];
    return layout.part.operations.flatMap((operation) => {
      if (operation.type !== "machine" || !operation.stations.includes(name)) return [];
      const run: DeviceCommand = {
        type: "run-machine",
        machine: name,
        operation: operation.name,
        seconds: operation.seconds,
      };
      const commands = [...expect(station, true), run];
      return complete({
        device: name,
        kind: "machine",
        label: operation.name,
        commands,
        space,
        ...doing(operation, name, atoms),
      });
    });
  });
}

export function armActions(layout: Layout, repertoire: Repertoire, atoms: Vocabulary): CellAction[] {
  return [
    ...repertoire.ways.flatMap((way) => travelling(layout, repertoire, way, atoms)),
    ...repertoire.spots.flatMap((spot) => (spot.reach ? handling(layout, repertoire, spot, spot.reach, atoms) : [])),
  ];
}

function travelling(layout: Layout, { arm }: Repertoire, way: Way, atoms: Vocabulary): CellAction[] {
  const { cargo, body, legs } = way;
  const space = [
    armSweep(
      body,
      legs.map(({ points }) => points),
    ),
  ];
  const [hand, verb] =
    cargo.type === "nothing"
      ? [atoms.handFree(arm.name), "move"]
      : cargo.type === "part"
        ? [atoms.holdsPart(arm.name), `carry ${layout.part.name}`]
        : [atoms.holdsComponent(arm.name, cargo.name), `carry ${cargo.name}`];
  const forbids = cargo.type === "part" ? firstBeyond(layout, cargo.attached).map(({ name }) => atoms.done(name)) : [];
  return tripsAlong(way).map(({ from, to, legs: trip }) => {
    const [left, reached] = [from, to].map((spot) => atoms.armAt(arm.name, spot));
    const label = `${verb} from ${from.reach?.job.station.name ?? from.name} to ${to.reach?.job.station.name ?? to.name}`;
    const commands = trip.map((trajectory): DeviceCommand => ({ type: "move", arm: arm.name, trajectory }));
    const atomLists = { needs: [left, hand], forbids: [...forbids], deletes: [left], adds: [reached] };
    return complete({
      device: arm.name,
      kind: "move",
      label,
      id: `${verb} from ${from.name} to ${to.name}`,
      commands,
      space,
      ...atomLists,
    });
  });
}

/** The attachments that there is no room for, less those that cannot be made without one of the others. */
function firstBeyond(layout: Layout, attached: Seat["attached"]): Attach[] {
  const beyond = layout.attachments.filter((attachment) => !attached.includes(attachment));
  return beyond.filter((later) => !beyond.some((earlier) => layout.comesAfter(later, earlier)));
}

function handling(
  { part }: Layout,
  { arm, empty }: Repertoire,
  spot: Spot,
  { job, approach, load }: Reach,
  atoms: Vocabulary,
): CellAction[] {
  const { station, item } = job;
  const device = arm.name;
  const space = [empty, new ArmBody(arm, load)].map((body) => armSweep(body, [approach.points]));
  const seconds = (arm.tool.stroke - load.width) / arm.tool.speed;
  const move = (trajectory: Trajectory): DeviceCommand => ({ type: "move", arm: device, trajectory });
  const visit = (present: boolean, grip: DeviceCommand): DeviceCommand[] => [
    ...expect(station, present),
    move(approach),
    grip,
    move(reversed(approach)),
  ];
  const take = visit(true, { type: "grip", arm: device, seconds, what: item.name, where: station.name });
  const leave = (present: boolean): DeviceCommand[] => visit(present, { type: "release", arm: device, seconds });
  const [there, free] = [atoms.armAt(device, spot), atoms.handFree(device)];
  const action = (
    kind: Step["kind"],
    label: string,
    commands: DeviceCommand[],
    lists: Partial<CellAction>,
  ): CellAction => complete({ device, kind, label, commands, space, ...lists, needs: [there, ...(lists.needs ?? [])] });

  if (job.type === "tray") {
    const lists = { needs: [free], deletes: [free], adds: [atoms.holdsComponent(device, item.name)] };
    return [action("pick", `fetch ${item.name} from ${station.name}`, take, lists)];
  }
  if (job.type === "attach") {
    const held = atoms.holdsComponent(device, item.name);
    const lists = doing(job.operation, station.name, atoms);
    const changes = { needs: [held, ...lists.needs], deletes: [held], adds: [free, ...lists.adds] };
    return [action("attach", job.name, leave(true), { ...lists, ...changes })];
  }
  const [held, at, occupied] = [atoms.holdsPart(device), atoms.partAt(station.name), atoms.occupied(station.name)];
  if (station.type === "chute") {
    const needs = [held, ...part.operations.map(({ name }) => atoms.done(name))];
    const lists = { needs, deletes: [held], adds: [free, "(delivered ?p)"] };
    return [action("deliver", `deliver to ${station.name}`, [...leave(false), ...expect(station, false)], lists)];
  }
  const pick = { needs: [free, at], deletes: [free, at, occupied], adds: [held] };
  const place = { needs: [held], forbids: [occupied], deletes: [held], adds: [free, at, occupied] };
  return [
    ...(isExit(station) ? [] : [action("pick", `pick from ${station.name}`, take, pick)]),
    ...(station.type === "infeed" ? [] : [action("place", `place on ${station.name}`, leave(false), place)]),
  ];
}

function doing(
  { name, after }: Operation,
  station: string,
  atoms: Vocabulary,
): Pick<CellAction, "needs" | "forbids" | "adds" | "worksAt"> {
  const needs = [atoms.partAt(station), ...after.map((earlier) => atoms.done(earlier))];
  return { needs, forbids: [atoms.done(name)], adds: [atoms.done(name)], worksAt: station };
}

function expect({ name, sensor }: { name: string; sensor?: string }, value: boolean): DeviceCommand[] {
  return sensor === undefined ? [] : [{ type: "expect", sensor, value, where: name }];
}
