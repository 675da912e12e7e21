// Turns what the pendant's buttons ask for into activities of the cell, against the model as it is being edited.
import { Vector3 } from "three";
import { type Arm, atSlots } from "../../model/cell.ts";
import { compose, IDENTITY, invert, type Pose, placeSolids } from "../../model/geometry.ts";
import { ArmBody, type Load } from "../../motion/arm-body.ts";
import { loadOf } from "../../program/reach.ts";
import type { Preview } from "../api.ts";
import { armNamed, frameNamed, type Model } from "../model.ts";
import type { TeachPlant } from "../ports.ts";
import { refuse } from "../refused.ts";
import type { HoldAction } from "../requests.ts";
import { Guard } from "./guard.ts";
import { Manual } from "./manual.ts";
import { axisPath, jointPath, type Path, UNREACHABLE, wayToJoints, wayToPose } from "./paths.ts";
import type { Activity } from "./rig.ts";
import type { Stepper } from "./stepper.ts";

/** In metres. Fingers that close nearer than this to a seat are taken to hold what belongs there. */
const GRIP_RANGE = 0.1;

export class Jogger {
  readonly manual: Manual;
  stepper?: Stepper;
  /** What each gripper is reckoned to hold. No device can say. */
  readonly loads = new Map<string, Load>();
  private readonly plant: TeachPlant;
  private readonly model: () => Model;
  /** A move waits for them, so that it is checked with what they come to hold. */
  private fingers = Promise.resolve();

  constructor(plant: TeachPlant, model: () => Model) {
    this.plant = plant;
    this.model = model;
    this.manual = new Manual(plant);
  }

  /** Resolves when it is over, however it ends. */
  hold(id: number, action: HoldAction): Promise<void> {
    return this.manual.begin(id, () => this.activityFor(action));
  }

  async gripper(arm: string, close: boolean): Promise<void> {
    this.manual.checkEnabled();
    this.manual.checkAtRest();
    const stroke = this.stroke(arm, close);
    this.fingers = stroke.catch(() => {});
    await stroke;
  }

  private async stroke(arm: string, close: boolean): Promise<void> {
    const { manual } = this;
    const { devices, timing, equipment } = manual.rig;
    const gripper = devices.grippers.get(arm) ?? refuse(`${arm} has no gripper.`);
    equipment.forget();
    await (close ? gripper.close() : gripper.open());
    const over = new AbortController();
    await timing.answer(gripper.settled(over.signal), over.signal).finally(() => over.abort());
    await this.noteGrip(arm, close);
  }

  async output(name: string, value: boolean): Promise<void> {
    this.manual.checkEnabled();
    const { signals, devices } = this.plant;
    if (!signals.outputs.includes(name)) refuse(`"${name}" is not an output that can be set by hand.`);
    await devices.signals.write?.(name, value);
  }

  /** Whether the arm could stand there. Nothing moves. */
  preview(name: string, pose: Pose): Preview {
    const { cell } = this.model();
    const arm = armNamed(cell, name);
    const standing = this.plant.frame().arms.map(({ joints }) => joints);
    const guard = this.guardAmong(arm, standing, false);
    const joints = guard.body.kinematics.inverse(pose, standing[cell.arms.indexOf(arm)]);
    return typeof joints === "string" ? { problem: UNREACHABLE[joints] } : { joints, problem: guard.hit([joints]) };
  }

  private async activityFor(action: HoldAction): Promise<Activity> {
    await this.fingers;
    const { cell } = this.model();
    const { rig } = this.manual;
    if (action.type === "spray") {
      const { tool } = armNamed(cell, action.arm);
      return rig.spray(action.arm, tool.type === "spray-gun" ? tool.extraction : undefined);
    }
    const pace = { share: action.speed / 100, creep: false, clockSpeed: this.plant.clock.speed ?? 1 };
    if (action.type === "operation") {
      const stepper = this.stepper ?? refuse("Begin to step through the plan first.");
      const [guard, noteGrip] = [this.guard.bind(this), this.noteGrip.bind(this)];
      return stepper.operation({ rig, pace, guard, noteGrip, clearance: cell.clearance });
    }
    // The guard knows a machine's head only at rest.
    for (const [name, machine] of rig.devices.machines) {
      if ((await machine.read()).state === "busy") refuse(`"${name}" is in a cycle. Let it finish.`);
    }
    const [guard, from] = [await this.guard(action.arm, false), await rig.standing(action.arm)];
    const { kinematics, arm } = guard.body;
    const byHand = action.type === "joint" || action.type === "axis";
    const creep = byHand && action.unchecked;
    const touching = !creep && guard.hit([from]);
    if (touching) refuse(`${touching.replace("would hit", "is against")} Turn the collision check off to creep clear.`);
    if (action.type === "home") return rig.follow(guard, wayToJoints(guard, from, arm.home, cell.clearance), pace);
    if (action.type === "pose")
      return rig.follow(guard, wayToPose(guard, from, action.pose, action.via, cell.clearance), pace);
    const path: Path =
      action.type === "joint"
        ? jointPath(kinematics, from, action.joint, action.sign, action.step)
        : axisPath(kinematics, from, action.frame === undefined ? undefined : frameNamed(cell, action.frame), action);
    // A step is made whole or not at all.
    const refusal = action.step !== undefined && (path.limit ?? (!creep && guard.hit(path.points)));
    return refusal ? refuse(refusal) : rig.follow(guard, [path], { ...pace, creep });
  }

  private async guard(name: string, armsOnly: boolean): Promise<Guard> {
    const { cell } = this.model();
    const joints = await Promise.all(cell.arms.map((arm) => this.manual.rig.jointsOf(arm.name)));
    return this.guardAmong(armNamed(cell, name), joints, armsOnly);
  }

  private guardAmong(arm: Arm, joints: number[][], armsOnly: boolean): Guard {
    const { cell, scene } = this.model();
    const items = this.plant
      .frame()
      .items.filter(({ carrier }) => !carrier)
      .map(({ kind, pose }) => ({ name: kind, solids: placeSolids(pose, scene.kinds[kind] ?? []) }));
    return new Guard({ cell, joints, loads: this.loads, items }, arm, armsOnly);
  }

  private async noteGrip(name: string, closed: boolean): Promise<void> {
    const { rig } = this.manual;
    const { state } = (await rig.devices.grippers.get(name)?.read()) ?? {};
    if (!closed) return void this.loads.delete(name);
    if (state !== "holding") return void this.loads.set(name, { name: "", solids: [], grip: IDENTITY, width: 0 });
    const { cell, part, layout } = this.model();
    const arm = armNamed(cell, name);
    const tool = new ArmBody(arm).kinematics.forward(await rig.jointsOf(name));
    const away = ({ pose }: { pose: Pose }): number =>
      new Vector3(...pose.position).distanceTo(new Vector3(...tool.position));
    const [nearest] = [
      ...layout.seats.flatMap(({ station, pose }) =>
        atSlots(station, pose).map((slot) => ({ item: part.body, pose: slot })),
      ),
      ...layout.trays.flatMap(({ tray, component }) =>
        atSlots(tray, tray.pose).map((pose) => ({ item: component, pose })),
      ),
    ].sort((a, b) => away(a) - away(b));
    const item =
      nearest && away(nearest) < GRIP_RANGE
        ? { ...nearest.item, grip: compose(invert(nearest.pose), tool) }
        : part.body;
    const load = loadOf(arm.tool, item);
    this.loads.set(name, "cause" in load ? { ...item, width: 0 } : load);
  }
}
