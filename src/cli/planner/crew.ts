// Worker threads that share out the pieces of one search. Each is started only when there is work for it.
import { Worker } from "node:worker_threads";
import type { Planner } from "../../planning/cyclic/planner.ts";
import type { Window } from "../../planning/cyclic/windows/windows.ts";
import { UsageError } from "../output.ts";

export interface PlannerInput {
  domainText: string;
  problemText: string;
  productType: string;
  /** With it, the problem is a one-product template. Without, the problem's own products are planned. */
  count?: number;
  windows?: Window[];
  /** For messages. */
  domainFile?: string;
}

export interface Errand {
  name: keyof Planner;
  args: unknown;
  background: boolean;
}
export type Reply = { result: unknown } | { fault: string };

const WORKER = new URL("./worker.js", import.meta.url);
const SPARE_MS = 20_000;

/** A worker that has studied its task is kept for a while, since a live controller soon asks for another count. */
let spare: { task: string; worker: Worker; timer: NodeJS.Timeout } | undefined;

function takeSpare(): Worker | undefined {
  clearTimeout(spare?.timer);
  const worker = spare?.worker;
  spare = undefined;
  return worker;
}

export class Crew {
  private readonly size: number;
  private readonly input: PlannerInput;
  private readonly task: string;
  private readonly background: boolean;
  private readonly idle: Worker[] = [];
  private readonly busy = new Set<Worker>();
  private readonly queue: ((worker: Worker) => void)[] = [];
  private dismissed = false;

  /** `task` is the same for inputs that differ only in their count. */
  constructor(input: PlannerInput, task: string, size: number, background = false) {
    this.background = background;
    this.input = input;
    this.task = task;
    this.size = size;
  }

  /** Never settles once the crew is dismissed. */
  call<Name extends keyof Planner>(
    name: Name,
    ...[args]: Parameters<Planner[Name]>
  ): Promise<Awaited<ReturnType<Planner[Name]>>> {
    return new Promise((resolve, reject) => {
      this.queue.push((worker) => {
        worker.once("error", reject).once("message", (reply: Reply) => {
          if (this.dismissed) return;
          worker.off("error", reject);
          this.busy.delete(worker);
          this.idle.push(worker);
          if ("fault" in reply) reject(new UsageError(reply.fault));
          else resolve(reply.result as never);
          this.assign();
        });
        worker.postMessage({ name, args, background: this.background } satisfies Errand);
      });
      this.assign();
    });
  }

  dismiss(): void {
    this.dismissed = true;
    const worker = this.idle.pop();
    for (const other of [...this.idle.splice(0), ...this.busy]) void other.terminate();
    if (!worker) return;
    void takeSpare()?.terminate();
    worker.unref();
    spare = { task: this.task, worker, timer: setTimeout(() => void takeSpare()?.terminate(), SPARE_MS).unref() };
  }

  private assign(): void {
    while (!this.dismissed && this.queue.length > 0 && this.busy.size < this.size) {
      const worker =
        this.idle.pop() ??
        (spare?.task === this.task ? takeSpare() : undefined) ??
        new Worker(WORKER, { workerData: this.input, execArgv: [] });
      worker.ref();
      this.busy.add(worker);
      this.queue.shift()?.(worker);
    }
  }
}
