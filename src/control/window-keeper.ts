// Keeps the greatest lags between steps. The one thing that can be done for a window is to open it later, so a step
// that opens one is put off until the step that closes it is expected in time. It hears only of plans with windows.
import type { Step } from "../program/steps.ts";
import type { WindowCounts } from "./api.ts";
import { type Limit, Outlook } from "./outlook.ts";
import type { Clock } from "./ports.ts";

interface Window {
  closer: Step;
  opener: Step | undefined;
  seconds: number;
  /** On the clock, once it is open. */
  deadline?: number;
  /** Another plan was asked for on its account, or would be no better. */
  forsaken?: boolean;
}

/** In seconds: the least margin, and the least time worth putting a step off for. */
const GUARD = 0.05;
const MOMENT = 0.005;
/** As shares of a window: the most of the plan's own margin that is insisted on, and the most for unsteady times. */
const [PLANNED_MARGIN, MOST_SPREAD] = [0.2, 0.5];
/** Times are taken to stray this many times as far as they do on average. */
const CAUTION = 3;
const FORGETTING = 0.98;
/** How many times over windows that overlap those at hand are taken in. They may overlap all through an order. */
const DEPTH = 3;

export class WindowKeeper {
  readonly counts: WindowCounts = { absorbed: 0, repaired: 0, replanned: 0 };
  private readonly clock: Clock;
  private readonly unfinished: ReadonlyMap<number, { step: Step }>;
  /** In the order of their closers, none of which has begun. */
  private readonly windows = new Set<Window>();
  private readonly opened = new Set<Window>();
  private readonly byOpener = new Map<Step, Window[]>();
  /** The planned end of each step under way, and whether a halt has come between. */
  private readonly underWay = new Map<Step, { end: number; halted: boolean }>();
  private readonly putOff = new Set<Step>();
  /** Fading sums, of how far steps strayed from their planned times and of those times. */
  private strayed = 0;
  private planned = 0;
  private loaded = 0;
  private pausedAt: number | undefined;
  /** A plan must open a window before it is given up, so that planning again cannot go on for ever. */
  private hasOpened = false;

  constructor(clock: Clock, unfinished: ReadonlyMap<number, { step: Step }>) {
    this.clock = clock;
    this.unfinished = unfinished;
  }

  /** Other steps take the place of all that it knows. */
  reset(): void {
    for (const held of [this.windows, this.opened, this.byOpener, this.underWay, this.putOff]) held.clear();
    this.loaded = this.clock.now();
    this.hasOpened = false;
  }

  listed(closer: Step): void {
    for (const { after, seconds } of closer.windows ?? []) {
      const opener = after === undefined ? undefined : this.unfinished.get(after)?.step;
      // One that opened before its closer came into view is left to the supervisor's watch.
      if (after !== undefined && !opener) continue;
      const window: Window = { closer, opener, seconds };
      this.windows.add(window);
      if (opener) this.byOpener.set(opener, [...(this.byOpener.get(opener) ?? []), window]);
      else this.open(window, this.loaded);
    }
  }

  begun(step: Step): void {
    if (this.windows.size === 0) return;
    this.underWay.set(step, { end: this.clock.now() + step.plannedDuration, halted: false });
    if (this.byOpener.has(step)) this.counts[this.putOff.delete(step) ? "repaired" : "absorbed"]++;
    for (const window of step.windows ? this.opened : []) {
      if (window.closer === step) for (const held of [this.windows, this.opened]) held.delete(window);
    }
  }

  done(step: Step): void {
    const run = this.underWay.get(step);
    if (!run && this.windows.size === 0) return;
    const now = this.clock.now();
    this.underWay.delete(step);
    if (run && !run.halted) {
      this.strayed = FORGETTING * this.strayed + Math.min(Math.abs(now - run.end), step.plannedDuration);
      this.planned = FORGETTING * this.planned + step.plannedDuration;
    }
    for (const window of this.byOpener.get(step) ?? []) this.open(window, now);
    if (this.byOpener.delete(step)) this.hasOpened = true;
  }

  pause(): void {
    this.pausedAt ??= this.clock.now();
  }

  resume(): void {
    const now = this.clock.now();
    for (const [{ kind }, run] of this.underWay) {
      // Machines and waits run on through a halt.
      const goesOn = kind === "machine" || kind === "wait";
      run.end = Math.max(now, goesOn ? run.end : run.end + now - (this.pausedAt ?? now));
      run.halted = true;
    }
    this.pausedAt = undefined;
  }

  /** For a step that is ready: the seconds for which it should wait. */
  delay(step: Step): number {
    const own = this.byOpener.get(step);
    if (!own) return 0;
    const { outlook, limits } = this.look([...this.opened, ...own], DEPTH);
    for (const limit of limits) outlook.keep(limit);
    for (const limit of limits) outlook.keep(limit, limit.margin);
    outlook.distrustOverdue();
    const seconds = outlook.earliest(step);
    if (seconds < MOMENT) return 0;
    this.putOff.add(step);
    return seconds;
  }

  /** Whether an open window has just come to be lost in this order of steps, even if they all run fast. */
  needsPlan(): boolean {
    if (this.opened.size === 0) return false;
    const watched = [...this.opened].filter(({ forsaken }) => !forsaken);
    const { outlook } = this.look(watched, 0);
    const now = this.clock.now();
    const lost = watched.filter(
      ({ closer, deadline = Infinity }) => now + (1 - this.spread) * outlook.earliest(closer) > deadline,
    );
    for (const window of lost) window.forsaken = true;
    // Once it has passed, no plan can help.
    return this.hasOpened && lost.some(({ deadline = Infinity }) => deadline > now);
  }

  private get spread(): number {
    return this.planned > 0 ? Math.min(MOST_SPREAD, (CAUTION * this.strayed) / this.planned) : 0;
  }

  private open(window: Window, time: number): void {
    window.deadline = time + window.seconds;
    this.opened.add(window);
  }

  /** As far as the last closer. Limits that are open come first. */
  private look(first: readonly Window[], depth: number): { outlook: Outlook; limits: Limit[] } {
    const now = this.clock.now();
    const lastOf = (some: readonly Window[]): number => Math.max(-1, ...some.map(({ closer }) => closer.id));
    let windows = first;
    for (let round = 0; round < depth; round++) {
      const last = lastOf(windows);
      windows = [...this.windows].filter(({ opener }) => (opener?.id ?? -1) <= last);
    }
    const last = lastOf(windows);
    const steps: Step[] = [];
    for (const { step } of this.unfinished.values()) {
      if (step.id > last) break;
      steps.push(step);
    }
    const remaining = (step: Step): number | undefined => {
      const run = this.underWay.get(step);
      return run && run.end - now;
    };
    const limits = windows.map((window): Limit => {
      const { closer, opener, seconds, deadline } = window;
      const margin = this.marginOf(window);
      const left = opener && remaining(opener);
      if (deadline !== undefined) return { closer, seconds: deadline - now, margin };
      return left === undefined
        ? { closer, opener, seconds, margin }
        : { closer, seconds: Math.max(0, left) + seconds, margin };
    });
    limits.sort((a, b) => Number(a.opener !== undefined) - Number(b.opener !== undefined));
    return { outlook: new Outlook(steps, remaining), limits };
  }

  /** What the plan keeps in hand costs nothing. More is taken only as steps are seen to stray from their times. */
  private marginOf({ opener, closer, seconds }: Window): number {
    if (!opener) return GUARD + this.spread * Math.max(0, seconds);
    const inHand = seconds - (closer.plannedStart - opener.plannedStart - opener.plannedDuration);
    return Math.max(
      GUARD,
      Math.min(inHand, PLANNED_MARGIN * seconds),
      this.spread * (opener.plannedDuration + seconds),
    );
  }
}
