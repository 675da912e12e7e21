// Counts, OEE, cycle times and downtime for a period. docs/figures.md defines each.
import type { Database } from "../journal/database.ts";
import type { CyclePoint, Downtime, Figures, Period } from "./api.ts";
import { select, selectNumber } from "./select.ts";
import { lastStepBefore, RUNNING, type Spell, spellsOf } from "./spells.ts";

const MOST_POINTS = 200;
const FINISHED = "parts LEFT JOIN orders ON orders.id = order_id WHERE parts.ended BETWEEN ? AND ?";

/** `now` is the time of the controller that holds the journal. Without it, the journal ends with its last entry. */
export function figuresFor(database: Database, period: Period, now?: number): Figures {
  const end = Math.max(now ?? 0, lastEntry(database));
  const to = period.to ?? Math.max(end, period.from ?? 0);
  const from = period.from ?? Math.min(to, selectNumber(database, "SELECT min(started) FROM runs") ?? to);
  const [{ good, scrapped, idealTime }] = select<Pick<Figures, "good" | "scrapped" | "idealTime">>(
    database,
    `SELECT total(status = 'good') AS good, total(status = 'scrapped') AS scrapped, total(cycle_time) AS idealTime
      FROM ${FINISHED}`,
    from,
    to,
  );
  // The period's first cycle began with the part before it.
  const before = "SELECT ended FROM parts WHERE ended < ? AND status = 'good' ORDER BY ended DESC LIMIT 1";
  const previous = selectNumber(database, before, from) ?? 0;
  const spells = spellsOf(database, previous, Math.min(to, end));
  const totals = totalsOf(spells, from);
  const runTime = totals.find(({ cause }) => cause === RUNNING)?.seconds ?? 0;
  const productionTime = totals.reduce((sum, { seconds }) => sum + seconds, 0);
  const availability = share(runTime, productionTime);
  const performance = share(idealTime, runTime);
  const quality = share(good, good + scrapped);
  const oee = availability === null ? null : availability * (performance ?? 0) * (quality ?? 0);
  return {
    ...{ from, to, good, scrapped, oee, availability, performance, quality, productionTime, runTime, idealTime },
    cycles: cyclesOf(database, [from, to], good, stopwatch(spells, previous)),
    downtime: totals.filter(({ cause }) => cause !== RUNNING),
  };
}

/** Since the journal began. It takes one row an order, whatever the number of parts. */
export function lifetimeCounts(database: Database): Pick<Figures, "good" | "scrapped"> {
  const query = "SELECT total(good) AS good, total(scrapped) AS scrapped FROM orders";
  return select<Pick<Figures, "good" | "scrapped">>(database, query)[0];
}

export function lastEntry(database: Database): number {
  const times = ["max(time) FROM states", "max(ended) FROM parts", "max(coalesce(ended, started)) FROM runs"];
  const lastStep = lastStepBefore(database, Number.MAX_VALUE);
  return Math.max(lastStep, ...times.map((time) => selectNumber(database, `SELECT ${time}`) ?? 0));
}

function share(part: number, whole: number): number | null {
  return whole > 0 ? Math.min(1, part / whole) : null;
}

function totalsOf(spells: readonly Spell[], from: number): Downtime[] {
  const totals = new Map<string, Downtime>();
  for (const spell of spells.filter(({ to }) => to > from)) {
    const { cause, seconds, count } = totals.get(spell.cause) ?? { cause: spell.cause, seconds: 0, count: 0 };
    totals.set(cause, { cause, seconds: seconds + spell.to - Math.max(spell.from, from), count: count + 1 });
  }
  return [...totals.values()].sort((a, b) => b.seconds - a.seconds);
}

/** Returns a function that gives the running time since its last call, for times that never go back. */
function stopwatch(spells: readonly Spell[], start: number): (time: number) => number {
  const running = spells.filter(({ cause }) => cause === RUNNING);
  let [next, since] = [0, start];
  return (time) => {
    let seconds = 0;
    for (; next < running.length; next++) {
      const { from, to } = running[next];
      seconds += Math.max(0, Math.min(to, time) - Math.max(from, since));
      if (to > time) break;
    }
    since = time;
    return seconds;
  };
}

function cyclesOf(database: Database, period: number[], good: number, lap: (time: number) => number): CyclePoint[] {
  const points = select<Omit<CyclePoint, "actual">>(
    database,
    `SELECT max(ended) AS time, count(*) AS parts, coalesce(avg(cycle_time), 0) AS planned FROM (
      SELECT parts.ended, cycle_time, (row_number() OVER (ORDER BY parts.ended) - 1) / CAST(? AS INTEGER) AS point
      FROM ${FINISHED} AND status = 'good'
    ) GROUP BY point ORDER BY point`,
    Math.ceil(good / MOST_POINTS),
    ...period,
  );
  return points.map((point) => ({ ...point, actual: lap(point.time) / point.parts }));
}
