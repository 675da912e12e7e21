// The screens of a page, and the rail that chooses between them. The address remembers the choice.
import { button, element } from "../dom.ts";
import { type Icon, icon } from "./icons.ts";

export interface Screen {
  name: string;
  icon: Icon;
  content: HTMLElement[];
}

const STEPS: Record<string, number> = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1 };

export class Tabs {
  readonly element = element("div", "tabs");
  readonly panels: HTMLElement[];
  private readonly names: string[];
  private readonly tabs: HTMLButtonElement[];
  private readonly onOpen: (name: string) => void;
  current = "";

  constructor(screens: Screen[], onOpen: (name: string) => void) {
    this.onOpen = onOpen;
    this.names = screens.map(({ name }) => name);
    this.panels = screens.map(({ name, content }) =>
      Object.assign(element("div", `screen ${name.toLowerCase()}-screen`, ...content), {
        role: "tabpanel",
        ariaLabel: name,
      }),
    );
    this.tabs = screens.map((screen, index) => {
      const tab = button(icon(screen.icon), () => this.open(screen.name));
      tab.append(screen.name);
      tab.role = "tab";
      tab.addEventListener("keydown", ({ key }) => {
        if (!(key in STEPS)) return;
        const next = (index + STEPS[key] + screens.length) % screens.length;
        this.open(this.names[next]);
        this.tabs[next].focus();
      });
      return tab;
    });
    Object.assign(this.element, { role: "tablist", ariaLabel: "Screens" }).append(...this.tabs);
    this.select(this.names.find((name) => `#${name.toLowerCase()}` === location.hash) ?? this.names[0]);
  }

  open(name: string): void {
    this.select(name);
    history.replaceState(null, "", `#${name.toLowerCase()}`);
    this.onOpen(name);
  }

  /** Puts a dot on the tab of a screen that needs attention. */
  flag(name: string, flagged: boolean): void {
    this.tabs[this.names.indexOf(name)]?.classList.toggle("flagged", flagged);
  }

  private select(name: string): void {
    this.current = name;
    for (const [i, tab] of this.tabs.entries()) {
      const chosen = this.names[i] === name;
      Object.assign(tab, { ariaSelected: String(chosen), tabIndex: chosen ? 0 : -1 });
      this.panels[i].hidden = !chosen;
    }
  }
}
