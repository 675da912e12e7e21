// From a mesh to strokes: patches, a raster on each, tuned speeds, and touch-up passes where the film stays thin.
import { PaintError } from "../error.ts";
import { choosePitch, dryFlow } from "../film/footprint.ts";
import { type GunProfile, MICRON, MILLILITRE, type PaintJob } from "../job.ts";
import { selectFaces } from "../mesh/faces.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { type Region, regionOf } from "../mesh/region.ts";
import { sampleSurface } from "../mesh/samples.ts";
import { type SearchOptions, seeded, sum } from "../numbers.ts";
import { angleBetween, clamp } from "../vectors.ts";
import { handPass, type Pass, rasterCells, toStrokes } from "./pass.ts";
import { NARROW, type Patch, Survey } from "./patches.ts";
import { type Rig, raster, stationStep } from "./raster.ts";
import { Reach, type Reachable } from "./reach.ts";
import type { Stroke } from "./stroke.ts";
import { Tuner } from "./tuner.ts";

export interface StrokePlan {
  /** Of one coat, in no useful order. Every coat takes the same strokes, so each is even by itself. */
  strokes: Stroke[];
  patches: ({ number: number } & Pick<Patch, "class" | "area">)[];
  coats: number;
  pitch: number;
  /** What would lay one coat on an endless plane, unless the job fixes the speed. */
  speed: number;
  /** The fan is round, so the gun may roll as it likes. Otherwise it may only be turned by half a turn. */
  freeRoll: boolean;
  /** Chosen surface that the gun cannot see from anywhere that it can be held. */
  unreachable: Region;
  warnings: string[];
}

export interface PlanOptions extends SearchOptions {
  /** Every point of every stroke passes this test. */
  reachable?: Reachable;
}

/** The share of the top speed that a plain stroke may take, so that tuning has room to go faster. */
const HEADROOM = 0.7;
const TOUCH_UP_ROUNDS = 3;
/** The share of the area that a round of touch-up must bring into tolerance to be worth its strokes. */
const WORTHWHILE = 0.01;
const MOST_CELLS = 1_000_000;

function checkHandStrokes({ strokes, limits, raster: generated }: PaintJob): void {
  if (!generated && strokes.length === 0) throw new PaintError("the job has no raster and no strokes written by hand");
  strokes.forEach(({ points }, n) => {
    const stray = points.findIndex(({ direction }) => angleBetween(direction, limits.direction) > limits.tilt + 1e-6);
    if (stray >= 0) throw new PaintError(`point ${stray + 1} of stroke ${n + 1} tilts the gun beyond its limit`);
  });
}

function warningsFor(gun: GunProfile, job: PaintJob, film: number, speed: number): string[] {
  const warnings: string[] = [];
  const mm = (value: number): number => Math.round(value * 1000);
  if (speed > (job.speed ? 1 : HEADROOM) * job.limits.speed) {
    const flow = Number((((gun.flow * 60) / MILLILITRE) * ((0.3 * job.limits.speed) / speed)).toPrecision(2));
    warnings.push(
      `a coat needs ${mm(speed)} mm/s and the top speed is ${mm(job.limits.speed)} mm/s, so the film may be wrong or ` +
        `uneven: ${job.speed ? "lower the speed" : `turn the flow down to about ${flow} ml/min`}`,
    );
  }
  if (film > gun.sagLimit) {
    const [coat, limit] = [film, gun.sagLimit].map((value) => Math.round(value / MICRON));
    warnings.push(`a coat of ${coat} µm is over the sag limit of ${limit} µm: use more coats`);
  }
  return warnings;
}

export function planStrokes(mesh: Mesh, gun: GunProfile, job: PaintJob, options: PlanOptions = {}): StrokePlan {
  const { seed = 1, shouldStop = () => false } = options;
  const { limits, tolerance } = job;
  checkHandStrokes(job);
  const coats = job.coats ?? Math.ceil((job.target * (1 + tolerance)) / gun.sagLimit - 1e-9);
  const coverage = (dryFlow(gun) * coats) / job.target;
  const pitch = job.pitch ?? choosePitch(gun, tolerance, job.speed ? 0 : coverage / (HEADROOM * limits.speed));
  const wanted = job.speed ?? coverage / pitch;
  // An arm that is too slow lays an even film that is too thick, rather than one with bare gaps.
  const speed = Math.min(wanted, limits.speed);
  const film = dryFlow(gun) / (speed * pitch);
  const area = sum(mesh.areas, (each) => each);
  if ((coats * area) / (pitch * stationStep(gun)) > MOST_CELLS) {
    throw new PaintError(
      `${coats} × ${area.toPrecision(3)} m² is too much for a ${gun.width * 1000} mm fan at this pitch: check the units, or use a wider fan`,
    );
  }
  const spacing = Math.min(clamp(Math.sqrt(area / 5000), 0, gun.width / 12) + Math.sqrt(area) / 1000, gun.width / 5);
  const samples = sampleSurface(mesh, selectFaces(mesh, job), spacing, seeded(seed));
  const reach = new Reach(mesh, gun, limits, options.reachable);
  const rig: Rig = { mesh, samples, gun, limits, reach, pitch, up: job.up };
  const survey = job.raster ? new Survey(rig) : undefined;

  const patches: Patch[] = [];
  const passesOver = (found: Patch[], square: boolean): Pass[] =>
    found.flatMap((patch) => {
      const number = patches.push(patch);
      return raster(rig, patch, square).map((stations) => ({
        cells: rasterCells(stations, speed, limits),
        class: patch.class,
        patch: number,
        freedom: "trigger",
      }));
    });
  let passes = [
    ...job.strokes.map((stroke) => handPass(stroke, speed, gun, limits)),
    ...passesOver(survey?.patches() ?? [], false),
  ];

  if (job.speed === undefined) {
    const tuner = new Tuner(rig, { film, tolerance, speed });
    tuner.add(passes, false);
    let kept = tuner.solve(shouldStop);
    for (let round = 0; survey && round < TOUCH_UP_ROUNDS && kept.inSpec < 1 - WORTHWHILE && !shouldStop(); round++) {
      const thin = survey.reachable.filter((i) => tuner.errors[i] < -0.7 * tolerance);
      tuner.add(passesOver(survey.cover(thin, NARROW), true), true);
      const touched = tuner.solve(shouldStop);
      if (touched.inSpec < kept.inSpec + WORTHWHILE) break;
      kept = touched;
    }
    passes = kept.passes;
  }

  const coat = passes.flatMap((pass) => toStrokes(pass, limits, reach.holds));
  const used = [...new Set(coat.map(({ patch }) => patch))].filter((patch) => patch > 0);
  return {
    strokes: coat.map((stroke) => ({ ...stroke, patch: used.indexOf(stroke.patch) + 1 })),
    patches: used.map((patch, i) => ({
      number: i + 1,
      class: patches[patch - 1].class,
      area: patches[patch - 1].area,
    })),
    coats,
    pitch,
    speed,
    freeRoll: gun.width === gun.depth && gun.betaAcross === gun.betaAlong,
    unreachable: regionOf(samples, (i) => !reach.covers(samples, i)),
    warnings: warningsFor(gun, job, dryFlow(gun) / (wanted * pitch), wanted),
  };
}
