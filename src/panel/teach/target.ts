// The target of the ghost arm: dragged, snapped to a face or typed, and gone to only while its button is held.
import { Quaternion, Vector3 } from "three";
import type { Pose } from "../../model/geometry.ts";
import { FINGERTIP } from "../../model/gripper.ts";
import type { Preview } from "../../teach/api.ts";
import { element, setText } from "../dom.ts";
import { numberIn, numberInputs, oneOf, textInput, valuesOf } from "./fields.ts";
import type { Pendant } from "./pendant.ts";
import type { Hit } from "./picture.ts";

type Mode = "look" | "translate" | "rotate" | "snap";

const MODES: [Mode, string][] = [
  ["look", "Look"],
  ["translate", "Drag"],
  ["rotate", "Turn"],
  ["snap", "Snap"],
];
/** In metres and radians: the tool is there. */
const ARRIVED = { distance: 0.0008, angle: 0.005 };

export class Target {
  readonly element: HTMLElement;
  private readonly pendant: Pendant;
  private readonly inputs = numberInputs("Target", [], "X Y Z", () => this.typed());
  private readonly gap = Object.assign(textInput("Gap from the face, mm", ""), { className: "number" });
  private readonly gapLabel = element("label", "", "Gap", this.gap);
  private readonly verdict = Object.assign(element("output", "verdict"), { hidden: true, ariaLabel: "Target" });
  private mode: Mode = "look";
  private pose?: Pose;

  constructor(pendant: Pendant) {
    this.pendant = pendant;
    const go = pendant.holdButton(
      "Hold to go",
      () => {
        if (this.inputs.some((input) => input === document.activeElement)) this.typed();
        return this.pose && { type: "pose", pose: this.pose, arm: pendant.arm.name, speed: pendant.speed };
      },
      "primary",
    );
    const modes = oneOf("Pointer", MODES, this.mode, (mode) => {
      this.mode = mode;
      if (mode === "look") this.clear();
      this.show();
    });
    const place = element("div", "place", element("span", "", "Target"), ...this.inputs, this.gapLabel);
    this.element = element("div", "target", this.verdict, element("div", "", modes, place, go));
    if (!pendant.picture) return;
    pendant.picture.onDrag = (pose) => this.aim(pose);
    pendant.picture.onClick = (hit) => this.mode === "snap" && this.snap(hit);
  }

  /** Without a target of its own, it follows the tool. */
  show(): void {
    const { pendant, pose, mode } = this;
    const tool = pendant.live?.arms[pendant.armIndex].tool;
    if (!tool) return;
    const [away, turn] = pose ? apart(pose, tool) : [1, 1];
    if (away < ARRIVED.distance && turn < ARRIVED.angle && pendant.live?.manual.mode !== "moving") this.clear();
    const shown = this.pose ?? tool;
    for (const [i, input] of this.inputs.entries()) {
      if (input !== document.activeElement) input.value = input.defaultValue = (shown.position[i] * 1000).toFixed(1);
    }
    this.gapLabel.hidden = mode !== "snap";
    this.gap.placeholder = String(this.usualGap());
    pendant.picture?.showHandles(mode === "translate" || mode === "rotate" ? mode : undefined, shown);
  }

  showPreview(preview: Preview): void {
    if (!this.pose) return;
    setText(this.verdict, preview.problem ?? "In reach, and clear.");
    Object.assign(this.verdict, { hidden: false, className: `verdict ${preview.problem ? "fault" : ""}` });
    this.pendant.picture?.showGhost(this.pendant.arm, preview);
  }

  aim(pose: Pose): void {
    this.pose = pose;
    this.pendant.link.send({ type: "preview", arm: this.pendant.arm.name, pose });
    this.show();
  }

  clear(): void {
    this.pose = undefined;
    this.verdict.hidden = true;
    this.pendant.picture?.showGhost(this.pendant.arm, undefined);
  }

  private get attitude(): Pose["quaternion"] {
    return (this.pose ?? this.pendant.live?.arms[this.pendant.armIndex].tool)?.quaternion ?? [1, 0, 0, 0];
  }

  /** In mm: a gun's stand-off, or just enough for the fingertips. */
  private usualGap(): number {
    const { tool } = this.pendant.arm;
    return tool.type === "spray-gun" ? tool.profile.standoff : 1000 * FINGERTIP + 1;
  }

  private typed(): void {
    const [x, y, z] = valuesOf(this.inputs).map((value) => Number(value) / 1000);
    if (Number.isFinite(x + y + z)) this.aim({ position: [x, y, z], quaternion: this.attitude });
    else this.pendant.warn("Give the target as three numbers, in mm in the world.");
  }

  /** Square to the face, by the least turn. */
  private snap({ point, normal }: Hit): void {
    const gap = Number(numberIn(this.gap.value) ?? this.usualGap()) || 0;
    const now = new Quaternion(...this.attitude);
    const axis = new Vector3(0, 0, 1).applyQuaternion(now);
    const { x, y, z, w } = new Quaternion().setFromUnitVectors(axis, normal.clone().negate()).multiply(now);
    this.aim({
      position: point
        .clone()
        .addScaledVector(normal, gap / 1000)
        .toArray(),
      quaternion: [x, y, z, w],
    });
  }
}

function apart(a: Pose, b: Pose): [distance: number, angle: number] {
  const angle = new Quaternion(...a.quaternion).angleTo(new Quaternion(...b.quaternion));
  return [new Vector3(...a.position).distanceTo(new Vector3(...b.position)), angle];
}
