// The frame that every mode of the page fills: a title bar, a banner, the stage, a side column and a lower row.
import { element, setText } from "./dom.ts";

export type Tone = "calm" | "running" | "warning" | "fault";

export interface Slots {
  /** In the title bar, after the cell's name and state. */
  controls?: HTMLElement;
  stage: HTMLElement[];
  side: HTMLElement[];
  lower: HTMLElement[];
}

export class Shell {
  private readonly name: string;
  private readonly state = element("div", "state");
  private readonly banner = element("p", "banner");

  constructor(name: string, simulated: boolean, { controls, stage, side, lower }: Slots) {
    this.name = name;
    const title = element("div", "title", element("h1", "", name));
    if (simulated) title.append(element("span", "simulated", "SIMULATED"));
    this.state.role = "status";
    this.banner.role = "alert";
    this.banner.hidden = true;
    document.body.replaceChildren(
      element("header", "bar", title, this.state, controls ?? ""),
      this.banner,
      element(
        "main",
        "",
        element("div", "centre", ...stage),
        element("div", "side", ...side),
        element("div", "lower", ...lower),
      ),
    );
  }

  showState(text: string, tone: Tone): void {
    setText(this.state, text);
    this.state.className = `state ${tone}`;
    document.title = `${text} · ${this.name} · Cellwright`;
  }

  /** Without text, takes the banner away. `stale` greys out figures that can no longer be trusted. */
  announce(text = "", tone: Tone = "calm", stale = false): void {
    setText(this.banner, text);
    this.banner.className = `banner ${tone}`;
    this.banner.hidden = text === "";
    document.body.classList.toggle("stale", stale);
  }
}
