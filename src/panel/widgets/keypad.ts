// A field for a whole number, with keys large enough for a glove. A real keyboard works too.
import { button, element } from "../dom.ts";
import { icon } from "./icons.ts";

const MOST_DIGITS = 8;

export class Keypad {
  readonly element: HTMLElement;
  readonly input = element("input");

  constructor(name: string) {
    const { input } = this;
    // The keys below stand in for a tablet's own keyboard, which would cover half the panel.
    Object.assign(input, { inputMode: "none", maxLength: MOST_DIGITS, required: true, autocomplete: "off" });
    const type = (text: string): void => {
      input.value = text.slice(0, MOST_DIGITS);
    };
    const digit = (face: string): HTMLElement => button(face, () => type(input.value + face));
    const keys = [
      ...[..."123456789"].map(digit),
      button("C", () => type(""), "quiet", "Clear the number"),
      digit("0"),
      button(icon("erase"), () => type(input.value.slice(0, -1)), "quiet", "Erase a digit"),
    ];
    for (const key of keys) key.tabIndex = -1;
    input.pattern = "[0-9]+";
    input.title = "A whole number";
    this.element = element("div", "keypad", element("label", "field", name, input), ...keys);
  }

  get value(): number {
    return Number(this.input.value);
  }
}
