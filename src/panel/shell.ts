// The frame that every mode of the page fills: a title bar, a banner, a rail, the centre and a side column.
import { button, element, setText } from "./dom.ts";
import { icon } from "./widgets/icons.ts";

export type Tone = "calm" | "running" | "warning" | "fault";

export interface Slots {
  /** In the title bar, after the cell's name and state. */
  controls?: HTMLElement;
  rail?: HTMLElement[];
  centre: HTMLElement[];
  /** One under the other beside the centre, or side by side below it on an upright screen. */
  side: [HTMLElement[], HTMLElement[]];
}

const TOAST_MILLISECONDS = 12_000;

export class Shell {
  private readonly name: string;
  private readonly state = element("div", "state");
  private readonly hint = element("p", "hint");
  private readonly banner = element("p", "banner");
  private readonly toast = element("div", "toast");
  private toastTimer?: number;

  constructor(name: string, simulated: boolean, { controls, rail, centre, side }: Slots) {
    this.name = name;
    const title = element("div", "title", element("h1", "", name));
    if (simulated) title.append(element("span", "simulated", "SIMULATED"));
    this.state.role = "status";
    for (const alert of [this.banner, this.toast]) Object.assign(alert, { role: "alert", hidden: true });
    document.body.replaceChildren(
      element("header", "bar", title, this.state, this.hint, controls ?? ""),
      this.banner,
      element(
        "main",
        "",
        rail ? element("nav", "rail", ...rail) : "",
        element("div", "centre", ...centre),
        element("aside", "side", ...side.map((cards) => element("div", "", ...cards))),
      ),
      this.toast,
    );
  }

  /** `hint` says what the state means, or what to do next. */
  showState(text: string, tone: Tone, hint = ""): void {
    setText(this.state, text);
    setText(this.hint, hint);
    this.state.className = `state ${tone}`;
    document.title = `${text} · ${this.name} · Cellwright`;
  }

  /** For what lasts. Without text, takes the banner away. `stale` greys out what can no longer be trusted. */
  announce(text = "", tone: Tone = "calm", stale = false): void {
    setText(this.banner, text);
    this.banner.className = `banner ${tone}`;
    this.banner.hidden = text === "";
    document.body.classList.toggle("stale", stale);
  }

  /** For what has just been refused. Without text, takes the last one away. */
  warn(text?: string): void {
    clearTimeout(this.toastTimer);
    this.toast.hidden = !text;
    if (!text) return;
    const close = button(icon("close"), () => this.warn(), "", "Dismiss");
    this.toast.replaceChildren(element("p", "", text), close);
    this.toastTimer = window.setTimeout(() => this.warn(), TOAST_MILLISECONDS);
  }
}
