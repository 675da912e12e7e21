// The everyday faults of a cycle, dealt out at random: one in so many parts meets with one.
import type { Clock } from "../../src/control/ports.ts";
import type { CycleFault } from "../../src/model/cell.ts";
import type { World } from "../world/world.ts";
import { seededRandom } from "./rig.ts";

/** How long a tray stays empty, or the line downstream full, in seconds. */
const OUTAGE = 75;

export class Mishaps {
  private readonly share: number;
  private readonly random: () => number;
  /** Each is a way to set off a fault that this cell can have. */
  private readonly kinds: (() => void)[];
  /** They strike the next grip or cycle that they can. */
  private readonly due: CycleFault[] = [];

  constructor(world: World, clock: Clock, share: number, seed: number) {
    const { cell } = world.scene;
    this.share = share;
    this.random = seededRandom(seed + 1);
    const later = (fault: CycleFault, possible: boolean): (() => void)[] =>
      possible ? [() => this.due.push(fault)] : [];
    const outage = (names: string[], set: (name: string, out: boolean) => void): (() => void)[] => {
      const strike = (): void => {
        const name = this.pick(names);
        set(name, true);
        clock.after(OUTAGE, () => {
          world.advanceTo(clock.now());
          set(name, false);
          world.settle();
        });
      };
      return names.length > 0 ? [strike] : [];
    };
    const cycles = world.part.operations.filter((operation) => operation.type === "machine");
    const { starved } = world.stock;
    this.kinds = [
      ...later("missed-grip", true),
      ...later("machine-timeout", cycles.length > 0),
      ...later(
        "failed-inspection",
        cycles.some(({ pass }) => pass !== undefined),
      ),
      ...outage(
        cell.stations.filter(({ type, sensor }) => type === "tray" && sensor !== undefined).map(({ name }) => name),
        (tray, out) => (out ? starved.add(tray) : starved.delete(tray)),
      ),
      ...outage(
        cell.conveyors.flatMap(({ full }) => full ?? []),
        (signal, out) => world.flags.set(signal, out),
      ),
    ];
  }

  /** A new part is coming. */
  draw(): void {
    if (this.random() < this.share) this.pick(this.kinds)();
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
