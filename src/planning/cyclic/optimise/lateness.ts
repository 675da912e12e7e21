// What a sequence's windows cost it: a longer period or makespan, or a clash that no timing of it avoids.
import { LagGraph, type Solution } from "../windows/lag-graph.ts";
import { type GroundWindow, MARGIN } from "../windows/windows.ts";
import type { Job } from "./legs.ts";
import type { Links } from "./links.ts";
import type { Meter } from "./support-search.ts";
import type { Timing } from "./timing.ts";

export interface Lateness {
  /** With a clash it is more than any sequence without one would take, and falls as the windows come nearer. */
  time: number;
  /** To add to the energy, for windows that leave no margin. */
  tightness: number;
  /** The nodes that make the time what it is, if windows do. */
  critical?: number[];
  clash?: Solution["clash"];
}

const OVERRUN_WEIGHT = 10;
const TIGHTNESS_WEIGHT = 0.2;

const ownAction = ({ macro }: Job): number => macro?.moves.at(-1)?.action ?? -1;

interface Bench {
  windows: readonly GroundWindow[];
  timing: Timing;
  links: Links;
  meter: Meter;
}

/** The jobs have just been laid out, and take `plain` without their windows. */
export function latenessOf(bench: Bench, jobs: readonly Job[], cyclic: boolean, plain: number): Lateness {
  const { windows, links, timing, meter } = bench;
  const { nodeOf, graph: events } = timing;
  const durations = events.durations.subarray(0, events.size);
  const graph = new LagGraph(events.size);
  events.eachWait((from, to, laps) => graph.wait(from, to, durations[from], laps));
  for (const [window, { openers, closers, ticks }] of windows.entries()) {
    for (let closer = 0; closer < jobs.length; closer++) {
      if (!closers.has(ownAction(jobs[closer]))) continue;
      let [job, laps] = [closer, 0];
      do {
        laps += links.laps[job];
        job = links.previous[job];
      } while (job >= 0 && !openers.has(ownAction(jobs[job])));
      if (job >= 0) graph.limit(window, nodeOf[job], nodeOf[closer], durations[nodeOf[job]] + ticks, laps);
    }
  }
  const { period, times, overrun, circuit, clash } = graph.solve(cyclic ? plain : 0, !cyclic);
  const narrowed = clash ? undefined : graph.solve(period, true, (window) => MARGIN * windows[window].ticks);
  meter.spent += graph.work >> 3;
  const time = cyclic ? period : times.reduce((latest, start, node) => Math.max(latest, start + durations[node]), 0);
  return {
    time: clash ? time + 2 * durations.reduce((sum, ticks) => sum + ticks, 0) + OVERRUN_WEIGHT * overrun : time,
    tightness: TIGHTNESS_WEIGHT * (narrowed?.overrun ?? 0),
    critical: (clash?.arcs ?? circuit)?.map(({ from }) => from),
    clash,
  };
}
