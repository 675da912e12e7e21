// Tunes speeds for an even film. The film is linear in the time spent in each cell, so this is bounded least squares
// on the deposition matrix, solved by coordinate descent. Samples are re-weighted as it goes, so that it works for
// area within the tolerance and does not spoil good surface for the sake of a corner that cannot be made right.
import { dryFlow } from "../film/footprint.ts";
import { Spray } from "../film/spray.ts";
import { splitWhere, sum } from "../numbers.ts";
import { clamp } from "../vectors.ts";
import { type Cell, entrySpeed, limitSpeeds, type Pass, speedRoom } from "./pass.ts";
import type { Rig } from "./raster.ts";
import { poseBetween } from "./stroke.ts";

export interface Goal {
  /** The film of one coat, and the share of it that is tolerated either side. */
  film: number;
  tolerance: number;
  /** The speed that lays that film on an endless plane. */
  speed: number;
}

/** One column of the matrix. `dose` is the nominal speed over the cell's speed; 0 with the gun off. */
interface Column {
  cell: Cell;
  hits: Int32Array;
  /** The film at a dose of 1, as a share of the goal. */
  films: Float32Array;
  dose: number;
  least: number;
  /** The weighted sum of the squares of `films`. */
  stiffness: number;
}

interface Row {
  pass: Pass;
  columns: Column[];
}

const SHADOW_STEP = (5 * Math.PI) / 180;
const MOST_DOSE = 4;
/** Between neighbouring cells. */
const MOST_SPEED_RATIO = 1.6;
/** Prices, against squared error, of a change of dose along a pass and of paint used. */
const ROUGHNESS = 0.002;
const THRIFT = 0.0005;

export class Tuner {
  /** Each sample's film, as a share of the goal, less 1. */
  readonly errors: Float64Array;
  private readonly rig: Rig;
  private readonly goal: Goal;
  private readonly spray: Spray;
  private readonly weights: Float64Array;
  private readonly scratch: Float64Array;
  /** The area that one cell is there to paint, or the whole part's if that is less. It scales the prices. */
  private readonly cellArea: number;
  private rows: Row[] = [];

  constructor(rig: Rig, goal: Goal) {
    const { gun, samples, mesh } = rig;
    this.rig = rig;
    this.goal = goal;
    this.spray = new Spray(gun, samples, mesh.obstacle, SHADOW_STEP);
    this.errors = new Float64Array(samples.count).fill(-1);
    this.weights = samples.areas.slice();
    this.scratch = new Float64Array(samples.count);
    const filled = Math.min(1, sum(samples.areas, (area) => area) / (4 * gun.width ** 2));
    this.cellArea = (filled * dryFlow(gun) * (gun.width / 7)) / (goal.speed * goal.film);
  }

  /** With `idle`, the passes start with the gun off, and spray only where that helps. */
  add(passes: Pass[], idle: boolean): void {
    for (const pass of passes) {
      const columns = pass.cells.filter(({ on }) => on).map((cell) => this.column(cell));
      for (const column of columns) if (!idle) this.setDose(column, this.goal.speed / column.cell.speed);
      this.rows.push({ pass, columns });
    }
  }

  /** Returns the passes as tuned, and the share of the area that is then within the tolerance. */
  solve(shouldStop: () => boolean): { passes: Pass[]; inSpec: number } {
    const descend = (rounds: number, bounded: boolean, robust: boolean): void => {
      for (let round = 0; round < rounds && (round === 0 || !shouldStop()); round++) {
        this.reweigh(robust);
        for (let sweep = 0; sweep < 5; sweep++) for (const row of this.rows) this.sweep(row, bounded);
      }
    };
    // First any dose from nothing up is allowed, which shows where the gun should be off.
    descend(3, false, false);
    descend(8, false, true);
    // Passes are settled a few at a time, so that the rest can make up for the rounding.
    const bounded = new Set<Row>();
    for (let batch = 0; batch < 4; batch++) {
      for (const row of this.rows.filter((_, i) => i % 4 === batch)) bounded.add(this.settle(row));
      for (let sweep = 0; sweep < 4; sweep++) for (const row of this.rows) this.sweep(row, bounded.has(row));
    }
    descend(6, true, true);

    const passes = this.rows.map(({ pass, columns }) => {
      const doses = new Map(columns.map(({ cell, dose }) => [cell, dose]));
      const tuned = (cell: Cell, dose = 0): Cell => ({ ...cell, on: dose > 0, speed: this.goal.speed / (dose || 1) });
      return { ...pass, cells: pass.cells.map((cell) => tuned(cell, doses.get(cell))) };
    });
    const { areas } = this.rig.samples;
    const good = sum(areas.entries(), ([i, area]) => (Math.abs(this.errors[i]) <= this.goal.tolerance ? area : 0));
    return { passes, inSpec: good / sum(areas, (area) => area) };
  }

  private column(cell: Cell): Column {
    const { spray, scratch, goal } = this;
    const touched: number[] = [];
    for (const edge of [cell.entry, cell.exit]) {
      for (let k = spray.cast(poseBetween(cell.middle, edge, 0.5)) - 1; k >= 0; k--) {
        if (scratch[spray.hits[k]] === 0) touched.push(spray.hits[k]);
        scratch[spray.hits[k]] += (spray.rates[k] * cell.length) / (2 * goal.speed * goal.film);
      }
    }
    const hits = Int32Array.from(touched);
    const films = new Float32Array(hits.length);
    for (let k = 0; k < hits.length; k++) {
      films[k] = scratch[hits[k]];
      scratch[hits[k]] = 0;
    }
    return { cell, hits, films, dose: 0, least: goal.speed / cell.topSpeed, stiffness: 0 };
  }

  private setDose(column: Column, dose: number): void {
    const { hits, films } = column;
    const { errors } = this;
    const change = dose - column.dose;
    column.dose = dose;
    if (change !== 0) for (let k = 0; k < hits.length; k++) errors[hits[k]] += change * films[k];
  }

  /** Robust weights are highest for samples about at the edge of the tolerance, and low for those far beyond it. */
  private reweigh(robust: boolean): void {
    const { weights, errors } = this;
    const { areas } = this.rig.samples;
    for (let i = 0; i < weights.length; i++) {
      const miss = Math.abs(errors[i]) / this.goal.tolerance;
      const wanted = (1 + 2 * Math.min(1, miss) ** 2) / (1 + (miss / 1.6) ** 4) + 0.2 / (1 + miss);
      weights[i] = robust ? (weights[i] + areas[i] * wanted) / 2 : areas[i];
    }
    for (const { columns } of this.rows) {
      for (const column of columns) {
        const { hits, films } = column;
        let stiffness = 0;
        for (let k = 0; k < hits.length; k++) stiffness += weights[hits[k]] * films[k] * films[k];
        column.stiffness = stiffness;
      }
    }
  }

  /** Moves each dose of a pass to its best value, with the others held. If `bounded`, the arm's limits bind. */
  private sweep({ pass, columns: all }: Row, bounded: boolean): void {
    if (pass.freedom === "none") return;
    const { weights, errors, goal } = this;
    const columns = bounded ? all.filter(({ dose }) => dose > 0) : all;
    const roughness = ROUGHNESS * this.cellArea;
    columns.forEach((column, j) => {
      const { hits, films, cell, dose } = column;
      let slope = THRIFT * this.cellArea;
      let curvature = column.stiffness + roughness;
      for (let k = 0; k < hits.length; k++) slope += weights[hits[k]] * errors[hits[k]] * films[k];
      let least = bounded || pass.freedom === "speed" ? column.least : 0;
      let most = Math.max(MOST_DOSE, column.least);
      for (const other of [columns[j - 1], columns[j + 1]]) {
        if (!other) {
          if (bounded) least = Math.max(least, this.leastAtEnd());
          continue;
        }
        slope += roughness * (dose - other.dose);
        curvature += roughness;
        if (!bounded) continue;
        const speed = goal.speed / other.dose;
        const room = speedRoom(cell, other.cell, this.rig.limits);
        const ratio = this.speedRatio(cell, other.cell);
        least = Math.max(least, goal.speed / Math.min(speed * ratio, Math.sqrt(speed ** 2 + room)));
        most = Math.min(most, goal.speed / Math.max(speed / ratio, Math.sqrt(Math.max(0, speed ** 2 - room))));
      }
      this.setDose(column, clamp(dose - slope / curvature, Math.min(least, most), most));
    });
  }

  private speedRatio(a: Cell, b: Cell): number {
    return MOST_SPEED_RATIO ** ((2 * Math.abs(a.along - b.along)) / (a.length + b.length));
  }

  private leastAtEnd(): number {
    return Math.min(1, this.goal.speed / entrySpeed(this.rig.gun, this.rig.limits));
  }

  /** Switches the gun off where even top speed would lay too much, and brings the other speeds within the limits. */
  private settle(row: Row): Row {
    const { pass, columns } = row;
    const { goal } = this;
    if (pass.freedom === "none") return row;
    const on = columns.map(({ dose, least }) => pass.freedom === "speed" || dose > least / 2);
    if (pass.freedom === "trigger") {
      // A valve cannot blink for a single cell.
      for (let j = 1; j + 1 < on.length; j++) on[j] ||= on[j - 1] && on[j + 1];
      for (const run of splitWhere([...on.keys()], (a, b) => on[a] !== on[b])) if (run.length < 2) on[run[0]] = false;
    }
    const spraying = columns.filter((_, j) => on[j]);
    spraying.forEach(({ cell, dose, least }, j) => {
      const atEnd = j === 0 || j === spraying.length - 1;
      cell.speed = goal.speed / Math.max(dose, least, atEnd ? this.leastAtEnd() : 0);
    });
    limitSpeeds(
      spraying.map(({ cell }) => cell),
      (from, to) =>
        Math.min(
          from.speed * this.speedRatio(from, to),
          Math.sqrt(from.speed ** 2 + speedRoom(from, to, this.rig.limits)),
        ),
    );
    for (const [j, column] of columns.entries()) this.setDose(column, on[j] ? goal.speed / column.cell.speed : 0);
    return row;
  }
}
