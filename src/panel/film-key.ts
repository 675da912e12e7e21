// The legend of the film's colours, and the probe's reading.
import type { Probed } from "../../sim/view/paint/probe.ts";
import type { Surface } from "../model/scene.ts";
import { choice, element } from "./dom.ts";

/** The legend runs to this many times the target. */
const RANGE = 2;

const microns = (metres: number): string => String(Number((metres * 1e6).toPrecision(3)));

export class FilmKey {
  readonly legend = element("div", "film-legend");
  readonly probe = element("output", "film-probe");
  private readonly band = element("span");
  private readonly scale = element("div", "scale");

  constructor(surfaces: readonly Surface[], onChoose: (finish: string) => void) {
    const names = surfaces.map(({ finish }): [string, string] => [finish, finish]);
    const chooser = choice("Finish", names, (name) => {
      this.draw(surfaces.find(({ finish }) => finish === name) ?? surfaces[0]);
      onChoose(name);
    });
    const title = element("p", "", surfaces.length > 1 ? chooser : element("strong", "", "Dry film"), this.band);
    this.legend.append(title, this.scale);
    this.probe.hidden = true;
    this.draw(surfaces[0]);
  }

  show(probed: Probed | undefined): void {
    const { probe } = this;
    probe.hidden = !probed;
    if (!probed) return;
    probe.textContent = describe(probed);
    probe.style.translate = `${probed.x}px ${probed.y}px`;
  }

  private draw({ target, tolerance, step, colours }: Surface): void {
    this.band.textContent = `${microns(target * (1 - tolerance))} to ${microns(target * (1 + tolerance))} µm is good`;
    const stops = colours.slice(0, Math.round((RANGE * target) / step) + 1).map((rgb) => `rgb(${rgb})`);
    this.scale.style.backgroundImage = `linear-gradient(to right, ${stops})`;
    this.scale.replaceChildren(...[0, 1, 2, 3, 4].map((i) => element("span", "", microns((i * RANGE * target) / 4))));
  }
}

function describe({ film, surface: { target, tolerance, step, colours } }: Probed): string {
  if (film === undefined) return "Not to be painted";
  if (film < step / 2) return "Bare";
  const top = (colours.length - 1) * step;
  if (film > top - step / 2) return `Over ${microns(top)} µm, thick`;
  const verdict = Math.abs(film - target) <= tolerance * target ? "good" : film < target ? "thin" : "thick";
  return `${(film * 1e6).toFixed(1)} µm, ${verdict}`;
}
