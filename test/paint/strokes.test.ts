// Strokes: the film that they lay, and the limits that they keep.
import { readFileSync } from "node:fs";
import { Vector3 } from "three";
import { beforeAll, describe, expect, it } from "vitest";
import { type GunPose, planStrokes, type Stroke } from "../../src/paint/index.ts";
import { seededRange } from "../support/random.ts";
import { box, panel, plate, sheet, shifted } from "./shapes.mjs";
import { apart, gunOf, jobOf, meshOf, painted, range } from "./support.ts";

const vector = (parts: number[]) => new Vector3().fromArray(parts);
const segments = (strokes: Stroke[]) =>
  strokes.flatMap(({ points }) => points.slice(1).map((to, i) => [points[i], to]));

/**
 * The default gun's film at a point of a convex part, sharing no code with the product. With both exponents 3 its
 * footprint is (1 − x² − y²)², whose integral over the ellipse is π a b ÷ 3.
 */
function filmAt(point: Vector3, normal: Vector3, strokes: Stroke[]): number {
  const peak = (3 * (40e-6 / 60) * 0.65 * 0.45) / (Math.PI * 0.04 * 0.02);
  const place = point.toArray();
  let film = 0;
  for (const [from, to] of segments(strokes)) {
    if (!from.on || apart(from.position, place) > 0.19) continue;
    for (const share of [0.25, 0.75]) {
      const at = (key: keyof GunPose) => vector(from[key]).lerp(vector(to[key]), share);
      const [ray, spray, fan] = [
        point.clone().sub(at("position")),
        at("direction").normalize(),
        at("axis").normalize(),
      ];
      const spread = ray.dot(spray) / 0.15;
      const [x, y] = [ray.dot(fan) / (0.04 * spread), ray.dot(spray.clone().cross(fan)) / (0.02 * spread)];
      const seconds =
        apart(from.position, to.position) / 2 / Math.sqrt(from.speed ** 2 * (1 - share) + to.speed ** 2 * share);
      const incidence = Math.max(0, -ray.dot(normal) / ray.dot(spray));
      film += (peak * Math.max(0, 1 - x * x - y * y) ** 2 * incidence * seconds) / spread ** 2;
    }
  }
  return film;
}

describe("with default settings", () => {
  const onPanel = (u: number, v: number) => {
    const normal = new Vector3(Math.sin((u - 0.5) * 2.0944), 0, Math.cos((u - 0.5) * 2.0944));
    return [
      normal
        .clone()
        .multiplyScalar(0.15)
        .setY(0.25 * v),
      normal,
    ];
  };
  const onPlate = (u: number, v: number) => [new Vector3(0.3 * u, 0.2 * v, 0), new Vector3(0, 0, 1)];

  it.each([
    ["flat", plate(300, 200), onPlate],
    ["curved", panel(150, 120, 250), onPanel],
  ])("nineteen twentieths of a %s panel is in tolerance, by an independent sum too", (kind, shape, at) => {
    const { plan, figures } = painted(shape);
    expect(plan.patches.map((patch) => patch.class)).toEqual([kind]);
    expect(figures.inSpec).toBeGreaterThanOrEqual(0.95);
    const random = seededRange(1);
    const good = range(100).filter(() => {
      const [point, normal] = at(random(), random());
      return Math.abs(filmAt(point, normal, plan.strokes) / 50e-6 - 1) <= 0.1;
    });
    expect(good.length).toBeGreaterThanOrEqual(95);
  });

  it("paints into an inside corner", () => {
    const wall = sheet(1, 1, (u: number, v: number) => [0, 300 * u, 200 * v]);
    expect(painted([...plate(200, 300), ...wall]).figures.inSpec).toBeGreaterThan(0.9);
  });
});

describe("the booth's part", () => {
  let cover: ReturnType<typeof painted>;
  beforeAll(() => {
    cover = painted(readFileSync(new URL("../../cells/paint-booth/parts/cover.stl", import.meta.url)));
  });

  it("is 90 % within ±10 %, with patches of every class", () => {
    expect(cover.figures.inSpec).toBeGreaterThanOrEqual(0.9);
    expect(new Set(cover.plan.patches.map((patch) => patch.class))).toEqual(new Set(["flat", "curved", "cavity"]));
  });

  it("has strokes that lead in from rest and out to rest, with the gun off", () => {
    for (const { points } of cover.plan.strokes) {
      const [first, last] = [points[0], points[points.length - 1]];
      expect([first.speed, first.on, points[points.length - 2].on, last.speed]).toEqual([0, false, false, 0]);
    }
  });

  it("keeps within the speed, the acceleration and the turn rate", () => {
    for (const [from, to] of segments(cover.plan.strokes)) {
      const way = apart(from.position, to.position);
      const turn = vector(from.direction).angleTo(vector(to.direction));
      expect(to.speed).toBeLessThanOrEqual(0.8 + 1e-9);
      expect(Math.abs(to.speed ** 2 - from.speed ** 2) / (2 * way)).toBeLessThanOrEqual(3.01);
      expect((turn * (from.speed + to.speed)) / (2 * way)).toBeLessThanOrEqual(Math.PI * 1.01);
    }
  });
});

describe("a raster", () => {
  it("stands off square to a plate, and shuts the gun over a large hole", () => {
    const solid = (u: number, v: number) => Math.abs(u - 0.5) > 0.3 || Math.abs(v - 0.5) > 0.3;
    const { plan, figures } = painted(sheet(5, 5, (u: number, v: number) => [300 * u, 300 * v, 0], solid));
    const points = plan.strokes.flatMap((stroke) => stroke.points);
    expect(points.filter((p) => Math.abs(p.position[2] - 0.15) > 1e-6 || p.direction[2] > -0.9999)).toEqual([]);
    const overHole = points.filter(({ position }) => apart(position, [0.15, 0.15, 0.15]) < 0.05);
    expect(new Set(overHole.map(({ on }) => on))).toEqual(new Set([false]));
    expect(figures.inSpec).toBeGreaterThan(0.95);
  });

  it("lays several coats where one would run", () => {
    const { plan, figures } = painted(plate(150, 100), { target: 150, up: "+y" });
    expect([plan.coats, figures.runs.area]).toEqual([3, 0]);
    expect(figures.inSpec).toBeGreaterThan(0.95);
    const once = painted(plate(150, 100), { target: 150, up: "+y", coats: 1 });
    expect(once.plan.warnings).toEqual([expect.stringContaining("over the sag limit")]);
    expect(once.figures.runs.share).toBeGreaterThan(0.95);
  });

  it("widens its pitch for a gun that the arm can hardly keep up with, and warns of one that it cannot", () => {
    expect(painted(plate(300, 200), {}, { flow: 300 }).figures.inSpec).toBeGreaterThan(0.95);
    const flooded = painted(plate(300, 200), {}, { flow: 900 });
    expect(flooded.plan.warnings).toEqual([expect.stringContaining("top speed is 800 mm/s")]);
    expect(flooded.figures.thick).toBeGreaterThan(0.95);
  });

  it("is the same for the same seed", () => {
    const [first, second] = range(2).map(() => planStrokes(meshOf(panel(80, 40, 30)), gunOf(), jobOf(), { seed: 7 }));
    expect(second).toEqual(first);
  });
});

describe("surface that cannot be reached", () => {
  it("is reported and counted against the film, inside a solid", () => {
    const { plan, figures } = painted([...box(100, 100, 100), ...shifted(box(50, 50, 50), [25, 25, 25])]);
    expect(plan.unreachable.share).toBeCloseTo(0.2, 2);
    expect(figures.unreachable.share).toBeCloseTo(0.2, 2);
    expect(figures.inSpec).toBeLessThan(0.801);
    expect(figures.reachable.inSpec).toBeGreaterThan(0.95);
  });

  it("is all but the top for a gun that cannot tilt", () => {
    const plan = planStrokes(meshOf(box(100, 100, 100)), gunOf(), jobOf({ limits: { tilt: 0 } }));
    expect(plan.unreachable.share).toBeCloseTo(5 / 6, 2);
    expect(segments(plan.strokes).filter(([from]) => from.direction[2] > -0.9999)).toEqual([]);
  });

  it("is left alone where the arm cannot hold the gun", () => {
    const reachable = ({ position, direction }: GunPose) => position[0] < 0.2 && direction[2] < -0.99;
    const { plan } = painted(plate(400, 100), {}, {}, { reachable });
    expect(plan.unreachable.share).toBeCloseTo(0.5, 1);
    expect(new Set(plan.strokes.flatMap(({ points }) => points.map(reachable)))).toEqual(new Set([true]));
  });
});

describe("strokes written by hand", () => {
  const line = (y: number, speed?: number) => ({ speed, points: [{ at: [-40, y, 150] }, { at: [240, y, 150] }] });

  it("keep their path and their speed", () => {
    const { plan, figures } = painted(plate(200, 100), { raster: false, strokes: [line(50, 100)] });
    const sprayed = segments(plan.strokes).filter(([from]) => from.on);
    expect(new Set(sprayed.map(([from]) => `${from.position[1].toFixed(6)} ${from.speed.toFixed(6)}`))).toEqual(
      new Set(["0.050000 0.100000"]),
    );
    expect(figures.paintUsed * 6e7).toBeCloseTo(40 * 2.8);
  });

  it("have their speeds tuned if they give none", () => {
    const strokes = range(7).map((i) => line(20 * i - 10));
    expect(painted(plate(200, 100), { raster: false, strokes }).figures.inSpec).toBeGreaterThan(0.95);
  });

  it("are refused out of reach", () => {
    const reachable = ({ position }: GunPose) => position[0] < 0.2;
    expect(() => painted(plate(200, 100), { raster: false, strokes: [line(50, 100)] }, {}, { reachable })).toThrow(
      /out of reach at \[2/,
    );
  });
});
