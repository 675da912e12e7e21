// Plans an order in worker threads, so that the calling thread stays free for control.
import { availableParallelism } from "node:os";
import type { CyclicPlan } from "../../planning/cyclic/plan.ts";
import { cacheKey } from "../cache.ts";
import { log } from "../output.ts";
import { Campaign, type Progress } from "./campaign.ts";
import { Crew, type PlannerInput } from "./crew.ts";
import { memoFor } from "./memo.ts";
import { NoPlanError } from "./no-plan.ts";

export { NoPlanError, type PlannerInput, type Progress };

export interface PlannerOptions {
  seed?: number;
  /** In seconds. Without it the search does a fixed amount of work, and the same seed always gives the same plan. */
  timeLimit?: number;
  /** Whether to use the disk cache. True unless given. */
  cache?: boolean;
  /** Ends the search with the best plan so far, or with a `NoPlanError` if there is none. */
  signal?: AbortSignal;
  /** The count that this task was first planned for. Its cycle is used again, and little is spent on the rest. */
  replanOf?: number;
  threads?: number;
  /** For a search beside a live controller, which then keeps a core, and goes first. */
  background?: boolean;
  onProgress?(progress: Progress): void;
}

/** Trials side by side without a time limit, so that the plan does not depend on the number of cores. */
const FIXED_WIDTH = 2;
/** In seconds. A first cycle and the bound may take this long whatever the time limit. */
const FIRST_PLAN = 20;
/** How far a search may overrun its time limit before it is cut off. */
const GRACE = 1;

/** Rejects with a `UsageError` for bad input, and with a `NoPlanError` if no plan is found. */
export async function runPlanner(input: PlannerInput, options: PlannerOptions = {}): Promise<CyclicPlan> {
  const { seed = 0, timeLimit, cache = true, signal, threads = availableParallelism(), onProgress, replanOf } = options;
  const { domainText, problemText, productType, count, windows = [], domainFile } = input;
  if (count !== undefined && !(Number.isSafeInteger(count) && count > 0))
    throw new RangeError(`No order has ${count} parts.`);
  const task = await cacheKey(
    ["planning", "cli/planner"],
    [domainText, problemText, productType, count === undefined, windows],
  );
  const allowed = options.background ? Math.max(1, threads - 1) : Infinity;
  const width = timeLimit === undefined ? FIXED_WIDTH : Math.min(allowed, Math.max(FIXED_WIDTH, threads));
  const given = { domainText, problemText, productType, count, windows, domainFile };
  // The thread beyond a wave's is for the bound, which would otherwise hold the first wave up.
  const crew = new Crew(given, task, Math.min(allowed, width + 1), options.background);
  const memo = memoFor(`${task} ${seed} ${timeLimit}`, cache);
  let onPresentable = (): void => {};
  const presentable = new Promise<void>((resolve) => {
    onPresentable = resolve;
  });
  const campaign = new Campaign({ crew, memo, width, count, replanOf, seed, timeLimit, onProgress, onPresentable });
  const ended = new AbortController();
  const timers: NodeJS.Timeout[] = [];
  try {
    return await new Promise<CyclicPlan>((resolve, reject) => {
      const stop = (otherwise: string): void =>
        campaign.best ? resolve(campaign.best) : reject(new NoPlanError(otherwise));
      const interrupt = (): void => stop("Stopped before a plan was found. One may still exist.");
      if (signal?.aborted) return interrupt();
      signal?.addEventListener("abort", interrupt, { signal: ended.signal });
      if (timeLimit !== undefined) {
        const late = "No plan was found in the time allowed. One may still exist: try a longer --time-limit.";
        timers.push(
          setTimeout(() => void presentable.then(interrupt), 1000 * (timeLimit + GRACE)),
          setTimeout(stop, 1000 * Math.max(FIRST_PLAN, timeLimit + GRACE), late),
        );
      }
      campaign.run().then(resolve, (error) => {
        // Every plan is checked before it is offered, so a later stage that runs out of memory need not lose it.
        if (!campaign.best) return reject(error);
        log(`warning: the search ended early, and keeps its best plan: ${error.message}`);
        resolve(campaign.best);
      });
    });
  } finally {
    for (const timer of timers) clearTimeout(timer);
    ended.abort();
    crew.dismiss();
  }
}
