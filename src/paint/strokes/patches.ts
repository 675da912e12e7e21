// Splits a surface into patches, each of which one raster can paint. Greedily, the approach that sees most of what is
// left takes it, and each island of that is a patch. Only samples are used, so bad triangles do no harm.
import type { Vec3 } from "../../model/geometry.ts";
import type { SurfaceClass } from "../../model/schema/paint.ts";
import type { GunProfile, MotionLimits } from "../job.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { areaOf, islands, meanOf, type Samples } from "../mesh/samples.ts";
import { best, indices, sum } from "../numbers.ts";
import { distance, dot, unit, vectorAt } from "../vectors.ts";
import type { Rig } from "./raster.ts";
import { allowed, GRAZE, type Reach, SKY, view } from "./reach.ts";

export interface Patch {
  class: SurfaceClass;
  /** From the surface toward the gun. The whole patch can be seen this way. */
  approach: Vec3;
  members: number[];
  area: number;
}

/** Cosines of the angle between a patch's approach and its normals. */
const WIDE = Math.cos((50 * Math.PI) / 180);
export const NARROW = Math.cos((30 * Math.PI) / 180);
/** A sample lies in a cavity if the part hides this share of its sky. */
const ENCLOSED = 0.12;
/** A patch takes in a whole neighbour, if that leans no further than this. */
const WIDEST = Math.cos((66 * Math.PI) / 180);
/** A patch is flat if this share of it faces one way, to within 2°. The rest may be chamfers and rims. */
const FLAT_SHARE = 0.7;
const ONE_WAY = Math.cos((2 * Math.PI) / 180);
const MOST_APPROACHES = 40;

export class Survey {
  /** The samples that some approach sees. */
  readonly reachable: number[];
  private readonly mesh: Mesh;
  private readonly samples: Samples;
  private readonly limits: MotionLimits;
  private readonly gun: GunProfile;
  private readonly reach: Reach;
  /** For each approach that is allowed, its view of every sample. */
  private readonly views: { approach: Vec3; of: Float32Array }[];
  private readonly bestView: Float32Array;
  private readonly exposed: boolean[];
  private readonly enclosed: boolean[];

  constructor({ mesh, samples, gun, limits, reach }: Rig) {
    this.reach = reach;
    this.mesh = mesh;
    this.samples = samples;
    this.gun = gun;
    this.limits = limits;
    const all = indices(samples.count);
    const { positions, normals } = samples;
    this.exposed = all.map((i) => !mesh.obstacle.risesAbove(vectorAt(positions, i), vectorAt(normals, i)));
    const viewsFrom = (approach: Vec3): Float32Array =>
      new Float32Array(all.length).map((_, i) => this.sight(i, approach));
    const sky = SKY.map(viewsFrom);
    this.enclosed = all.map((i) => {
      if (this.exposed[i]) return false;
      const normal = vectorAt(normals, i);
      const above = sum(SKY, (approach) => Number(dot(normal, approach) >= GRAZE));
      return sum(sky, (of) => Number(of[i] > 0)) < (1 - ENCLOSED) * above;
    });
    this.views = [];
    SKY.forEach((wanted, k) => {
      const approach = allowed(wanted, limits);
      if (approach === wanted) this.views.push({ approach, of: sky[k] });
      else if (this.views.every((other) => dot(other.approach, approach) < 0.99)) {
        this.views.push({ approach, of: viewsFrom(approach) });
      }
    });
    for (const { approach, of } of this.views) {
      for (const i of all) if (of[i] > 0 && !this.canAim(i, approach)) of[i] = 0;
    }
    this.bestView = new Float32Array(all.length).map((_, i) =>
      this.views.reduce((most, { of }) => Math.max(most, of[i]), 0),
    );
    this.reachable = all.filter((i) => this.bestView[i] > 0);
  }

  /** Patches for all that can be reached. A cavity big enough to hold a good part of the fan is painted on its own. */
  patches(): Patch[] {
    const { samples, gun } = this;
    const enclosed = this.reachable.filter((i) => this.enclosed[i]);
    const cavities = islands(samples, enclosed, 2 * samples.spacing).filter(
      (island) => areaOf(samples, island) > (gun.width / 2) ** 2,
    );
    const inCavity = new Set(cavities.flat());
    const outside = this.reachable.filter((i) => !inCavity.has(i));
    return [outside, [...inCavity]].flatMap((members) => this.joined(this.cover(members, WIDE)));
  }

  /** A curved patch takes in the fringes that lie just outside its cone, which would each need a raster of their own. */
  private joined(patches: Patch[]): Patch[] {
    const { positions, spacing, tree } = this.samples;
    const kept: Patch[] = [];
    const owners = new Map<number, Patch>();
    for (const patch of patches) {
      const neighbours = new Set<Patch>();
      for (const i of kept.length > 0 ? patch.members : []) {
        const point = vectorAt(positions, i);
        tree.someNear(point, 2 * spacing, (other) => {
          const owner = owners.get(other);
          if (owner && distance(point, vectorAt(positions, other)) < 2 * spacing) neighbours.add(owner);
          return false;
        });
      }
      const takes = (owner: Patch): boolean =>
        owner.class !== "flat" &&
        patch.area < owner.area / 4 &&
        patch.members.every((i) => this.view(i, owner.approach) >= WIDEST);
      const owner = [...neighbours].find(takes);
      if (owner) Object.assign(owner, { members: owner.members.concat(patch.members), area: owner.area + patch.area });
      else kept.push(patch);
      for (const i of patch.members) owners.set(i, owner ?? patch);
    }
    return kept;
  }

  /** Patches for `members`, with normals within `cone` of the approach. Scraps are left to their neighbours' spray. */
  cover(members: readonly number[], cone: number): Patch[] {
    const { samples, gun } = this;
    const scrap = Math.min(0.002 * areaOf(samples, this.reachable), (gun.width / 5) ** 2);
    const suits = (i: number, seen: number): boolean => seen >= Math.min(cone, 0.9 * this.bestView[i]);
    const patches: Patch[] = [];
    let left = members;
    for (let round = 0; round < MOST_APPROACHES && areaOf(samples, left) > scrap; round++) {
      const chosen = best(this.views, ({ of }) =>
        sum(left, (i) => (suits(i, of[i]) ? samples.areas[i] * of[i] ** 2 : 0)),
      );
      const taken = new Set(left.filter((i) => suits(i, chosen.of[i])));
      // The approaches on offer are coarse: centre on the normals, and take what that brings into view as well.
      const centred = this.centre([...taken], chosen.approach);
      for (const i of left) if (suits(i, this.view(i, centred))) taken.add(i);
      left = left.filter((i) => !taken.has(i));
      for (const island of islands(samples, [...taken], Math.max(gun.width / 3, 2.5 * samples.spacing))) {
        const area = areaOf(samples, island);
        if (area <= scrap) continue;
        patches.push({ class: this.classify(island), approach: this.centre(island, centred), members: island, area });
      }
    }
    return patches;
  }

  private view(i: number, approach: Vec3): number {
    const seen = this.sight(i, approach);
    return seen > 0 && this.canAim(i, approach) ? seen : 0;
  }

  /** Beside a wall the nozzle has no room to stand square, so such surface is left to an approach that leans. */
  private canAim(i: number, approach: Vec3): boolean {
    const point = vectorAt(this.samples.positions, i);
    return (this.exposed[i] || this.reach.hasRoom(point, approach)) && this.reach.canAim(point, approach);
  }

  /** The view, whether or not the arm can get there. */
  private sight(i: number, approach: Vec3): number {
    if (!this.exposed[i]) return view(this.mesh, this.samples, i, approach);
    const facing = dot(vectorAt(this.samples.normals, i), approach);
    return facing >= GRAZE ? facing : 0;
  }

  /** The samples' mean normal, if that sees nearly all of them. */
  private centre(members: number[], otherwise: Vec3): Vec3 {
    const mean = allowed(unit(meanOf(this.samples, members, "normals")), this.limits);
    return sum(members, (i) => Number(this.view(i, mean) > 0)) >= 0.95 * members.length ? mean : otherwise;
  }

  private classify(members: number[]): SurfaceClass {
    const enclosed = members.filter((i) => this.enclosed[i]);
    if (areaOf(this.samples, enclosed) > areaOf(this.samples, members) / 2) return "cavity";
    const { samples } = this;
    const facingLike = (model: number): number => {
      const normal = vectorAt(samples.normals, model);
      return sum(members, (i) => (dot(normal, vectorAt(samples.normals, i)) > ONE_WAY ? samples.areas[i] : 0));
    };
    const models = indices(9).map((k) => members[Math.floor(((k + 0.5) * members.length) / 9)]);
    return models.some((model) => facingLike(model) > FLAT_SHARE * areaOf(samples, members)) ? "flat" : "curved";
  }
}
