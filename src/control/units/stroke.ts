// Paints one stroke. The gun is switched by where the arm really is, ahead by its lead times, and is open only while
// the arm moves and the extraction runs. A stroke that was interrupted goes on from where the paint stopped.
import { backTo, nearestOn, progressAt, rateAt, type Trajectory, timeAt, timePath } from "../../motion/trajectory.ts";
import { armFault, armMisplaced, type Command, noExtraction, strokeStalled } from "../faults.ts";
import type { Arm, Signals } from "../ports.ts";
import type { Timing } from "../timing.ts";
import type { GunUnit } from "./gun.ts";

/** `painted` is told, when the gun is shut before its time, the s at which the paint stopped. */
export type StrokeCommand = Command<"stroke"> & { painted?(s: number): void };

export interface StrokeRig {
  name: string;
  arm: Arm;
  gun: GunUnit;
  signals: Signals;
  timing: Timing;
  tolerance: number;
  /** Runs a move to its end and confirms it. `alongside` runs from when the arm has accepted it. */
  run(move: Trajectory, signal: AbortSignal, alongside?: () => Promise<void>): Promise<void>;
}

/** Seconds between looks at the arm, and the same until it is seen to move, since a lead-in is short. */
const POLL = 0.025;
const FIRST_POLL = 0.005;
/** The longest that the arm is taken to have gone on since it was last seen. */
const RECKONING = 0.15;
/** The gun shuts if the arm falls this many seconds behind the stroke while it is open. */
const STALL = 0.3;

export class Stroker {
  private readonly rig: StrokeRig;
  /** Of the stroke that was interrupted: the s up to which it is painted. */
  private reached: number | undefined;

  constructor(rig: StrokeRig) {
    this.rig = rig;
  }

  forget(): void {
    this.reached = undefined;
  }

  async perform(command: StrokeCommand, signal: AbortSignal): Promise<void> {
    const { run, tolerance, name, arm } = this.rig;
    const { trajectory, gun } = command;
    const { kind, points, rate, acceleration } = trajectory;
    const { reached = 0 } = this;
    const spans = command.spans.filter(([, to]) => to > reached).map(([from, to]) => [Math.max(from, reached), to]);
    if (spans.length > 0) await this.confirmExtraction(command);
    const { joints, moving, fault } = await arm.read();
    signal.throwIfAborted();
    if (fault !== undefined) throw armFault(name, fault);
    const fresh = this.reached === undefined;
    let { s, distance } = nearestOn(trajectory, joints, 0, fresh ? 0 : 1);
    if (moving || !(distance <= tolerance)) throw armMisplaced(name, fresh ? "not-at-start" : "off-path");
    this.reached = reached;
    // Far enough back to be up to speed, and to have opened the gun, where the paint is to begin.
    const runUp = Math.max(0, (spans[0]?.[0] ?? 2) - rate ** 2 / (2 * acceleration) - rate * (gun.lead.open + POLL));
    if (!fresh && s > runUp) {
      await run(backTo(trajectory, s, runUp), signal);
      s = Math.floor(runUp * (points.length - 1)) / (points.length - 1);
    }
    const move = fresh ? trajectory : timePath(kind, points, rate, acceleration, s);
    await run(move, signal, () => this.spray(command, move, spans, signal));
    this.forget();
  }

  private async spray(command: StrokeCommand, move: Trajectory, spans: number[][], signal: AbortSignal): Promise<void> {
    const { arm, gun, timing, name } = this.rig;
    const { clock } = timing;
    const { lead } = command.gun;
    const began = clock.now();
    /** The arm's place at the last look, in seconds into the move, and when that was. */
    const seen = { into: 0, at: began };
    let open: { behind: number; from: number; to: number } | undefined;
    const intoNow = (): number => seen.into + clock.now() - seen.at;

    // An answer from the gun or the extraction may take longer than a span, so none is waited for. A bad one ends a pause.
    const answers: Promise<void>[] = [];
    let refuse: (error: unknown) => void = () => {};
    const refusal = new Promise<never>((_, reject) => {
      refuse = reject;
    });
    refusal.catch(() => {});
    const unlessRefused = (work?: Promise<unknown>): Promise<unknown> => Promise.race([refusal, work]);
    const tell = (call: Promise<void>): void => void answers.push(call.catch(refuse));
    let asking = false;
    const askExtraction = async (): Promise<void> => {
      asking = true;
      await this.confirmExtraction(command);
      asking = false;
    };

    const until = async (into: number): Promise<void> => {
      for (let left = Number.POSITIVE_INFINITY; left > POLL; ) {
        if (open && !asking) tell(askExtraction());
        const { joints, age = 0, fault, moving } = await arm.read();
        signal.throwIfAborted();
        if (fault !== undefined) throw armFault(name, fault);
        const [least, most] = [progressAt(move, seen.into), progressAt(move, intoNow() + 2 * STALL)];
        const now = timeAt(move, Math.max(least, nearestOn(move, joints, least, most).s));
        // A reading that has not changed may only be an old one.
        const at = Math.max(began, clock.now() - age);
        if (now > seen.into || seen.into === 0) Object.assign(seen, { into: now, at });
        if (open && clock.now() - seen.into - open.behind > STALL * (clock.speed ?? 1)) throw strokeStalled(name);
        if (!moving && seen.into > 0 && progressAt(move, now) < progressAt(move, into) - 1e-3)
          throw strokeStalled(name);
        left = now > 0 ? into - Math.min(intoNow(), seen.into + RECKONING) : Number.POSITIVE_INFINITY;
        if (left > 0) await unlessRefused(timing.pause(Math.min(now > 0 ? POLL : FIRST_POLL, left), signal));
      }
    };
    const noteClosing = (): void => {
      if (!open) return;
      const into = intoNow();
      const coasting = Math.min(lead.close, rateAt(move, into) / move.acceleration);
      const s = progressAt(move, into) + rateAt(move, into) * coasting - (move.acceleration * coasting ** 2) / 2;
      this.reached = Math.max(open.from, Math.min(open.to, s));
      open = undefined;
      command.painted?.(this.reached);
    };
    const noteHalt = (): void => (open ? noteClosing() : command.painted?.(this.reached ?? 0));

    signal.addEventListener("abort", noteHalt);
    try {
      for (const [from, to] of spans) {
        await until(timeAt(move, from) - lead.open);
        await unlessRefused();
        signal.throwIfAborted();
        open = { behind: clock.now() - intoNow(), from, to };
        tell(gun.open());
        await until(timeAt(move, to) - lead.close);
        [open, this.reached] = [undefined, to];
        tell(gun.tell());
      }
      await unlessRefused(Promise.all(answers));
      await gun.settled(signal);
    } catch (error) {
      // A halt shuts the gun itself. Any other failure must not wait for one.
      if (!signal.aborted) {
        noteHalt();
        gun.tell().catch(() => {});
      }
      throw error;
    } finally {
      signal.removeEventListener("abort", noteHalt);
    }
  }

  private async confirmExtraction({ gun: { extraction } }: StrokeCommand): Promise<void> {
    if (extraction !== undefined && !(await this.rig.signals.read(extraction)))
      throw noExtraction(this.rig.name, extraction);
  }
}
