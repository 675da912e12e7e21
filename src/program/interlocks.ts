// Keeps arms and machine heads apart by the plan's own logic, so that it is safe at any speed of any of them.
// An action may not start while an arm rests in its way, and two actions whose sweeps meet share a zone.
import { ArmBody } from "../motion/arm-body.ts";
import { armSweep, type Sweep, sweepsMeet } from "../motion/sweep.ts";
import type { CellAction } from "./actions.ts";
import type { Repertoire, Spot } from "./repertoire.ts";
import type { Vocabulary } from "./vocabulary.ts";

type Meet = (a: Sweep[], b: Sweep[]) => boolean;

export interface Interlocked {
  actions: CellAction[];
  /** The atoms of the zones. */
  zones: string[];
}

/** Returns a function that gives a set of actions their interlocks. It remembers what it measured for the next set. */
export function interlocker(
  arms: readonly Repertoire[],
  clearance: number,
  atoms: Vocabulary,
): (actions: readonly CellAction[], spare: boolean) => Interlocked {
  const meet = memoised(clearance);
  const rests = arms.flatMap((repertoire) =>
    repertoire.spots.map((spot) => ({ arm: repertoire.arm.name, spot, space: spaceAtRest(repertoire, spot) })),
  );
  return (plain, spare) => {
    const used = rests.filter(({ spot }) => spare || spot.reach?.job.type !== "bin");
    const actions = plain.map((action) => {
      const inTheWay = used.filter(({ arm, space }) => arm !== action.device && meet(action.space, space));
      const forbids = [...action.forbids, ...inTheWay.map(({ arm, spot }) => atoms.armAt(arm, spot))];
      return { ...action, forbids, needs: [...action.needs], adds: [...action.adds], deletes: [...action.deletes] };
    });
    return { actions, zones: addZones(actions, meet, atoms) };
  };
}

function addZones(actions: readonly CellAction[], meet: Meet, atoms: Vocabulary): string[] {
  const zones: string[] = [];
  const addZone = (name: string, members: readonly CellAction[]): void => {
    const zone = atoms.zone(name);
    zones.push(zone);
    for (const { needs, deletes, adds } of members) for (const list of [needs, deletes, adds]) list.push(zone);
  };
  for (const station of new Set(actions.map(({ worksAt }) => worksAt))) {
    const members = actions.filter(({ worksAt }) => worksAt === station);
    if (station !== undefined && members.length > 1) addZone(`work at ${station}`, members);
  }
  const devices = [...new Set(actions.map(({ device }) => device))];
  const of = (name: string): CellAction[] => actions.filter(({ device }) => device === name);
  devices.forEach((one, i) => {
    for (const other of devices.slice(i + 1)) {
      for (const members of cover(of(one), of(other), meet)) addZone(`${one} or ${other}`, members);
    }
  });
  return zones;
}

function memoised(clearance: number): Meet {
  const known = new Map<Sweep[], Map<Sweep[], boolean>>();
  return (a, b) => {
    const row = known.get(a) ?? new Map<Sweep[], boolean>();
    const met = row.get(b) ?? a.some((one) => b.some((other) => sweepsMeet(one, other, clearance)));
    known.set(a, row.set(b, met));
    return met;
  };
}

/** With an empty hand, and with anything that it can bring there or take away. */
function spaceAtRest({ arm, empty, ways }: Repertoire, spot: Spot): Sweep[] {
  const carriers = ways.filter(({ ends }) => ends.includes(spot)).map(({ body }) => body);
  const bodies = spot.reach ? [empty, new ArmBody(arm, spot.reach.load)] : new Set([empty, ...carriers]);
  return [...bodies].map((body) => armSweep(body, [[spot.joints]]));
}

/** Whether the plan already keeps two actions from running at once, whichever parts they are for. */
function excludes(a: CellAction, b: CellAction): boolean {
  const shared = (one: string[], other: string[]): boolean =>
    one.some((atom) => !atom.includes("?p") && other.includes(atom));
  const blocks = (x: CellAction, y: CellAction): boolean =>
    shared([...x.needs, ...x.forbids], [...y.adds, ...y.deletes]) || shared(x.forbids, y.needs);
  return blocks(a, b) || blocks(b, a);
}

/**
 * Groups of two devices' actions, such that every pair that meets and is not yet kept apart is in some group, and no
 * group keeps apart a pair that could have run at once. A device's own actions never overlap anyway.
 */
function cover(ones: readonly CellAction[], others: readonly CellAction[], meet: Meet): CellAction[][] {
  const rows = ones.map((action) => {
    const free = others.filter((other) => !excludes(action, other));
    const open = new Set(free.filter((other) => meet(action.space, other.space)));
    return { action, open, compatible: new Set(free.filter((other) => !open.has(other))) };
  });
  const groups: CellAction[][] = [];
  for (const { open } of rows.toSorted((a, b) => b.open.size - a.open.size)) {
    const side = [...open];
    const joining = rows.filter(
      (row) => side.some((other) => row.open.has(other)) && !side.some((other) => row.compatible.has(other)),
    );
    for (const row of joining) for (const other of side) row.open.delete(other);
    if (side.length > 0) groups.push([...joining.map(({ action }) => action), ...side]);
  }
  return groups;
}
