// The thread in which recoveries are planned: one answer for each situation that it is sent.
import { parentPort, workerData } from "node:worker_threads";
import { planRecovery, type RecoveryTask } from "../program/recover.ts";
import type { Situation, Step } from "../program/steps.ts";
import { NoWayOut } from "../program/way-out.ts";

export type RecoveryAnswer = { steps: Step[] | undefined } | { stuck: string; message: string };

function answer(situation: Situation): RecoveryAnswer {
  try {
    return { steps: planRecovery(workerData as RecoveryTask, situation) };
  } catch (error) {
    if (error instanceof NoWayOut) return { stuck: error.arm, message: error.message };
    throw error;
  }
}

parentPort?.on("message", (situation: Situation) => parentPort?.postMessage(answer(situation)));
