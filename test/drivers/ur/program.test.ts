// The resident program's logic, translated line by line into JavaScript. This is no test of a UR's interpreter.
import { describe, expect, it } from "vitest";
import { encodePages } from "../../../drivers/ur/pages.ts";
import { RESIDENT_PROGRAM } from "../../../drivers/ur/program.ts";
import { decodeStatus, HOST, PROGRAM_VERSION, RESULT, STATUS } from "../../../drivers/ur/registers.ts";
import { type Controller, CYCLE, Resident } from "../../../sim/emulators/ur/resident.ts";
import { endOf, jointDistance, jointsAt, startOf, type Trajectory, timePath } from "../../../src/motion/trajectory.ts";
import { armCell } from "../../contracts/arm-rigs.ts";

const { swing, straight, strayed, model } = armCell("ur");
const CALLS = "read_port_register write_port_register get_actual_joint_positions get_steptime servoj stopj sync".split(
  " ",
);
const CODE = RESIDENT_PROGRAM.replace(/#.*/g, "");

const javascript = CODE.replace(/def (.*):/g, "function $1 {")
  .replace(/\b(if|while) (.*):/g, "$1 ($2) {")
  .replace(/elif (.*):/g, "} else if ($1) {")
  .replace(/else:/g, "} else {")
  .replace(/\b(end|global|local|and|or|not|True|False)\b/g, (word) => {
    const words = {
      end: "}",
      global: "var",
      local: "let",
      and: "&&",
      or: "||",
      not: "!",
      True: "true",
      False: "false",
    };
    return words[word as keyof typeof words];
  });

const OVER = Symbol("over");
/** Each runs until `cycle`, which is called after every control cycle, throws. */
const PROGRAMS = {
  script(robot: Controller, cycle: () => void) {
    const write = (address: number, value: number) => {
      if (!Number.isInteger(value) || address < 128 || address >= HOST.heartbeat) throw new Error("a bad write");
      robot.ports[address] = value;
    };
    const servoj = (joints: number[]) => {
      robot.joints = [...joints];
      cycle();
    };
    const calls = [
      (at: number) => robot.ports[at],
      write,
      () => [...robot.joints],
      () => CYCLE,
      servoj,
      () => {},
      cycle,
    ];
    new Function(...CALLS, `"use strict";${javascript}`)(...calls);
  },
  model(robot: Controller, cycle: () => void) {
    for (const _ of new Resident(robot).run()) cycle();
  },
};

interface Scene {
  standing?: number[];
  /** At each cycle of the move: may write registers, and returns false to withhold the heartbeat. */
  meanwhile?(time: number, ports: Int16Array): boolean | undefined;
}

function play(program: keyof typeof PROGRAMS, move: Trajectory, { standing = startOf(move), meanwhile }: Scene = {}) {
  const robot = { ports: new Int16Array(256), joints: standing, speed: 1 };
  const { ports } = robot;
  const pages = encodePages(move, 14) as number[][];
  // Left by an earlier host: a whole move, which must not be carried out.
  ports.set([500, 41, ...pages[0]], HOST.watchdog);
  const trail: number[][] = [];
  const cycle = () => {
    const begun = pages.length === 0 && ports[STATUS.accepted] === ports[HOST.sequence];
    if (begun) trail.push(robot.joints);
    else if (robot.joints !== standing) throw new Error("it moved unasked");
    if (!begun || meanwhile?.(trail.length * CYCLE, ports) !== false) ports[HOST.heartbeat]++;
    if (ports[STATUS.version] !== PROGRAM_VERSION || ports[STATUS.done] !== ports[HOST.sequence]) return;
    if (pages.length === 0) throw OVER;
    ports.set(pages.shift() as number[], HOST.stop);
    ports[HOST.sequence]++;
  };
  try {
    PROGRAMS[program](robot, cycle);
  } catch (error) {
    if (error !== OVER) throw error;
  }
  return { trail, end: robot.joints, ...decodeStatus([...ports.subarray(STATUS.version, HOST.heartbeat)]) };
}

const long = straight([0.25, -0.55, -0.2]);
const corner = timePath("joint", [model.home, endOf(long), endOf(swing)], 0.3, 1);

describe("the resident program", () => {
  it("calls only its own functions and the documented ones", () => {
    const own = [...CODE.matchAll(/def (\w+)/g)].map(([, name]) => name);
    const called = new Set([...CODE.matchAll(/(\w+)\(/g)].map(([, name]) => name));
    expect([...called].filter((name) => !own.includes(name)).sort()).toEqual(CALLS.toSorted());
  });

  it("is sent a joint move or a short straight one in a single page, and a long one in a few", () => {
    const pages = [swing, straight([0, 0, -0.08]), long].map((move) => encodePages(move, 14) as number[][]);
    expect(long.points.length).toBeGreaterThan(150);
    expect(pages.map(({ length }) => length)).toEqual([1, 1, expect.toSatisfy((count) => count > 1 && count < 8)]);
    for (const page of pages.flat()) {
      expect(HOST.stop + page.length).toBeLessThanOrEqual(256);
      expect(page.every((value) => Number.isInteger(value) && Math.abs(value) < 32768)).toBe(true);
    }
    const zigzag = Array.from({ length: 400 }, (_, i) => model.home.map((q) => q + (i % 2) * 0.01));
    expect(encodePages(timePath("linear", zigzag, 0.1, 1), 14)).toBeUndefined();
  });
});

describe.each(["script", "model"] as const)("the resident program's %s", (program) => {
  it("keeps to a trajectory's path and to its timing, and publishes where it ends", () => {
    const resumed = timePath(long.kind, long.points, long.rate, long.acceleration, 0.377);
    for (const move of [swing, long, resumed, corner]) {
      const { trail, result, joints } = play(program, move);
      expect(result).toBe(RESULT.arrived);
      expect(Math.max(...trail.map((q, i) => jointDistance(q, jointsAt(move, (i + 1) * CYCLE))))).toBeLessThan(2e-4);
      expect(jointDistance(joints, endOf(move))).toBeLessThan(2e-5);
    }
  });

  it("brakes along the path: harder for a fast stop, and by itself when the host falls silent", () => {
    const stop = (sign: number) => (time: number, ports: Int16Array) => {
      if (time > 0.9) ports[HOST.stop] = sign * ports[HOST.sequence];
      return true;
    };
    const runs = [stop(1), stop(-1), (time: number) => time < 0.4].map((meanwhile) =>
      play(program, long, { meanwhile }),
    );
    expect(runs.map(({ result }) => result)).toEqual([RESULT.stopped, RESULT.stopped, RESULT.hostLost]);
    const seconds = runs.map(({ trail }) => (trail.length - 6) * CYCLE - 0.9);
    const ramp = long.rate / long.acceleration;
    for (const [i, share] of [1, 1 / 3, 1].entries()) expect(Math.abs(seconds[i] - share * ramp)).toBeLessThan(0.01);
    for (const { trail } of runs) expect(strayed(long, trail)).toBeLessThan(0.15);
  });

  it("eases out a small offset from the start, and refuses a large one", () => {
    const standing = (by: number) => model.home.map((q) => q + by);
    const near = play(program, swing, { standing: standing(0.004) });
    expect(jointDistance(near.trail[0], standing(0.004))).toBeLessThan(1e-4);
    expect(jointDistance(near.end, endOf(swing))).toBeLessThan(2e-5);
    expect(play(program, swing, { standing: standing(0.006) })).toMatchObject({
      result: RESULT.offPath,
      end: standing(0.006),
    });
  });
});
