// The everyday faults of a cycle, dealt out at random or to a chosen part.
import type { Clock } from "../../src/control/ports.ts";
import type { Cell, CycleFault } from "../../src/model/cell.ts";
import type { Part } from "../../src/model/part.ts";
import type { Mishap } from "../world/faults.ts";
import type { World } from "../world/world.ts";
import { seededRandom } from "./rig.ts";

/** How long a tray stays empty, or the line downstream full, in seconds. */
const OUTAGE = 75;

/** Those that the cell has the means to notice. */
export function possibleMishaps(cell: Cell, part: Part): CycleFault[] {
  const cycles = part.operations.filter((operation) => operation.type === "machine");
  const possible: Record<CycleFault, boolean> = {
    "missed-grip": true,
    "machine-timeout": cycles.length > 0,
    "failed-inspection": cycles.some(({ pass }) => pass !== undefined),
    "empty-tray": watchedTrays(cell).length > 0,
    "blocked-exit": exitSignals(cell).length > 0,
  };
  return (Object.keys(possible) as CycleFault[]).filter((fault) => possible[fault]);
}

function watchedTrays({ stations }: Cell): string[] {
  return stations.filter(({ type, sensor }) => type === "tray" && sensor !== undefined).map(({ name }) => name);
}

function exitSignals({ conveyors }: Cell): string[] {
  return conveyors.flatMap(({ full }) => full ?? []);
}

export class Mishaps {
  private readonly wanted: readonly Mishap[];
  private readonly random: () => number;
  /** How to set off each fault that this cell can have. */
  private readonly kinds = new Map<CycleFault, () => void>();
  /** They strike the next grip or cycle that they can. */
  private readonly due: CycleFault[] = [];
  private parts = 0;

  constructor(world: World, clock: Clock, wanted: readonly Mishap[], seed: number) {
    const { cell } = world.scene;
    this.wanted = wanted;
    this.random = seededRandom(seed + 1);
    const outage = (names: string[], set: (name: string, out: boolean) => void) => (): void => {
      const name = this.pick(names);
      set(name, true);
      clock.after(OUTAGE, () => {
        world.advanceTo(clock.now());
        set(name, false);
        world.settle();
      });
    };
    const { starved } = world.stock;
    for (const fault of possibleMishaps(cell, world.part)) this.kinds.set(fault, () => this.due.push(fault));
    const starve = outage(watchedTrays(cell), (tray, out) => (out ? starved.add(tray) : starved.delete(tray)));
    const block = outage(exitSignals(cell), (signal, out) => world.flags.set(signal, out));
    if (this.kinds.has("empty-tray")) this.kinds.set("empty-tray", starve);
    if (this.kinds.has("blocked-exit")) this.kinds.set("blocked-exit", block);
  }

  /** A new part is coming. */
  draw(): void {
    this.parts++;
    for (const mishap of this.wanted) {
      if (mishap.type === "random" && this.random() < mishap.share) this.pick([...this.kinds.values()])();
      if (mishap.type === "mishap" && mishap.part === this.parts) this.kinds.get(mishap.fault)?.();
    }
  }

  strikes(fault: CycleFault): boolean {
    const index = this.due.indexOf(fault);
    if (index >= 0) this.due.splice(index, 1);
    return index >= 0;
  }

  private pick<T>(choices: readonly T[]): T {
    return choices[Math.floor(this.random() * choices.length)];
  }
}
