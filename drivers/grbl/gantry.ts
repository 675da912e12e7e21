// A gantry on a Grbl controller, behind the Arm port, with a gun and a valve gripper on the controller's outputs.
import type { Arm, ArmReading, Gun } from "../../src/control/ports.ts";
import type { Arm as ArmModel } from "../../src/model/cell.ts";
import { jointMove } from "../../src/motion/moves.ts";
import { createRobot } from "../../src/motion/robots/index.ts";
import { jointDistance, type Trajectory } from "../../src/motion/trajectory.ts";
import { armNamed, checkStart } from "../common/arm.ts";
import { Latch } from "../common/latch.ts";
import type { Device, DriverContext, Readings } from "../driver.ts";
import { Controller } from "./controller.ts";
import { mismatches, moveLines, toJoints } from "./machine.ts";
import type { GrblSettings } from "./settings.ts";
import { Tools } from "./tools.ts";

/** The share of the arm's speed at which it goes from its switches to `home`. */
const CREEP = 0.25;

export class Gantry implements Arm, Device {
  readonly arm = this;
  /** In metres: over two steps of a coarse belt drive. */
  readonly tolerance = 0.0005;
  readonly gun?: Gun;
  readonly gripper?: Tools["gripper"];
  private readonly model: ArmModel;
  private readonly settings: GrblSettings;
  private readonly speed: number;
  private readonly latch: Latch;
  private readonly controller: Controller;
  private readonly tools: Tools;
  /** Homed, and not yet taken to `home`. */
  private astray = false;

  constructor(settings: GrblSettings, context: DriverContext) {
    this.model = armNamed(context.cell, context.name);
    this.settings = settings;
    this.speed = context.speed;
    this.latch = new Latch(context);
    this.controller = new Controller(settings, this.latch, context, {
      braking: () => this.tools.braking(),
      wasReset: () => this.tools.restore(),
    });
    this.tools = new Tools(settings, this.model.tool, this.controller, this.latch, context);
    this.gun = this.tools.gun;
    this.gripper = this.tools.gripper;
  }

  async probe(): Promise<Readings> {
    const { controller } = this;
    const { session } = controller;
    if (!(await controller.open())) throw this.latch.linkLost("it sends no status reports");
    const joints = this.joints().map((q) => Number((q * 1000).toFixed(3)));
    const readings = { state: session.state, joints, outputs: [...session.outputs].join(", ") || "off" };
    // A line would have to wait behind whatever it is doing.
    if (controller.moving || !/^(Idle|Alarm)/.test(session.state)) return readings;
    const problems = await this.readSettings();
    return { ...readings, firmware: session.notes.get("VER") ?? "", settings: problems.join("; ") || "suit the cell" };
  }

  async connect(): Promise<void> {
    const { controller, latch } = this;
    if (controller.watching) return;
    // One that is silent after a limit alarm still answers the reset, which also ends what an earlier host left.
    await controller.open();
    await controller.abort();
    this.checkDoor();
    const problems = await this.readSettings();
    if (problems.length > 0) {
      const what = `has settings that do not suit the cell: ${problems.join("; ")}.`;
      throw latch.describe("wrong-settings", what, "Change the controller's settings or the cell file");
    }
    controller.watching = true;
  }

  async clear(): Promise<void> {
    const { controller } = this;
    if (!controller.watching) await this.connect();
    else if (this.latch.fault) await controller.abort();
    this.checkDoor();
    this.latch.fault = undefined;
  }

  async prepare(signal: AbortSignal): Promise<void> {
    const { controller, model } = this;
    await this.settled(signal);
    this.checkReady();
    if (!controller.homed) {
      this.astray = true;
      await controller.home(signal);
    }
    if (this.astray) {
      // Across first, while the tool is at the height of its switch.
      await this.creep([model.home[0], model.home[1], this.joints()[2]], signal);
      await this.creep(model.home, signal);
      this.astray = false;
    }
    await this.tools.prepare(signal);
  }

  async close(): Promise<void> {
    if (this.controller.watching) {
      await this.stop().catch(() => {});
      await this.controller.quiet().catch(() => {});
    }
    this.gripper?.finish();
    this.controller.close();
  }

  async move(trajectory: Trajectory): Promise<void> {
    this.checkReady();
    if (!this.controller.homed) throw this.latch.describe("not-homed", "has not been homed.", "See that it has room");
    checkStart(this.latch, this.reading(), trajectory, 2 * this.tolerance);
    await this.controller.run(moveLines(this.settings, trajectory));
  }

  /** A hold brakes at the controller's own acceleration, which is all it has: both modes are the same. */
  async stop(): Promise<void> {
    const { controller } = this;
    if (controller.session.offline) throw controller.session.offline;
    if (controller.moving) controller.abort().catch(() => {});
    else await this.gun?.close();
  }

  settled(signal: AbortSignal): Promise<void> {
    return this.controller.session.until(() => !this.controller.moving, signal);
  }

  async read(): Promise<ArmReading> {
    return this.reading();
  }

  async reset(): Promise<void> {
    if (this.latch.fault) await this.clear();
  }

  private reading(): ArmReading {
    const { session, moving } = this.controller;
    if (session.offline) throw session.offline;
    const age = (this.speed * (performance.now() - session.reportedAt)) / 1000;
    return { joints: this.joints(), age, moving, fault: this.latch.fault?.message };
  }

  private joints(): number[] {
    return toJoints(this.settings, this.controller.session.position);
  }

  private checkReady(): void {
    this.latch.check();
    if (!this.controller.watching) throw this.latch.linkLost("it has not been connected");
  }

  private checkDoor(): void {
    if (!this.controller.session.state.startsWith("Door")) return;
    throw this.latch.describe("held", "has its safety door open.", "Close it");
  }

  private async readSettings(): Promise<string[]> {
    const { session } = this.controller;
    session.values.clear();
    for (const line of ["$I", "$$"]) {
      const answer = session.send(line);
      const late = session
        .within(this.settings.timeout + 2, () => session.answered)
        .then((answered) => {
          if (!answered) session.lose(this.latch.linkLost(`it did not answer ${line}`));
        });
      await Promise.all([answer, late]);
    }
    return mismatches(this.settings, this.model, session.values, session.notes.get("OPT")?.split(",")[0] ?? "");
  }

  /** Goes slowly, by a path that nothing has checked. */
  private async creep(joints: number[], signal: AbortSignal): Promise<void> {
    const { robot, motion } = this.model;
    const slowly = { ...motion, speed: CREEP * motion.speed };
    signal.throwIfAborted();
    await this.move(jointMove(createRobot(robot), slowly, this.joints(), joints));
    await this.settled(signal).catch(async (error) => {
      await this.stop();
      throw error;
    });
    this.latch.check();
    if (jointDistance(this.joints(), joints) <= this.tolerance) return;
    throw this.latch.describe("not-at-start", "was stopped on the way to its starting point.", "Clear its way");
  }
}
