// Reads the journal in a thread of its own, so that no query can hold up the controller.
import { Worker } from "node:worker_threads";
import type { Database } from "../journal/database.ts";
import type { Answer, Queries, Query } from "./worker.ts";

type Values<Name extends keyof Queries> = Parameters<Queries[Name]> extends [Database, ...infer Rest] ? Rest : never;

const MOST_WAITING = 100;

/** The journal cannot be read now. The message says why. */
export class Unreadable extends Error {}

export class JournalReader {
  private readonly folder: string;
  /** The thread answers in the order that it is asked. */
  private readonly waiting: ((answer: Answer) => void)[] = [];
  private thread?: { worker: Worker; ended: Promise<void> };

  constructor(folder: string) {
    this.folder = folder;
  }

  async ask<Name extends keyof Queries>(name: Name, ...values: Values<Name>): Promise<ReturnType<Queries[Name]>> {
    if (this.waiting.length >= MOST_WAITING) throw new Unreadable("Too many queries are waiting. Try again shortly.");
    this.thread ??= this.start();
    this.thread.worker.postMessage({ name, values } satisfies Query);
    const answer = await new Promise<Answer>((resolve) => this.waiting.push(resolve));
    if ("error" in answer) throw new Unreadable(`The journal cannot be read: ${answer.error}`);
    return answer.result as ReturnType<Queries[Name]>;
  }

  /** The thread ends by itself, as it is not safe to end one in the middle of a call to SQLite. */
  async close(): Promise<void> {
    this.thread?.worker.postMessage(null satisfies Query);
    await this.thread?.ended;
  }

  private start(): NonNullable<JournalReader["thread"]> {
    const worker = new Worker(new URL("./worker.js", import.meta.url), { workerData: this.folder, execArgv: [] });
    let error = "the server is closing.";
    worker.on("message", (answer: Answer) => this.waiting.shift()?.(answer));
    worker.on("error", ({ message }) => {
      error = message;
    });
    const ended = new Promise((resolve) => worker.once("exit", resolve)).then(() => {
      this.thread = undefined;
      for (const resolve of this.waiting.splice(0)) resolve({ error });
    });
    return { worker, ended };
  }
}
