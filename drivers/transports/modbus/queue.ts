// The order in which a bus serves its requests. Times are real seconds.
import type { RequestOptions } from "../link.ts";
import type { Ledger } from "./ledger.ts";
import { isRead, overlaps, type Request } from "./request.ts";

/** What a bus knows of one unit id. */
export interface Peer {
  /** Its last request went unanswered. */
  silent: boolean;
  /** Nothing at all has come over the link since then. */
  unheard: boolean;
  /** Until then, only its stops are sent. */
  restUntil: number;
  ledger?: Ledger;
}

export interface Job {
  device: string;
  peer: Peer;
  request: Request;
  priority: NonNullable<RequestOptions["priority"]>;
  gap: number;
  /** How many more times it may go unanswered and be sent again. */
  retries: number;
  /** How many more times it may be put off for a fence. */
  fences: number;
  queuedAt: number;
  /** A stop came while it was on the wire. */
  superseded?: boolean;
  resolve(values: number[]): void;
  reject(error: Error): void;
}

/** After this many commands in a row, a waiting poll has its turn. */
const COMMANDS_IN_A_ROW = 4;

/** Whether `job` could undo `stop` by going out after it. */
export function undoes(job: Job, stop: Job, independent: boolean): boolean {
  if (job.peer !== stop.peer || job.priority === "stop" || isRead(job.request)) return false;
  return overlaps(job.request, stop.request) || (!independent && job.priority === "command");
}

export class Queue {
  private jobs: Job[] = [];
  private commands = 0;

  add(job: Job): void {
    this.jobs.push(job);
  }

  /** For a job that has been tried: it keeps its place ahead of those that came later. */
  putBack(job: Job): void {
    this.jobs.unshift(job);
  }

  /** The job to send next. It is a resting unit's only if there is no other. */
  peek(now: number): Job | undefined {
    let best: Job | undefined;
    for (const job of this.jobs) if (!best || this.rank(job, now) < this.rank(best, now)) best = job;
    return best;
  }

  take(job: Job): void {
    this.jobs.splice(this.jobs.indexOf(job), 1);
    if (job.priority !== "stop") this.commands = job.priority === "command" ? this.commands + 1 : 0;
  }

  remove(which: (job: Job) => boolean): Job[] {
    if (!this.jobs.some(which)) return [];
    const removed = this.jobs.filter(which);
    this.jobs = this.jobs.filter((job) => !which(job));
    return removed;
  }

  private rank({ priority, peer }: Job, now: number): number {
    if (priority === "stop") return peer.silent ? 1 : 0;
    if (peer.restUntil > now) return 5;
    if (priority === "command") return 3;
    return this.commands >= COMMANDS_IN_A_ROW ? 2 : 4;
  }
}
