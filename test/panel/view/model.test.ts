import { Box3, PerspectiveCamera, Vector3 } from "three";
import { describe, expect, it } from "vitest";
import { Assembly } from "../../../sim/view/assembly.ts";
import { CellModel } from "../../../sim/view/cell-model.ts";
import { RUBBER } from "../../../sim/view/finishes.ts";
import { bearing, closeUp, FIELD_OF_VIEW, frameAll, UP } from "../../../sim/view/framing.ts";
import { solidGeometry } from "../../../sim/view/shapes.ts";
import { IDENTITY, poseAt, toMatrix } from "../../../src/model/geometry.ts";
import { toolPoint } from "../../../src/model/gripper.ts";
import { Kinematics } from "../../../src/motion/kinematics.ts";
import { createRobot } from "../../../src/motion/robots/index.ts";
import { frameOf, SCENE } from "../../server/stand-in.ts";

const pointsOf = ({ attributes: { position } }) =>
  Array.from({ length: position.count }, (_, i) => new Vector3().fromBufferAttribute(position, i));

/** By formula, and not by the collision code. */
function outside(point, { shape, pose }) {
  const { x, y, z } = point.clone().applyMatrix4(toMatrix(pose).invert());
  const past = (value, size) => Math.max(0, Math.abs(value) - size / 2);
  if (shape.type === "box") return Math.hypot(...[x, y, z].map((value, i) => past(value, shape.size[i])));
  if (shape.type === "capsule") return Math.hypot(x, y, past(z, shape.height)) - shape.radius;
  return Math.hypot(past(Math.hypot(x, y), 2 * shape.radius), past(z, shape.height));
}

describe("an arm's picture", () => {
  const models = ["ur3e", "ur5e", "ur10e", "ar4-mk1", "ar4-mk3"].map((model) => ({ model }));
  it.each([...models, { model: "gantry", travel: [0.6, 0.4, 0.3] }])(
    "of a $model stays within 25 mm of what collides",
    (spec) => {
      const { links, joints } = createRobot(spec);
      const arm = { ...SCENE.cell.arms[0], robot: spec, home: joints.map(() => 0.2) };
      const [drawn] = new CellModel({ ...SCENE, cell: { ...SCENE.cell, arms: [arm] } }).arms;
      drawn.object.updateMatrixWorld();
      for (const [i, link] of drawn.links.entries()) {
        const points = link.children.flatMap(({ geometry }) => pointsOf(geometry));
        expect(points.length).toBeGreaterThan(20);
        const near = [i - 1, i, i + 1].filter((j) => links[j]);
        const gaps = points.map((point) => {
          const inWorld = link.localToWorld(point);
          const local = near.map((j) => drawn.links[j].worldToLocal(inWorld.clone()));
          return Math.min(...near.flatMap((j, n) => links[j].solids.map((solid) => outside(local[n], solid))));
        });
        expect(Math.max(...gaps), links[i].name).toBeLessThan(0.025);
      }
    },
  );
});

describe("a cell's picture", () => {
  it("carries a part at the tool point with its components, and drops both when they leave", () => {
    const model = new CellModel(SCENE);
    const [arm] = SCENE.cell.arms;
    const frame = frameOf(1);
    const items = [
      { id: 2, kind: "cover", carrier: { item: 1 }, pose: poseAt([0, 0, 0.03]) },
      { id: 1, kind: "gearbox", carrier: { arm: arm.name }, pose: poseAt([0, 0, 0.01]) },
    ];
    model.show({ ...frame, items });
    const tool = new Kinematics(createRobot(arm.robot), arm.base, toolPoint(arm.tool)).forward(frame.arms[0].joints);
    const expected = new Vector3(0, 0, 0.04).applyMatrix4(toMatrix(tool));
    expect(model.object.getObjectByName("cover").getWorldPosition(new Vector3()).distanceTo(expected)).toBeLessThan(
      1e-9,
    );
    model.show({ ...frame, items: [] });
    expect(["cover", "gearbox"].map((name) => model.object.getObjectByName(name))).toEqual([undefined, undefined]);
  });

  it("stands a raised arm on the bench that is under it, or else on the floor", () => {
    const bench = { shape: { type: "box", size: [1, 1, 0.1] }, pose: poseAt([0, 0, 0.45]) };
    const arms = [0, 3].map((x) => ({ ...SCENE.cell.arms[0], base: poseAt([x, 0, 0.9]) }));
    const model = new CellModel({
      ...SCENE,
      cell: { ...SCENE.cell, arms, obstacles: [{ name: "bench", solids: [bench] }] },
    });
    const heights = model.arms
      .map(({ stand }) => new Box3().setFromObject(stand))
      .flatMap(({ min, max }) => [min.z, max.z]);
    expect(heights).toEqual([0.5, 0.9, 0, 0.9].map((z) => expect.closeTo(z, 4)));
  });

  it("cuts a gear's teeth and bore inside its cylinder", () => {
    const gear = { shape: { type: "cylinder", radius: 0.02, height: 0.01 }, pose: IDENTITY, teeth: 14, bore: 0.008 };
    const points = pointsOf(solidGeometry(gear));
    const radii = points.map(({ x, y }) => Math.hypot(x, y));
    expect([Math.min(...radii), Math.max(...radii)]).toEqual([expect.closeTo(0.004, 6), expect.closeTo(0.02, 6)]);
    const tips = points.filter((_, i) => radii[i] > 0.0199).map(({ x, y }) => Math.atan2(y, x).toFixed(4));
    expect(new Set(tips).size).toBe(2 * 14);
  });
});

describe("the camera", () => {
  it.each([0.5, 1, 2.6])("takes in the whole cell, and fills a picture of aspect %f", (aspect) => {
    const { outline } = new CellModel(SCENE);
    for (const direction of [bearing(30, 24), bearing(90, 10), bearing(0, 89.9)]) {
      const { position, target } = frameAll(outline, direction, aspect);
      const camera = new PerspectiveCamera(FIELD_OF_VIEW, aspect);
      camera.up.copy(UP);
      camera.position.copy(position);
      camera.lookAt(target);
      camera.updateMatrixWorld();
      const seen = outline.map((point) => point.clone().project(camera));
      expect(Math.max(...seen.flatMap(({ x, y }) => [x, y].map(Math.abs)))).toSatisfy(
        (edge) => edge > 0.85 && edge < 1,
      );
    }
  });

  it("goes round a wall to see a point behind it", () => {
    const wall = new Assembly().box([20, 0.05, 20], [0, -0.2, 0], RUBBER).build();
    expect(closeUp(new Vector3(), new Vector3(0, -3, 1), 1.5, wall).position.y).toBeGreaterThan(-0.2);
  });
});
