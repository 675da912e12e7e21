import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Matrix4, Vector3 } from "three";
import { describe, expect, it } from "vitest";
import { poseAt, toMatrix } from "../../src/model/geometry.ts";
import { enclose } from "../../src/model/urdf/enclose.ts";
import { readUrdf } from "../../src/model/urdf/read.ts";
import { Collider } from "../../src/motion/collision/collider.ts";
import { distance } from "../../src/motion/collision/distance.ts";
import { Kinematics } from "../../src/motion/kinematics.ts";
import { createRobot } from "../../src/motion/robots/index.ts";
import { readMesh } from "../../src/paint/mesh/read.ts";
import { binaryStl, box } from "../paint/shapes.mjs";
import { editedCell, GEARBOX } from "../support/cells.ts";
import { cellwright, scratchFolder } from "../support/cli.ts";
import { dataPath, describeWithData } from "../support/data.ts";
import { seededRange } from "../support/random.ts";

const robotOf = (file: string) => createRobot({ model: "urdf", chain: readUrdf(file).chain });
const anywhere = ({ joints }, random) => joints.map(({ lower, upper }) => lower + random() * (upper - lower));
const gap = (a, b) => new Vector3(...a.position).distanceTo(new Vector3(...b.position));

/** A rail that carries an arm, whose wrist a mimic keeps level; and a finger that is off the chain. */
const LOADER = `<?xml version="1.0"?>
<robot name="loader">
  <material name="blue"><color rgba="0 0 1 1"/></material>
  <link name="floor"/>
  <link name="carriage"><visual><geometry><box size="0.2 0.2 0.1"/></geometry><material name="blue"/></visual></link>
  <link name="arm">
    <visual><geometry><mesh filename="package://loader/meshes/arm.dae"/></geometry></visual>
    <collision><geometry><mesh filename="../meshes/arm.stl" scale="0.001 0.001 0.001"/></geometry></collision>
  </link>
  <link name="wrist"><collision><geometry><sphere radius="0.03"/></geometry></collision></link>
  <link name="finger"/>
  <link name="tool0"/>
  <joint name="rail" type="prismatic">
    <parent link="floor"/><child link="carriage"/><origin xyz="0 0 0.5"/><axis xyz="0 2 0"/>
    <limit lower="-1" upper="1" velocity="1"/>
  </joint>
  <joint name="lift" type="revolute">
    <parent link="carriage"/><child link="arm"/><axis xyz="0 -1 0"/><limit lower="-1" upper="1" velocity="1"/>
  </joint>
  <joint name="level" type="continuous">
    <parent link="arm"/><child link="wrist"/><origin xyz="0.4 0 0"/><axis xyz="0 -1 0"/><mimic joint="lift" multiplier="-1"/>
  </joint>
  <joint name="pinch" type="prismatic"><parent link="wrist"/><child link="finger"/><limit upper="0.1"/></joint>
  <joint name="mount" type="fixed"><parent link="wrist"/><child link="tool0"/><origin xyz="0 0 -0.1"/></joint>
</robot>`;

const TRIANGLE = `<?xml version="1.0"?>
<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
  <asset><unit meter="0.01"/><up_axis>Z_UP</up_axis></asset>
  <library_geometries><geometry id="g"><mesh>
    <source id="p"><float_array id="a" count="9">0 0 0 40 0 0 0 0 5</float_array>
      <technique_common><accessor source="#a" count="3" stride="3"/></technique_common></source>
    <vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
    <triangles count="1"><input semantic="VERTEX" source="#v" offset="0"/><p>0 1 2</p></triangles>
  </mesh></geometry></library_geometries>
  <library_visual_scenes><visual_scene id="s"><node id="n"><instance_geometry url="#g"/></node></visual_scene></library_visual_scenes>
  <scene><instance_visual_scene url="#s"/></scene>
</COLLADA>`;

function loader(text = LOADER, withLook = true) {
  const folder = join(scratchFolder(), "loader");
  for (const name of ["urdf", "meshes"]) mkdirSync(join(folder, name), { recursive: true });
  writeFileSync(join(folder, "meshes/arm.stl"), binaryStl(box(400, 40, 40)));
  if (withLook) writeFileSync(join(folder, "meshes/arm.dae"), TRIANGLE);
  writeFileSync(join(folder, "urdf/loader.urdf"), text);
  return join(folder, "urdf/loader.urdf");
}

describe("a URDF file", () => {
  it("gives the position that trigonometry does, with prismatic, mimic and fixed joints", async () => {
    const { status, stdout } = await cellwright("robot", loader(), "--joints", "-250,30", "--json");
    const { joints, position, rpy, warnings } = JSON.parse(stdout);
    expect([status, joints.map(({ name }) => name), rpy, warnings]).toEqual([0, ["rail", "lift"], [0, 0, 0], []]);
    expect(position).toEqual([expect.closeTo(400 * Math.cos(Math.PI / 6), 3), -250, 600]);
  });

  it("is drawn from its visual meshes, or with a warning from its collision meshes", () => {
    const cornersOf = ({ chain }) => [
      ...new Float32Array(new Uint8Array(Buffer.from(chain.links[2].surfaces[0].corners, "base64")).buffer),
    ];
    const whole = readUrdf(loader());
    expect(cornersOf(whole)).toEqual([0, 0, 0, 0.4, 0, 0, 0, 0, 0.05].map((value) => expect.closeTo(value, 6)));
    expect(whole.chain.links[1].surfaces[0].colour).toBe("#0000ff");
    const bare = readUrdf(loader(LOADER, false));
    expect(bare.warnings).toEqual([
      expect.stringMatching(/arm\.dae was not found, so its collision geometry is drawn/),
    ]);
    expect(cornersOf(bare)).toHaveLength(12 * 9);
  });

  it.each([
    ["</robot>", "", /loader\.urdf:\d+: this is not valid XML/],
    [
      '<link name="floor"/>',
      '<xacro:include filename="x"/>',
      /:4: this is xacro.*xacro robot\.urdf\.xacro > robot\.urdf/,
    ],
    ['"0 0 0.5"', '"0 0 0,5"', /:14: xyz="0 0 0,5" should be 3 numbers/],
    [
      '<child link="arm"/>',
      '<child link="amr"/>',
      /:17: the joint "lift" has the child "amr", and there is no such link/,
    ],
    ['joint="lift"', 'joint="level"', /"level" mimics itself/],
    ['type="revolute"', 'type="planar"', /"lift" is planar/],
    ['<parent link="floor"/>', '<parent link="wrist"/>', /is in a loop/],
    [
      '<link name="finger"/>',
      '<link name="finger"/><link name="stray"/>',
      /no joint connects the links floor and stray/,
    ],
  ])("with %s changed to %s is refused by line and cause", (from, to, message) => {
    expect(() => readUrdf(loader(LOADER.replace(from, to)))).toThrow(message);
  });
});

describeWithData("the published robots", () => {
  const files = {
    ur5e: dataPath("robots/ur_description/urdf/ur5e.urdf"),
    irb2400: dataPath("robots/abb_irb2400_support/urdf/irb2400.urdf"),
    irb5400: dataPath("robots/abb_irb5400_support/urdf/irb5400.urdf"),
  };

  it("the UR5e agrees with the built-in model to 0.1 mm, its base turned half a turn", () => {
    const read = new Kinematics(robotOf(files.ur5e), poseAt([0, 0, 0], [0, 0, Math.PI]), poseAt([0.1, 0.1, 0.1]));
    const builtIn = new Kinematics(createRobot({ model: "ur5e" }), undefined, poseAt([0.1, 0.1, 0.1]));
    const random = seededRange(1);
    for (let i = 0; i < 200; i++) {
      const joints = anywhere(builtIn.robot, random);
      expect(gap(read.forward(joints), builtIn.forward(joints))).toBeLessThan(1e-4);
    }
  });

  it.each(Object.keys(files))("inverse kinematics solves random poses of the %s to 0.01 mm", (name) => {
    const robot = robotOf(files[name]);
    const kinematics = new Kinematics(robot, undefined, poseAt([0.1, 0.1, 0.1]));
    const random = seededRange(2);
    const solved = Array.from({ length: 200 }, () => {
      const pose = kinematics.forward(anywhere(robot, random));
      const [joints] = robot.inverse(new Matrix4().copy(kinematics.flange), [0, 0, 0, 0, 0.5, 0]);
      return joints && kinematics.beyondLimit(joints) < 0 && gap(kinematics.forward(joints), pose) < 1e-5;
    });
    expect(solved.filter(Boolean).length).toBeGreaterThanOrEqual(199);
  });

  it("a link's solids enclose every corner and middle of its mesh's triangles", () => {
    const { corners } = readMesh(
      readFileSync(dataPath("robots/abb_irb5400_support/meshes/irb5400/collision/link_4.stl")),
    );
    const solids = enclose(corners).map((solid) => Collider.of(solid));
    const probe = new Collider({ type: "box", size: [0, 0, 0] });
    expect(solids.length).toBeGreaterThan(1);
    for (let t = 0; t < corners.length; t += 9) {
      const points = [0, 3, 6].map((k) => corners.slice(t + k, t + k + 3));
      for (const point of [...points, [0, 1, 2].map((k) => (points[0][k] + points[1][k] + points[2][k]) / 3)]) {
        probe.place(toMatrix(poseAt(point)));
        expect(Math.min(...solids.map((solid) => distance(probe, solid)))).toBeLessThan(1e-5);
      }
    }
  });

  it("the UR5e's file can take the built-in model's place in cells/gearbox", { tags: ["long"] }, async () => {
    const cell = editedCell(GEARBOX, {
      "cell.yaml": [
        [/^links:[\s\S]*/m, ""],
        [
          /model: ur5e(\s+base: { frame: left-side), rpy: \[0, 0, 90\]/,
          `model: urdf\n    urdf: ${JSON.stringify(files.ur5e)}$1, rpy: [0, 0, -90]`,
        ],
      ],
    });
    const { status, stdout } = await cellwright("dry-run", cell, "--count", "2", "--time-limit", "0.5", "--json");
    expect({ status, ...JSON.parse(stdout || "{}") }).toMatchObject({
      status: 0,
      completed: 2,
      collisions: [],
      nearMisses: [],
    });
  });
});
