// Gives each job of a sequence its support steps: the moves, the fetching, and the stepping aside.
import type { Bits } from "../../search/bits.ts";
import { positive } from "../structure/groups.ts";
import { shareGroup } from "../structure/shop.ts";
import { type Job, jobOf } from "./legs.ts";
import type { Macro } from "./macro.ts";
import { apply, passes } from "./masks.ts";
import type { Surroundings } from "./target.ts";

export class Support {
  private readonly around: Surroundings;
  /** For each pair of bits, whether they are the same or exclude one another. */
  private readonly rivals: Uint8Array[];

  constructor(around: Surroundings) {
    const { shop, floor } = around;
    this.around = around;
    this.rivals = floor.atoms.map((a) =>
      Uint8Array.from(floor.atoms, (b) => Number(shareGroup(shop, positive(a), positive(b)))),
    );
  }

  /** Runs the jobs on `state`, and replaces those whose macro must change. False if some job is out of reach. */
  provide(jobs: Job[], state: Bits, cyclic: boolean): boolean {
    for (let i = 0; i < jobs.length; i++) {
      const job = jobs[i];
      let { macro } = job;
      const works = macro !== undefined && passes(state, macro.test);
      if (!macro || !works || (job.hold === "free" && !macro.direct && !this.headsOn(macro, jobs, i, cyclic))) {
        if (job.hold === "fixed") return false;
        const draws = job.hold === "pinned" && !macro;
        macro = draws ? this.draw(job, state) : this.choose(jobs, i, state, cyclic, works ? macro : undefined);
        if (!macro) return false;
        if (macro !== job.macro) jobs[i] = jobOf(job.leg, macro, draws ? "pinned" : "free", job.lag);
      }
      apply(state, macro.effect);
      apply(state, job.leg.effect);
    }
    return true;
  }

  private draw({ leg }: Job, state: Bits): Macro | undefined {
    return this.around.random.pick(leg.target.macrosFor(state).filter((macro) => passes(state, macro.test)));
  }

  /** The quickest, counting nothing for a step aside that would have been made anyway. */
  private choose(jobs: Job[], i: number, state: Bits, cyclic: boolean, held: Macro | undefined): Macro | undefined {
    let best = held;
    let least = held ? held.ticks - this.saving(held, jobs, i, cyclic) : Infinity;
    const macros = jobs[i].leg.target.macrosFor(state);
    this.around.meter.spent += 1 + (macros.length >> 3);
    for (const macro of macros) {
      if (macro === held || !passes(state, macro.test)) continue;
      const cost = macro.ticks - this.saving(macro, jobs, i, cyclic);
      if (cost >= least) continue;
      best = macro;
      least = cost;
    }
    return best;
  }

  private headsOn({ asides }: Macro, jobs: Job[], i: number, cyclic: boolean): boolean {
    for (const { post } of asides) if (!this.isNext(post, jobs, i, cyclic)) return false;
    return asides.length > 0;
  }

  private saving({ asides }: Macro, jobs: Job[], i: number, cyclic: boolean): number {
    let sum = 0;
    for (const { post, ticks } of asides) if (this.isNext(post, jobs, i, cyclic)) sum += ticks;
    return sum;
  }

  /** Whether, after job `i`, this post is wanted before any that it excludes. */
  private isNext(post: number, jobs: Job[], i: number, cyclic: boolean): boolean {
    if (post < 0) return false;
    const rivals = this.rivals[post];
    const end = cyclic ? i + jobs.length : jobs.length;
    for (let j = i + 1; j < end; j++) {
      const { macro, leg } = jobs[j < jobs.length ? j : j - jobs.length];
      const wants = macro ? macro.wants : leg.target.wants;
      for (let k = 0; k < wants.length; k++) if (rivals[wants[k]]) return wants[k] === post;
    }
    return false;
  }
}
