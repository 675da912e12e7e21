// The cell's signals: every input's level, and the outputs that may be set by hand.
import type { Live } from "../../../teach/api.ts";
import { button, card, element } from "../../dom.ts";
import { advice, refill } from "../fields.ts";
import type { Pendant, TeachScreen } from "../pendant.ts";

export class SignalsScreen implements TeachScreen {
  readonly name = "Signals";
  readonly icon = "devices";
  private readonly list = element("ul", "list levels");
  readonly content = [
    card(
      "Signals",
      "",
      [],
      advice("An output stays as you set it. Those of a belt, a machine or a tool are only shown."),
      this.list,
    ),
  ];
  private readonly pendant: Pendant;

  constructor(pendant: Pendant) {
    this.pendant = pendant;
  }

  show(): void {
    if (this.pendant.live) this.showLive(this.pendant.live);
  }

  showLive({ signals }: Live): void {
    const row = ({ name, output, value }: Live["signals"][number]): HTMLElement => {
      const lamp = element(
        "span",
        `lamp ${value === undefined ? "warning" : value ? "on" : ""}`,
        value === undefined ? "Unknown" : value ? "On" : "Off",
      );
      const flip = (): void => this.pendant.link.send({ type: "output", signal: name, value: !value });
      return element(
        "li",
        "",
        element("b", "", name),
        output ? button(value ? "Turn off" : "Turn on", flip, "", `Switch ${name}`) : "",
        lamp,
      );
    };
    refill(this.list, signals, () => signals.map(row));
  }
}
