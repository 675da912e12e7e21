// A motor that turns a belt of the simulated world.
import type { Belt } from "../world/belt.ts";
import type { EmulatorContext } from "./emulator.ts";

/** The thing of this name in the world, for an emulator that has nothing to move without it. */
export function required<T>(things: ReadonlyMap<string, T>, name: string, kind: string): T {
  const thing = things.get(name);
  if (!thing) throw new Error(`The cell has no ${kind} "${name}".`);
  return thing;
}

/** Speeds are signed, and in whatever unit its drive uses. */
export class Motor {
  speed = 0;
  /** It keeps its speed whatever it is told, as with a welded contactor or a drive under someone else's command. */
  stuck = false;
  private readonly belt: Belt;
  private readonly reference: number;

  /** At `reference`, the belt runs at its conveyor's speed. Backwards it slips, since no belt of the world can. */
  constructor({ world, name }: EmulatorContext, reference: number) {
    this.belt = required(world.belts, name, "conveyor");
    this.reference = reference;
  }

  /** Changes speed toward `target`, by `most` at most. */
  ramp(target: number, most: number): void {
    if (!this.stuck) {
      const change = target - this.speed;
      this.speed = Math.abs(change) <= most ? target : this.speed + Math.sign(change) * most;
    }
    this.belt.speed = Math.max(0, this.speed / this.reference) * this.belt.conveyor.speed;
  }
}
