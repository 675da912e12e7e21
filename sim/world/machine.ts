// A machine's cycle: its head goes out to the part, dwells, and comes back.
import { Matrix4, Vector3 } from "three";
import type { Machine } from "../../src/model/cell.ts";
import { Body } from "./body.ts";

/** The share of a cycle that the head takes each way. */
const STROKE = 0.25;

export class MachineMechanism {
  readonly station: Machine;
  readonly head?: Body;
  /** The head's offset from rest. */
  readonly offset = new Vector3();
  private cycle?: { operation: string; seconds: number; elapsed: number };
  private readonly path: Vector3[];
  private readonly length: number;
  private readonly matrix = new Matrix4();
  private readonly finish: (operation: string) => void;

  constructor(station: Machine, finish: (operation: string) => void) {
    this.station = station;
    this.finish = finish;
    this.head = station.head && new Body(`${station.name}'s head`, station.head.solids);
    if (this.head) this.head.station = station.name;
    this.path = [new Vector3(), ...(station.head?.path ?? []).map((point) => new Vector3(...point))];
    this.length = this.path.slice(1).reduce((sum, point, i) => sum + point.distanceTo(this.path[i]), 0);
  }

  /** 0 unless it is busy. */
  get secondsLeft(): number {
    return this.cycle ? this.cycle.seconds - this.cycle.elapsed : 0;
  }

  /** The head's speed while it travels. */
  get speed(): number {
    return this.cycle ? this.length / (STROKE * this.cycle.seconds) : 0;
  }

  /** Advance the world first. */
  start(operation: string, seconds: number): void {
    this.cycle = { operation, seconds, elapsed: 0 };
  }

  /** Returns whether the head moved. */
  advance(seconds: number): boolean {
    const { cycle, head, offset, path } = this;
    if (!cycle) return false;
    const reach = (): number => Math.min(1, Math.min(cycle.elapsed, this.secondsLeft) / (STROKE * cycle.seconds));
    const before = reach();
    cycle.elapsed += seconds;
    if (this.secondsLeft < 1e-6) {
      this.cycle = undefined;
      this.finish(cycle.operation);
    }
    if (!head || reach() === before) return false;
    let left = reach() * this.length;
    offset.copy(path[0]);
    for (let i = 1; i < path.length && left > 0; i++) {
      const leg = path[i].distanceTo(path[i - 1]);
      offset.lerp(path[i], left < leg ? left / leg : 1);
      left -= leg;
    }
    head.place(this.matrix.makeTranslation(offset));
    return true;
  }
}
