// Keeps operations within the capacities of the cell's resources by the plan's own logic, and so at any speed.
// A capacity is a line, of which an operation takes a stretch as long as its demand. The planner chooses the stretch,
// from one action for each, and two actions whose stretches overlap share a zone.
import { type CellAction, operationOf } from "./actions.ts";
import type { Interlocked } from "./interlocks.ts";
import type { Layout } from "./layout.ts";
import type { Vocabulary } from "./vocabulary.ts";

/** For one action and one resource. Fewer may cost time, and never exceed the capacity. */
const MOST_STRETCHES = 8;

export function shareResources({ cell, part }: Layout, plain: readonly CellAction[], atoms: Vocabulary): Interlocked {
  let actions = [...plain];
  const zones: string[] = [];
  for (const [resource, capacity] of Object.entries(cell.resources ?? {})) {
    const demandOf = (action: CellAction): number => {
      const { uses = {} } = part.operations.find(({ name }) => name === operationOf(action)) ?? {};
      return Object.hasOwn(uses, resource) ? uses[resource] : 0;
    };
    const users = actions.filter((action) => demandOf(action) > 0);
    // A station does one operation at a time.
    const stations = [...new Set(users.map(({ worksAt }) => worksAt))];
    const demands = stations.map((name) => users.filter(({ worksAt }) => worksAt === name).map(demandOf));
    if (demands.reduce((sum, own) => sum + Math.max(...own), 0) <= capacity) continue;
    const starts = new Map(
      users.map((action) => {
        const others = demands.filter((_, i) => stations[i] !== action.worksAt);
        return [action, stretchStarts(others, capacity - demandOf(action))];
      }),
    );
    // Two stretches overlap just if one holds the start of the other.
    const marks = [...new Set([...starts.values()].flat())].map((at) => ({ at, zone: atoms.zone(resource) }));
    zones.push(...marks.map(({ zone }) => zone));
    actions = actions.flatMap(
      (action) =>
        starts.get(action)?.map((start) => {
          const taken = marks.filter(({ at }) => at >= start && at < start + demandOf(action)).map(({ zone }) => zone);
          const [needs, deletes, adds] = [action.needs, action.deletes, action.adds].map((own) => [...own, ...taken]);
          return { ...action, id: `${action.id ?? action.label} ${resource} ${start + 1}`, needs, deletes, adds };
        }) ?? action,
    );
  }
  return { actions, zones };
}

/** A stretch need only start where some of the other stations' demands, laid end to end, stop. */
function stretchStarts(others: readonly number[][], last: number): number[] {
  let sums = [0];
  for (const demands of others) {
    const more = sums.flatMap((sum) => demands.map((demand) => sum + demand)).filter((sum) => sum <= last);
    const all = [...new Set([...sums, ...more])].sort((a, b) => a - b);
    const stride = Math.max(1, (all.length - 1) / (MOST_STRETCHES - 1));
    sums = all.slice(0, MOST_STRETCHES).map((_, i) => all[Math.round(i * stride)]);
  }
  return sums;
}
