// The deposition model, against what can be worked out on paper.
import { describe, expect, it } from "vitest";
import type { Vec3 } from "../../src/model/geometry.ts";
import { Film, type GunPose, vertexThickness } from "../../src/paint/index.ts";
import { seededRange } from "../support/random.ts";
import { plate, sheet, shifted } from "./shapes.mjs";
import { gunOf, jobOf, mean, meshOf, painted, range, type Triangles } from "./support.ts";

/** The default gun's flow × efficiency × solids, in m³/s. */
const DRY_FLOW = (40e-6 / 60) * 0.65 * 0.45;
const PARABOLIC = { footprint: { type: "parabolic", width: 80 } };
const TABLE: Triangles = shifted(plate(300, 300), [-150, -150, 0]);

const above = (x: number, z: number): GunPose => ({ position: [x, 0, z], direction: [0, 0, -1], axis: [0, 1, 0] });
const bare = (source: Triangles, gun = {}) => new Film(meshOf(source), gunOf(gun), jobOf(), { spacing: 0.0025 });

/** The samples' films over a whole number of pitches, in the middle of a plate. */
function middleOf({ samples, thickness }: Film, pitches: number): number[] {
  const within = (i: number, k: number, half: number) => Math.abs(samples.positions[3 * i + k] - 0.15) < half;
  return range(samples.count)
    .filter((i) => within(i, 0, 0.08) && within(i, 1, pitches / 2))
    .map((i) => thickness[i]);
}

describe("a flat plate", () => {
  it.each([
    ["double-beta", {}, 30, 200],
    ["narrow double-beta", { footprint: { type: "double-beta", depth: 20, betaAcross: 2, betaAlong: 5 } }, 20, 350],
    ["parabolic", PARABOLIC, 40, 120],
  ])("gets flow × efficiency × solids ÷ (speed × pitch) from a %s gun", (_, gun, pitch, speed) => {
    const { film } = painted(plate(300, 300), { pitch, speed }, gun);
    const expected = DRY_FLOW / (speed * pitch * 1e-6);
    expect(Math.abs(mean(middleOf(film, 0.12)) / expected - 1)).toBeLessThan(0.02);
  });

  it("varies by 5.3 % under a parabolic profile at 30 % overlap", () => {
    const films = middleOf(painted(plate(300, 300), { pitch: 56, speed: 100 }, PARABOLIC).film, 0.168);
    const average = mean(films);
    expect(Math.abs(Math.sqrt(mean(films.map((film) => (film / average - 1) ** 2))) - 0.053)).toBeLessThan(0.002);
  });
});

describe("one burst", () => {
  const peakAt = (film: Film, pose: GunPose) => {
    film.reset();
    film.deposit(pose, 1);
    return film.probe([0, 0, 0]) ?? 0;
  };
  const slanted = (degrees: number): GunPose => {
    const [sin, cos] = [Math.sin, Math.cos].map((of) => of((degrees * Math.PI) / 180));
    return { position: [-0.15 * sin, 0, 0.15 * cos], direction: [sin, 0, -cos], axis: [0, 1, 0] };
  };

  it("thins with the square of the distance and the cosine of the incidence, and loses no paint", () => {
    const film = bare(TABLE, PARABOLIC);
    const square = peakAt(film, above(0, 0.15));
    for (const [pose, share] of [[above(0, 0.3), 0.25] as const, [slanted(60), 0.5] as const]) {
      expect(peakAt(film, pose) / square).toBeCloseTo(share, 2);
    }
    for (const pose of [above(0, 0.1), above(0, 0.3), slanted(45)]) {
      peakAt(film, pose);
      const { mean: thickness, area, paintUsed, overspray } = film.statistics();
      expect((thickness * area) / DRY_FLOW).toBeCloseTo(1, 1);
      expect(paintUsed * 6e7).toBeCloseTo(40);
      expect(overspray / paintUsed).toBeCloseTo(0.35, 1);
    }
  });

  it("leaves a shadow behind a shield", () => {
    const film = bare([...TABLE, ...shifted(plate(50, 100, 40), [0, -50, 0])], PARABOLIC);
    film.deposit(above(0, 0.15), 1);
    expect(film.probe([0.015, 0, 0])).toBe(0);
    expect(film.probe([-0.015, 0, 0])).toBeGreaterThan(1e-5);
  });

  it("is dry spray from far away", () => {
    const film = bare(TABLE);
    film.deposit(above(0, 0.15), 1);
    expect(film.statistics().drySpray.area).toBe(0);
    film.deposit(above(0.09, 0.35), 1);
    expect(film.statistics().drySpray.places[0].position[0]).toBeCloseTo(0.09, 2);
  });

  it("runs on a wall, unless it flashes off between coats", () => {
    const film = bare(sheet(1, 1, (u: number, v: number) => [100 * u, 0, 100 * v]));
    const pose: GunPose = { position: [0.05, -0.15, 0.05], direction: [0, 1, 0], axis: [1, 0, 0] };
    const runsAfter = (between: () => void) => {
      film.reset();
      film.deposit(pose, 0.25);
      between();
      film.deposit(pose, 0.25);
      return film.statistics().runs;
    };
    expect(runsAfter(() => film.flashOff()).area).toBe(0);
    expect(runsAfter(() => {}).places[0].position[2]).toBeCloseTo(0.05, 2);
  });
});

it("shows a stroke for which the gun stayed shut as a thin band", () => {
  const { film, plan } = painted(plate(300, 200));
  const missed = plan.strokes[4];
  const y = missed.points[1].position[1];
  film.reset();
  film.paint(plan.strokes.filter((stroke) => stroke !== missed));
  for (const x of [0.02, 0.15, 0.28]) {
    const across = [-0.05, 0, 0.05].map((by) => (film.probe([x, y + by, 0] as Vec3) ?? 0) / 50e-6);
    expect(across.map((share) => (share < 0.5 ? "thin" : Math.abs(share - 1) < 0.1))).toEqual([true, "thin", true]);
  }
});

it("draws masked surface as masked, up to the mask's edge", () => {
  const { film } = painted(plate(100, 100), {
    mask: [
      {
        box: [
          [0, 0, -1],
          [43, 100, 1],
        ],
      },
    ],
  });
  const display = film.display();
  const wrong = [...vertexThickness(display, film.thickness)].filter((value, v) => {
    const beyond = display.positions[3 * v] - 0.043;
    return Math.abs(beyond) > 0.001 && (beyond < 0 ? value !== -1 : Math.abs(value / 50e-6 - 1) > 0.1);
  });
  expect(wrong).toEqual([]);
});

describe("fitting a gun to a stripe", () => {
  const stripeOf = (readings: number[][]) => ({ stripe: { speed: 100, readings } });

  it("finds the gun that laid it, through a gauge's noise", () => {
    const film = bare(TABLE, { efficiency: 0.5, footprint: { type: "double-beta", width: 120, betaAcross: 2.2 } });
    film.sweep(above(-0.1, 0.15), above(0.1, 0.15), 2);
    const random = seededRange(3);
    const readings = range(29).map((i) => {
      const microns = 1e6 * (film.probe([0, (5 * i - 70) / 1000, 0]) ?? 0);
      return [5 * i, microns * random(0.98, 1.02)];
    });
    const fitted = gunOf(stripeOf(readings));
    expect(Math.abs(fitted.width - 0.12)).toBeLessThan(0.004);
    expect(Math.abs(fitted.betaAcross - 2.2)).toBeLessThan(0.2);
    expect(Math.abs(fitted.efficiency - 0.5)).toBeLessThan(0.01);
  });

  it.each([
    [[0, 20, 30, 2, 1, 2, 30, 20, 0], /not one hump/],
    [[20, 25, 27, 28, 27, 25, 20], /stop short of its edges/],
    [[0, 200, 500, 600, 500, 200, 0], /% of the paint that was sprayed/],
    [[0, 0, 30, 0, 0], /four or more places/],
  ])("refuses the readings %j", (films, message) => {
    expect(() => gunOf(stripeOf(films.map((film, i) => [10 * i, film])))).toThrow(message);
  });
});
