// A planner's worker thread: studies one task, and then does whatever pieces of the search it is sent.
import { parentPort, workerData } from "node:worker_threads";
import { giveWay } from "../../control/background.ts";
import { Planner } from "../../planning/cyclic/planner.ts";
import { ProductError, readOrder } from "../../planning/cyclic/products.ts";
import { studyOf } from "../../planning/cyclic/study.ts";
import { PddlError } from "../../planning/pddl/error.ts";
import { readDomain, readProblem } from "../../planning/pddl/read.ts";
import type { Errand, PlannerInput, Reply } from "./crew.ts";

let planner: Planner | undefined;

function start({ domainText, problemText, productType, count, windows, domainFile = "domain" }: PlannerInput): Planner {
  const domain = readDomain(domainText, domainFile);
  const order = readOrder(domain, readProblem(problemText, "problem", domain), productType, count);
  return new Planner(studyOf(domain, order, windows), () => performance.now() / 1000);
}

async function answer({ name, args, background }: Errand): Promise<Reply> {
  if (background) giveWay();
  try {
    planner ??= start(workerData);
    return { result: await planner[name](args as never) };
  } catch (error) {
    if (error instanceof PddlError) return { fault: error.toString() };
    if (error instanceof ProductError) return { fault: `--product: ${error.message}` };
    throw error;
  }
}

parentPort?.on("message", async (errand: Errand) => parentPort?.postMessage(await answer(errand)));
