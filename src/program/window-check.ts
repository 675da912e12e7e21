// Finds the greatest lags that no plan can keep, even for one part alone in the cell, and says what they clash with.
import { type Operation, type Part, predecessors } from "../model/part.ts";
import { TemporalNetwork } from "../planning/temporal/network.ts";
import { type CellAction, operationOf } from "./actions.ts";
import type { Finding } from "./findings.ts";
import { secondsFor } from "./pddl-text.ts";
import type { Vocabulary } from "./vocabulary.ts";
import { greatestLags } from "./windows.ts";

const shown = (seconds: number): string => `${Number(seconds.toFixed(3))} s`;

export function checkWindows(part: Part, actions: readonly CellAction[], atoms: Vocabulary): Finding[] {
  if (greatestLags(part).length === 0) return [];
  const { operations } = part;
  const network = new TemporalNetwork<string>();
  const timed = operations.map((operation) => {
    const ways = actions.filter((action) => operationOf(action) === operation.name);
    const times = ways.map(({ commands }) => secondsFor(commands));
    const [start, end, least] = [network.addPoint(), network.addPoint(), Math.min(...times)];
    if (ways.length > 0) network.constrain(start, end, least, Infinity, `"${operation.name}" takes ${shown(least)}`);
    const stations = [...new Set(ways.flatMap(({ effect }) => effect?.station ?? []))];
    return { operation, name: operation.name, start, end, stations };
  });
  const pairs = timed.flatMap((later) => {
    const before = predecessors(operations, later.operation);
    return timed
      .filter(({ name }) => before.has(name))
      .map((earlier) => ({ earlier, later, lag: later.operation.lags.find(({ after }) => after === earlier.name) }));
  });
  const reach = new Map(timed.map((one) => [one, carryingTimes(one.stations, actions, atoms)]));
  for (const { earlier, later, lag } of pairs) {
    const nearest = Math.min(...later.stations.map((name) => reach.get(earlier)?.get(atoms.partAt(name)) ?? Infinity));
    const [carrying, min] = [nearest < Infinity ? nearest : 0, lag?.min ?? 0];
    const reason =
      carrying > min
        ? `carrying the part from "${earlier.name}" to "${later.name}" takes ${shown(carrying)}`
        : `"${later.name}" comes ${min > 0 ? `at least ${shown(min)} ` : ""}after "${earlier.name}"`;
    network.constrain(earlier.end, later.start, Math.max(carrying, min), Infinity, reason);
  }
  return pairs.flatMap(({ earlier, later, lag }): Finding | [] => {
    if (lag?.max === undefined) return [];
    const wish = `"${later.name}" is to start within ${shown(lag.max)} of the end of "${earlier.name}"`;
    const outcome = network.constrain(earlier.end, later.start, -Infinity, lag.max, wish);
    if (outcome.ok) return [];
    return {
      severity: "error",
      file: "part",
      path: pathOf(earlier.operation, later.operation),
      message: `${wish}, but ${outcome.tags.slice(1).join("; ")}.`,
      remedy: `No limit under ${shown(lag.max + outcome.excess)} can be kept. Allow more, or shorten what comes between.`,
    };
  });
}

function pathOf(earlier: Operation, later: Operation): string[] {
  if (later.type !== "paint") return ["operations", later.name, "lags", earlier.name, "max"];
  const recoat = earlier.type === "paint" && earlier.finish === later.finish;
  return ["operations", later.finish, ...(recoat ? ["flashOff"] : ["lags", earlier.name]), "max"];
}

/**
 * The least time in which the part gets from any of these stations to each place, if every arm is ready for it. A place
 * is the atom that says where the part is, or where the arm that holds it is.
 */
function carryingTimes(from: string[], actions: readonly CellAction[], atoms: Vocabulary): Map<string, number> {
  const legs = actions.flatMap(({ kind, device, effect, needs, adds, commands }) => {
    const [spot, seconds] = [needs[0], secondsFor(commands)];
    if (effect?.type === "pick") return { from: atoms.partAt(effect.station), to: spot, seconds };
    if (effect?.type === "place") return { from: spot, to: atoms.partAt(effect.station), seconds };
    return kind === "move" && needs.includes(atoms.holdsPart(device)) ? { from: spot, to: adds[0], seconds } : [];
  });
  const times = new Map(from.map((station) => [atoms.partAt(station), 0]));
  const queue = new Set(times.keys());
  for (const place of queue) {
    queue.delete(place);
    for (const { to, seconds } of legs.filter((leg) => leg.from === place)) {
      const time = (times.get(place) ?? 0) + seconds;
      if (time >= (times.get(to) ?? Infinity)) continue;
      times.set(to, time);
      queue.add(to);
    }
  }
  return times;
}
