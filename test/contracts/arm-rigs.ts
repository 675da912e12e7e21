// One arm alone in a cell, on its driver and emulator, with a record of everywhere that it has really been.
import type { TestContext } from "vitest";
import type { ArmMechanism } from "../../sim/world/arm.ts";
import type { Arm } from "../../src/control/ports.ts";
import type { Arm as ArmModel, Cell } from "../../src/model/cell.ts";
import { poseAt, type Vec3 } from "../../src/model/geometry.ts";
import { Kinematics } from "../../src/motion/kinematics.ts";
import { jointMove, linearMove } from "../../src/motion/moves.ts";
import { createRobot } from "../../src/motion/robots/index.ts";
import { jointDistance, remainder, startOf, type Trajectory } from "../../src/motion/trajectory.ts";
import { eventually, gearbox, pause, type WireOptions, wire } from "../support/wire.ts";

export const degrees = (...angles: number[]) => angles.map((angle) => (angle * Math.PI) / 180);

const motion = { speed: 0.6, linearSpeed: 0.25, linearAcceleration: 1.2 };
const FAMILIES = {
  ar4: { robot: { model: "ar4-mk3" }, home: degrees(0, 10, 10, 0, 50, 0), away: degrees(60, 35, -15, 20, 70, -45) },
  ur: {
    robot: { model: "ur5e" },
    home: degrees(0, -100, 95, -85, -90, 0),
    away: degrees(-170, -70, 60, -80, -80, 300),
  },
  grbl: { robot: { model: "gantry", travel: [1.6, 0.6, 0.3] }, home: [1.5, 0.5, 0.25], away: [0.1, 0.2, 0.05] },
} satisfies Record<string, { robot: ArmModel["robot"]; home: number[]; away: number[] }>;
export type Family = keyof typeof FAMILIES;

export const ORIGIN = [-1602, -602, -302];

export function armCell(family: Family, changes: Partial<ArmModel> = {}) {
  const { robot, home, away } = FAMILIES[family];
  const { cell } = gearbox();
  const tool = { ...cell.arms[0].tool, length: 0.1 };
  const model: ArmModel = { name: "arm", robot, base: poseAt([0, 0, 1]), tool, home, motion, ...changes };
  const kinematics = new Kinematics(createRobot(model.robot), model.base, poseAt([0, 0, tool.length]));
  const toolAt = (joints: readonly number[]) => kinematics.forward(joints).position;
  const distance = (a: Vec3, b: Vec3) => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
  const nearest = (path: Trajectory, joints: number[]) => startOf(remainder(path, joints, Infinity) as Trajectory);
  return {
    cell: { ...cell, arms: [model], stations: [], conveyors: [], sensors: [], obstacles: [] } as Cell,
    model,
    kinematics,
    /** A joint move that takes a few seconds. */
    swing: jointMove(kinematics.robot, model.motion, model.home, away),
    straight(by: Vec3, from = model.home) {
      const { position, quaternion } = kinematics.forward(from);
      const to = { position: position.map((value, axis) => value + by[axis]) as Vec3, quaternion };
      const move = linearMove(kinematics, model.motion, from, to);
      if (typeof move === "string") throw new Error(move);
      return move;
    },
    /** The farthest that the tool was from where the nearest point of the path has it, in millimetres. */
    strayed: (path: Trajectory, trail: number[][]) =>
      1000 * Math.max(...trail.map((joints) => distance(toolAt(joints), toolAt(nearest(path, joints))))),
  };
}

export interface RigOptions extends Pick<WireOptions, "speed" | "pty" | "virtual"> {
  settings?: object;
  model?: Partial<ArmModel>;
}

/** Nothing is connected yet. It is in virtual time unless told otherwise, so its tests cannot be concurrent. */
export async function armRig<Emulator>(context: TestContext, family: Family, options: RigOptions = {}) {
  const { speed = 1, pty, virtual = true } = options;
  const layout = armCell(family, options.model);
  const own = { ar4: { homeSpeed: 60 }, ur: {}, grbl: { origin: ORIGIN } }[family];
  const rig = await wire(context, {
    ...{ cell: layout.cell, speed, pty, virtual },
    links: { port: { type: family === "ur" ? "modbus-tcp" : "serial" } },
    devices: { arm: { driver: family, link: "port", ...own, ...options.settings } },
  });
  const mechanism = rig.world.arms.get("arm") as ArmMechanism;
  const trail: number[][] = [];
  rig.host.emulators.set("trail", {
    step() {
      if (String(trail.at(-1)) !== String(mechanism.joints)) trail.push([...mechanism.joints]);
    },
    restart() {},
  });
  const actual = () => {
    rig.host.sync();
    return [...mechanism.joints];
  };
  /** Whether it stands still for half a second of the cell's time. */
  const still = async () => {
    const before = actual();
    await pause(0.5 / speed);
    return jointDistance(before, actual()) === 0;
  };
  return {
    ...rig,
    ...layout,
    ...{ trail, actual, still, mechanism },
    device: rig.devices.arm,
    arm: rig.devices.arm.arm as Arm,
    emulator: rig.emulators.arm as Emulator,
    server: rig.servers.port,
    codes: () => rig.faults.map(({ code }) => code),
    /** All that the driver has sent, as text. */
    said: () => Buffer.from(rig.sent.join("").replaceAll(" ", ""), "hex").toString("latin1"),
    /** Resolves once the arm is that share of the way along a move. */
    passes: (path: Trajectory, share: number) =>
      eventually(() => (remainder(path, actual(), Infinity)?.from ?? 0) >= share),
  };
}

/** Connected, homed, and standing at `home`. */
export async function readyArm<Emulator>(context: TestContext, family: Family, options: RigOptions = {}) {
  const rig = await armRig<Emulator>(context, family, options);
  // Beside its switches, an AR4 homes in a quarter of the time.
  for (const axis of (rig.emulator as { axes?: [] }).axes ?? []) nearSwitch(axis);
  await rig.start();
  rig.trail.length = 0;
  return rig;
}

export function nearSwitch(axis: { angle: number; switchAt: number; towardSwitch: number }) {
  axis.angle = axis.switchAt - axis.towardSwitch;
}
