import { Vector3 } from "three";
import { describe, expect, it } from "vitest";
import { poseAt, toMatrix } from "../../src/model/geometry.ts";
import { Collider } from "../../src/motion/collision/collider.ts";
import { distance } from "../../src/motion/collision/distance.ts";
import { seededRange } from "../support/random.ts";

/** The point of a solid that is nearest to `point`, by formula. */
function projector({ shape, pose }) {
  const matrix = toMatrix(pose);
  const inverse = matrix.clone().invert();
  const clamp = (v, half) => Math.max(-half, Math.min(half, v));
  return (point) => {
    const p = point.clone().applyMatrix4(inverse);
    if (shape.type === "box") p.fromArray(p.toArray().map((v, i) => clamp(v, shape.size[i] / 2)));
    else if (shape.type === "cylinder")
      p.copy(new Vector3(p.x, p.y, 0).clampLength(0, shape.radius).setZ(clamp(p.z, shape.height / 2)));
    else {
      const axis = new Vector3(0, 0, clamp(p.z, shape.height / 2));
      p.sub(axis).clampLength(0, shape.radius).add(axis);
    }
    return p.applyMatrix4(matrix);
  };
}

const box = (size, at) => Collider.of({ shape: { type: "box", size }, pose: poseAt(at) });

describe("the distance between shapes", () => {
  it("agrees with alternating projections on random pairs", () => {
    const random = seededRange(7);
    const three = (low, high) => [random(low, high), random(low, high), random(low, high)];
    const solid = (i) => ({
      shape: [
        { type: "box", size: three(0.005, 0.5) },
        { type: "cylinder", radius: random(0.005, 0.2), height: random(0.005, 0.5) },
        { type: "capsule", radius: random(0.005, 0.1), height: random(0, 0.5) },
      ][i % 3],
      pose: poseAt(three(-0.25, 0.25), three(-3, 3)),
    });
    let touching = 0;
    for (let i = 0; i < 450; i++) {
      const [a, b] = [solid(i), solid(Math.floor(i / 3))];
      const [ontoA, ontoB] = [projector(a), projector(b)];
      let p = new Vector3();
      for (let step = 0; step < 1500; step++) p = ontoA(ontoB(p));
      const expected = p.distanceTo(ontoB(p));
      const found = distance(Collider.of(a), Collider.of(b));
      expect(found).toBeLessThanOrEqual(expected + 1e-9);
      expect(found).toBeGreaterThan(expected - 2e-4);
      if (found === 0) touching++;
    }
    expect(touching).toBeGreaterThan(50);
    expect(touching).toBeLessThan(400);
  });

  it("measures a small gap between parallel faces of very different sizes", () => {
    const random = seededRange(3);
    for (let i = 0; i < 500; i++) {
      const shape = i % 2 ? { type: "cylinder", radius: 0.02, height: 0.01 } : { type: "box", size: [0.1, 0.06, 0.01] };
      const pose = poseAt([random(-1, 1), random(-1, 1), 0.006], [i % 3 ? 0 : Math.PI, 0, i % 5 ? random(-3, 3) : 0]);
      expect(distance(Collider.of({ shape, pose }), box([40, 40, 1], [0, 0, -0.5]))).toBeCloseTo(0.001, 5);
    }
  });

  it("sees a shape that is wholly inside another", () => {
    expect(distance(box([1, 1, 1], [0, 0, 0]), box([0.01, 0.01, 0.01], [0.2, 0.1, 0]))).toBe(0);
  });
});
