// Runs an order's steps as a partial order: each starts when its predecessors are confirmed done, never by the clock.
import type { DeviceCommand, Order, Step } from "../program/steps.ts";
import { badPlan } from "./faults.ts";
import { DeviceFault } from "./ports.ts";

/** The dispatcher's only ways to the world. */
export interface Floor {
  claim(command: DeviceCommand): object | undefined;
  perform(command: DeviceCommand, confirmed: () => void): void;
  /** Comes before the step's first command leaves. */
  started(step: Step): void;
  /** Comes before any successor starts. */
  done(step: Step): void;
  finished(): void;
  report(fault: DeviceFault): void;
}

interface Job {
  step: Step;
  /** How many predecessors are not done. */
  awaited: number;
  successors: Job[];
  claims: object[];
  /** How many of its commands are confirmed. */
  cursor: number;
  announced: boolean;
}

export class Dispatcher {
  private readonly order: Order;
  private readonly floor: Floor;
  private readonly lookAhead: number;
  private steps: Iterator<Step> | undefined;
  private listed = 0;
  private exhausted = false;
  /** A list that has failed must never pass for one that has ended. */
  private flaw: DeviceFault | undefined;
  /**
   * Listed and not done, so a listed id that is absent is done. The look-ahead bounds their number and not the span
   * of their ids: work flows on past a slow step, and the lowest can always run.
   */
  private readonly unfinished = new Map<number, Job>();
  /** Waiting only for a device, lowest id first. */
  private readonly ready: Job[] = [];
  /** They keep their devices through a halt. */
  private readonly begun = new Set<Job>();
  private readonly claimed = new Set<object>();
  /** Begun, with no command under way. */
  private due: Job[] = [];
  private running = false;

  constructor(order: Order, floor: Floor, lookAhead: number) {
    this.order = order;
    this.floor = floor;
    this.lookAhead = lookAhead;
  }

  /** Every device must be at rest. Interrupted commands are given again. */
  resume(): void {
    this.running = true;
    this.due = [...this.begun];
    this.dispatch();
  }

  pause(): void {
    this.running = false;
  }

  /** Steps under way will be announced again when they go on. */
  interrupt(): void {
    for (const job of this.begun) job.announced = false;
  }

  /** Only once the order is finished. */
  rewind(): void {
    this.steps = undefined;
    this.listed = 0;
    this.exhausted = false;
  }

  /** Any call to the floor may pause the dispatcher. */
  private dispatch(): void {
    while (this.running) {
      this.list();
      if (this.flaw) {
        this.floor.report(this.flaw);
        return;
      }
      const job = this.due.shift() ?? this.begin();
      if (!job) break;
      this.advance(job);
    }
    if (this.running && this.unfinished.size === 0) this.floor.finished();
  }

  private list(): void {
    try {
      this.steps ??= this.order.steps()[Symbol.iterator]();
      while (!this.exhausted && !this.flaw && this.unfinished.size < this.lookAhead) {
        const next = this.steps.next();
        if (next.done) this.exhausted = true;
        else this.admit(next.value);
      }
    } catch (error) {
      this.flaw = error instanceof DeviceFault ? error : badPlan(error);
    }
  }

  private admit(step: Step): void {
    if (step.id !== this.listed++) throw badPlan(`step ${step.id} is listed where ${this.listed - 1} should be`);
    const job: Job = { step, awaited: 0, successors: [], claims: [], cursor: 0, announced: false };
    for (const command of step.commands) {
      const claim = this.floor.claim(command);
      if (claim && !job.claims.includes(claim)) job.claims.push(claim);
    }
    for (const id of step.after) {
      if (!(id >= 0 && id < step.id)) throw badPlan(`step ${step.id} waits for ${id}, which is not listed before it`);
      if (this.unfinished.get(id)?.successors.push(job)) job.awaited++;
    }
    this.unfinished.set(step.id, job);
    if (job.awaited === 0) this.ready.push(job);
  }

  /** A step takes all its devices at once, so no two steps can each wait for the other's. */
  private begin(): Job | undefined {
    const index = this.ready.findIndex((job) => !job.claims.some((claim) => this.claimed.has(claim)));
    if (index < 0) return undefined;
    const [job] = this.ready.splice(index, 1);
    for (const claim of job.claims) this.claimed.add(claim);
    this.begun.add(job);
    return job;
  }

  private advance(job: Job): void {
    const { step } = job;
    if (!job.announced) {
      job.announced = true;
      this.floor.started(step);
      if (!this.running) return;
    }
    if (job.cursor === step.commands.length) {
      this.finish(job);
      return;
    }
    this.floor.perform(step.commands[job.cursor], () => {
      job.cursor++;
      this.due.push(job);
      this.dispatch();
    });
  }

  private finish(job: Job): void {
    this.unfinished.delete(job.step.id);
    this.begun.delete(job);
    for (const claim of job.claims) this.claimed.delete(claim);
    for (const successor of job.successors) {
      if (--successor.awaited > 0) continue;
      this.ready.splice(this.ready.findLastIndex(({ step }) => step.id < successor.step.id) + 1, 0, successor);
    }
    this.floor.done(job.step);
  }
}
