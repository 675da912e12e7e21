// Finds the earlier steps that each step must wait for: the last to change an atom, and those that read it since.
import { type PlanStep, productWindow, type Timetable } from "./plan.ts";

export class Precedence {
  private readonly plan: Timetable;
  private readonly changer: Float64Array;
  private readonly readers: number[][];
  private readonly seated: number[];

  constructor(plan: Timetable) {
    this.plan = plan;
    this.seated = new Array(productWindow(plan)).fill(-1);
    this.changer = new Float64Array(plan.sharedAtoms + this.seated.length * plan.productAtoms).fill(-1);
    this.readers = Array.from(this.changer, () => []);
  }

  /** Records the step as `id`, and returns what it waits for. `shift` is added to its product. */
  add(step: PlanStep, shift: number, id: number): number[] {
    const { changer, readers } = this;
    const { sharedAtoms } = this.plan;
    const record = step.product === undefined ? 0 : this.recordOf(step.product + shift);
    const after: number[] = [];
    for (const atom of step.reads) {
      const at = atom < sharedAtoms ? atom : atom + record;
      include(after, changer[at]);
      readers[at].push(id);
    }
    for (const atom of step.changes) {
      const at = atom < sharedAtoms ? atom : atom + record;
      const since = readers[at];
      // The readers already wait for the last change.
      if (since.length === 0) include(after, changer[at]);
      else if (since.length > MANY) for (const reader of since.splice(0)) after.push(reader);
      else while (since.length > 0) include(after, since.pop() ?? -1);
      changer[at] = id;
    }
    return after;
  }

  /** Adds to `after` the last steps to change these shared atoms. */
  addChangers(atoms: readonly number[], after: number[]): void {
    for (const atom of atoms) include(after, this.changer[atom]);
  }

  /** Records late that step `id` read these shared atoms. */
  addReader(atoms: readonly number[], id: number): void {
    for (const atom of atoms) this.readers[atom].push(id);
  }

  private recordOf(product: number): number {
    const { sharedAtoms, productAtoms } = this.plan;
    const seat = product % this.seated.length;
    const record = seat * productAtoms;
    if (this.seated[seat] !== product) {
      this.seated[seat] = product;
      for (let at = sharedAtoms + record; at < sharedAtoms + record + productAtoms; at++) {
        this.changer[at] = -1;
        if (this.readers[at].length > 0) this.readers[at] = [];
      }
    }
    return record;
  }
}

/** Beyond this, looking for duplicates would cost more than it saves. */
const MANY = 1000;

export function include(ids: number[], id: number): void {
  if (id >= 0 && !ids.includes(id)) ids.push(id);
}
