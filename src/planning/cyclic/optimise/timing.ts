// Lays a sequence of jobs out as an event graph: a step waits for those before it that it interferes with.

import { withRoom } from "../../search/bits.ts";
import { EventGraph } from "../event-graph.ts";
import { findConflicts } from "../structure/conflicts.ts";
import { isOwner, type Shop } from "../structure/shop.ts";
import type { Job } from "./legs.ts";
import type { Links } from "./links.ts";

/** How far back along its route a job looks for steps of its own product that it must follow. */
const LOOK_BACK = 8;

export class Timing {
  readonly graph = new EventGraph();
  /** The node of each job's last step, and each node's job. */
  nodeOf = new Int32Array(0);
  jobOf = new Int32Array(0);
  private readonly ticks: Float64Array;
  /** Each action's atoms in one array: its reads from `bounds[2a]`, then its changes from `bounds[2a + 1]`. */
  private readonly atoms: Int32Array;
  private readonly bounds: Int32Array;
  private readonly firstChanger: Int32Array;
  private readonly changer: Int32Array;
  /** For each atom, lists of readers in `cells`: those before its first change, and those since its last. */
  private readonly firstReaders: Int32Array;
  private readonly readers: Int32Array;
  /** Pairs: a node, and the offset of the next pair or -1. */
  private cells = new Int32Array(0);
  private readonly mostReads: number;

  constructor(shop: Shop) {
    // An owner atom is only ever one product's, so it can be timed as if it were shared.
    const kinds = shop.ofProduct.map((own, atom) => (!own || isOwner(shop, atom) ? "shared" : undefined));
    const { reads, changes, sharedAtoms } = findConflicts(shop, kinds);
    const lists = reads.flatMap((list, action) => [list, changes[action]]);
    this.ticks = Float64Array.from(shop.ticks);
    this.atoms = Int32Array.from(lists.flat());
    this.bounds = new Int32Array(lists.length + 1);
    for (const [i, list] of lists.entries()) this.bounds[i + 1] = this.bounds[i] + list.length;
    this.mostReads = reads.reduce((most, list) => Math.max(most, list.length), 0);
    [this.firstChanger, this.changer, this.firstReaders, this.readers] = [0, 1, 2, 3].map(
      () => new Int32Array(sharedAtoms),
    );
  }

  /** Every job has its macro, and together they have this many steps. */
  lay(jobs: readonly Job[], steps: number, links: Links, cyclic: boolean): EventGraph {
    const { graph, atoms, bounds, ticks, firstChanger, changer, firstReaders, readers } = this;
    graph.reset(steps);
    this.nodeOf = withRoom(this.nodeOf, jobs.length);
    this.jobOf = withRoom(this.jobOf, steps);
    this.cells = withRoom(this.cells, 2 * steps * this.mostReads);
    const { nodeOf, jobOf, cells } = this;
    changer.fill(-1);
    readers.fill(-1);
    let used = 0;
    for (let i = 0; i < jobs.length; i++) {
      const actions = jobs[i].macro?.actions ?? NO_ACTIONS;
      for (let k = 0; k < actions.length; k++) {
        const action = actions[k];
        const node = graph.addNode(ticks[action]);
        jobOf[node] = i;
        let at = bounds[2 * action];
        for (const end = bounds[2 * action + 1]; at < end; at++) {
          const atom = atoms[at];
          if (changer[atom] >= 0) graph.waitFor(changer[atom]);
          cells[used] = node;
          cells[used + 1] = readers[atom];
          readers[atom] = used;
          used += 2;
        }
        for (const end = bounds[2 * action + 2]; at < end; at++) {
          const atom = atoms[at];
          let cell = readers[atom];
          if (changer[atom] < 0) {
            firstChanger[atom] = node;
            firstReaders[atom] = cell;
          } else if (cell < 0) graph.waitFor(changer[atom]);
          for (; cell >= 0; cell = cells[cell + 1]) graph.waitFor(cells[cell]);
          changer[atom] = node;
          readers[atom] = -1;
        }
      }
      nodeOf[i] = graph.size - 1;
      this.followProduct(jobs, i, links, false);
    }
    if (!cyclic) return graph;

    for (let atom = 0; atom < changer.length; atom++) {
      if (changer[atom] < 0) continue;
      const [early, late] = [firstReaders[atom], readers[atom]];
      for (let cell = early; cell >= 0; cell = cells[cell + 1]) graph.wrap(changer[atom], cells[cell], 1);
      for (let cell = late; cell >= 0; cell = cells[cell + 1]) graph.wrap(cells[cell], firstChanger[atom], 1);
      if (early < 0 && late < 0) graph.wrap(changer[atom], firstChanger[atom], 1);
    }
    for (let i = 0; i < jobs.length; i++) this.followProduct(jobs, i, links, true);
    return graph;
  }

  /** Back to the last time that the product changed places, which all its earlier steps come before. */
  private followProduct(jobs: readonly Job[], i: number, { previous, laps }: Links, acrossLaps: boolean): void {
    const { touches, alters } = jobs[i].leg;
    let span = 0;
    for (let job = i, left = LOOK_BACK; left > 0 && previous[job] >= 0; left--) {
      span += laps[job];
      job = previous[job];
      const { leg } = jobs[job];
      if (((touches & leg.alters) | (alters & leg.touches)) === 0) continue;
      if (acrossLaps && span > 0) this.graph.wrap(this.nodeOf[job], this.nodeOf[i], span);
      if (!acrossLaps && span === 0) this.graph.waitFor(this.nodeOf[job]);
      if (leg.holds !== leg.keeps) return;
    }
  }
}

const NO_ACTIONS = new Int32Array(0);
