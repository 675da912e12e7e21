// Sequences the order queue, off the controller's thread.
import { parentPort, workerData } from "node:worker_threads";
import type { QueueGoal, Spread } from "../control/production/api.ts";
import { bestChance, bestLimit } from "../planning/robust/sequence.ts";

const PATIENCE_MILLISECONDS = 5000;

const { jobs, goal }: { jobs: Spread[]; goal: QueueGoal } = workerData;
const options = { shouldStop: (): boolean => performance.now() > deadline };
const deadline = performance.now() + PATIENCE_MILLISECONDS;
parentPort?.postMessage(
  goal.limit === undefined ? bestLimit(jobs, goal.confidence ?? 0.5, options) : bestChance(jobs, goal.limit, options),
);
