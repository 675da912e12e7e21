// The jog pad: a pair of buttons and keys for each joint or axis, and the tool's own buttons.
import { Euler, MathUtils, Quaternion } from "three";
import { isSliding } from "../../model/cell.ts";
import { compose, IDENTITY, invert } from "../../model/geometry.ts";
import type { SentHold } from "../../teach/requests.ts";
import { button, card, element, setText } from "../dom.ts";
import { oneOf, refill, select, toggle } from "./fields.ts";
import type { Pendant } from "./pendant.ts";

type Axes = "joint" | "world" | "frame" | "tool";

const AXES: [Axes, string][] = [
  ["joint", "Joint"],
  ["world", "World"],
  ["frame", "Frame"],
  ["tool", "Tool"],
];
const STEPS: [number | undefined, string][] = [
  [undefined, "Hold"],
  [0.1, "0.1"],
  [1, "1"],
  [10, "10"],
  [50, "50"],
];
const SPEEDS = ["100", "50", "25", "10", "2"].map((speed): [string, string] => [speed, `Speed ${speed} %`]);
const NAMES = ["X", "Y", "Z", "Rx", "Ry", "Rz"];
/** By their place on the keyboard: two rows, with a column for each axis. */
const KEYS = { plus: "QWERTYUI", minus: "ASDFGHJK" };

export class JogPad {
  readonly element: HTMLElement;
  private readonly pendant: Pendant;
  private readonly columns = element("div", "axes");
  private readonly frames = element("span", "frames");
  private readonly tool = element("div", "actions");
  private readouts: HTMLElement[] = [];
  private axes: Axes = "world";
  private frame = "";
  private step?: number;
  private unchecked = false;

  constructor(pendant: Pendant, onArm: () => void) {
    this.pendant = pendant;
    const { arms } = pendant.draft.scene.cell;
    const arm = select(
      "Arm",
      arms.map(({ name }, i) => [String(i), name]),
      0,
      (index) => {
        pendant.armIndex = Number(index);
        onArm();
      },
    );
    arm.hidden = arms.length === 1;
    const axes = oneOf("Axes", AXES, this.axes, (chosen) => {
      this.axes = chosen;
      this.show();
    });
    const steps = oneOf("Step, in mm or degrees", STEPS, this.step, (chosen) => {
      this.step = chosen;
    });
    const speed = select("Speed", SPEEDS, 100, (chosen) => {
      pendant.speed = Number(chosen);
    });
    const creep = toggle("Collision check off", false, (down) => {
      this.unchecked = down;
    });
    creep.classList.add("risky");
    const settings = [
      element("div", "actions", arm, axes, this.frames),
      element("div", "actions", element("span", "aside", "Step"), steps),
    ];
    this.element = card(
      "Jog",
      "jog",
      settings,
      this.columns,
      element("footer", "", this.tool, element("div", "actions", creep, speed)),
    );
    this.listen();
  }

  show(): void {
    const { pendant, axes } = this;
    const { arm, link, draft } = pendant;
    const frames = Object.keys(draft.scene.cell.frames);
    if (!frames.includes(this.frame)) [this.frame] = frames;
    this.frames.hidden = axes !== "frame";
    refill(this.frames, frames, () => [
      select("Frame to jog in", frames, this.frame, (chosen) => {
        this.frame = chosen;
        this.showLive();
      }),
    ]);
    refill(this.columns, [arm.name, axes === "joint"], () => {
      const names =
        axes === "joint" ? arm.home.map((_, j) => `J${j + 1}`) : NAMES.slice(0, arm.home.length > 3 ? 6 : 3);
      this.readouts = names.map(() => element("output"));
      return names.map((name, i) => this.column(name, i));
    });
    refill(this.tool, arm.name, () => [
      pendant.holdButton("Hold for home", () => ({ type: "home", arm: arm.name, speed: pendant.speed })),
      ...(arm.tool.type === "spray-gun"
        ? [pendant.holdButton("Hold to spray", () => ({ type: "spray", arm: arm.name }))]
        : [false, true].map((close) =>
            button(close ? "Grip" : "Let go", () => link.send({ type: "gripper", arm: arm.name, close })),
          )),
    ]);
    this.showLive();
  }

  showLive(): void {
    const { pendant, axes, frame } = this;
    const now = pendant.live?.arms[pendant.armIndex];
    if (!now) return;
    const base = axes === "frame" ? pendant.draft.scene.cell.frames[frame] : IDENTITY;
    const { position, quaternion } = compose(invert(base), now.tool);
    const { x, y, z } = new Euler().setFromQuaternion(new Quaternion(...quaternion), "ZYX");
    const values =
      axes === "joint" ? now.joints : [...position.map((v) => v * 1000), ...[x, y, z].map(MathUtils.radToDeg)];
    for (const [i, readout] of this.readouts.entries()) {
      const slides = axes === "joint" ? isSliding(pendant.arm.robot, i) : i < 3;
      const figure = values[i].toFixed(1).replace(/^-0\.0$/, "0.0");
      setText(readout, slides ? `${figure} mm` : `${axes === "joint" ? figure : figure.replace("-180.0", "180.0")}°`);
    }
    for (const key of this.columns.querySelectorAll("button"))
      key.ariaDisabled = String(pendant.link.held?.step === true);
  }

  private column(name: string, index: number): HTMLElement {
    const key = (sign: 1 | -1): HTMLElement => {
      const [face, letter] = sign > 0 ? ["+", KEYS.plus[index]] : ["−", KEYS.minus[index]];
      const made = this.pendant.holdButton(face, () => this.action(index, sign), "", `${name} ${face}`);
      made.append(element("kbd", "", letter ?? ""));
      return made;
    };
    this.readouts[index].ariaLabel = name;
    return element("div", "", element("p", "", element("b", "", name), this.readouts[index]), key(-1), key(1));
  }

  private action(index: number, sign: 1 | -1): SentHold {
    const { pendant, axes, step, unchecked } = this;
    const common = { arm: pendant.arm.name, speed: pendant.speed, sign, step, unchecked };
    if (axes === "joint") return { type: "joint", joint: index, ...common };
    return {
      type: "axis",
      axis: index,
      frame: { world: "world", frame: this.frame, tool: undefined }[axes],
      ...common,
    };
  }

  private listen(): void {
    let end: (() => void) | undefined;
    addEventListener("keydown", ({ code, target, repeat, ctrlKey, metaKey, altKey }) => {
      if (repeat) return;
      // Some systems send no keyup for a letter while a modifier is down.
      end?.();
      const typing = target instanceof Element && target.closest("input, select, textarea, .veil");
      if (typing || ctrlKey || metaKey || altKey || !/^Key.$/.test(code)) return;
      const [plus, minus] = [KEYS.plus, KEYS.minus].map((row) => row.slice(0, this.readouts.length).indexOf(code[3]));
      if (Math.max(plus, minus) < 0) return;
      this.pendant.warn();
      end = this.pendant.link.hold(this.action(Math.max(plus, minus), plus < 0 ? -1 : 1));
    });
    addEventListener("keyup", () => end?.());
  }
}
