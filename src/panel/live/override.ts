// The speed override, in steps that a finger cannot overshoot.
import { button, card, element, setText } from "../dom.ts";
import type { Desk } from "./desk.ts";

const STEPS = [5, 10, 25, 50, 75, 100];

export class OverrideCard {
  readonly element: HTMLElement;
  private readonly value = element("output");
  private readonly slower = button("−", () => this.step(STEPS.findLast((step) => step < this.percent)), "", "Slower");
  private readonly faster = button("+", () => this.step(STEPS.find((step) => step > this.percent)), "", "Faster");
  private readonly desk: Desk;
  private percent = 100;

  constructor(desk: Desk) {
    this.desk = desk;
    this.element = card("Arm speed", "override", [desk.controls("stepper", this.slower, this.value, this.faster)]);
    this.element.hidden = true;
  }

  show(percent: number): void {
    this.percent = percent;
    this.element.hidden = false;
    setText(this.value, `${percent} %`);
    this.value.classList.toggle("reduced", percent < 100);
    this.slower.disabled = percent <= STEPS[0];
    this.faster.disabled = percent >= 100;
  }

  private step(percent: number | undefined): void {
    if (percent) void this.desk.act({ type: "override", percent });
  }
}
