// The form of one operation: what its type needs, where it can be done, and what comes before it.
import { button, type Child } from "../../dom.ts";
import { actions, line, numberIn, numberLine, select, someOf, textInput } from "../fields.ts";
import { type Entry, entryOf, listOf, type Pendant, vectorOf } from "../pendant.ts";
import { poseLines, type Spot, spotAt } from "./forms.ts";
import type { PaintForm } from "./paint.ts";

export const TYPES: [string, string][] = [
  ["attach", "Attach a component"],
  ["machine", "Machine cycle"],
  ["paint", "Paint"],
  ["inspect", "Inspect"],
  ["signal", "Signal"],
  ["wait", "Wait"],
];

function stationsFor({ draft }: Pendant, type: unknown): string[] {
  const { stations, conveyors } = draft.scene.cell;
  const kinds = type === "machine" || type === "inspect" ? ["machine"] : ["table", "machine", "infeed", "outfeed"];
  const all = [...stations, ...conveyors];
  return kinds.flatMap((kind) => all.filter((station) => station.type === kind).map(({ name }) => name));
}

/** It comes after the last one, at the first station that suits it. */
export function freshOperation(pendant: Pendant, type: string): Entry {
  const [body] = listOf<Entry>(pendant.written("part", "body").shapes);
  const top = body?.height ?? vectorOf(body?.size)[2];
  const own: Record<string, Entry> = {
    attach: { component: Object.keys(pendant.written("part", "components"))[0], pose: { at: [0, 0, top] } },
    machine: { time: 2 },
    inspect: { time: 2, pass: "passed" },
    wait: { time: 2 },
  };
  const after = Object.keys(pendant.written("part", "operations")).slice(-1);
  return {
    type,
    ...own[type],
    stations: stationsFor(pendant, type).slice(0, 1),
    after: after.length > 0 ? after : undefined,
  };
}

export function operationForm(pendant: Pendant, name: string, paint: PaintForm): Child[] {
  const spot = spotAt(pendant, "part", "operations", name);
  const { entry, set } = spot;
  const others = Object.keys(pendant.written("part", "operations")).filter((other) => other !== name);
  const after = listOf<string>(entry.after);
  return [
    someOf("At any of", stationsFor(pendant, entry.type), listOf(entry.stations), (chosen) =>
      set(["stations"], chosen),
    ),
    ...(others.length > 0
      ? [someOf("After", others, after, (chosen) => set(["after"], chosen.length > 0 ? chosen : undefined))]
      : []),
    ...[...new Set([...after, ...Object.keys(entryOf(entry.lags))])].map((earlier) => lagLine(spot, earlier)),
    ...(entry.type === "paint" ? paint.lines(name) : ownLines(pendant, name, spot)),
    actions(button("Remove", () => remove(pendant, name))),
  ];
}

function ownLines(pendant: Pendant, name: string, spot: Spot): Child[] {
  const { entry, set } = spot;
  if (entry.type === "attach") {
    const components = Object.keys(pendant.written("part", "components"));
    const chooser = select("Component", components, entry.component ?? "", (chosen) => set(["component"], chosen));
    return [
      line("Component", chooser),
      ...poseLines(spotAt(pendant, "part", "operations", name, "pose"), "On the part"),
    ];
  }
  const time = numberLine("Time, s", entry.time, (value) => set(["time"], value));
  if (entry.type === "signal") return [time, levelsLine(spot, "Set", "set"), levelsLine(spot, "Until", "until")];
  if (entry.type !== "inspect") return [time];
  return [
    time,
    line(
      "Pass signal",
      textInput("Pass signal", entry.pass, (text) => set(["pass"], text)),
    ),
  ];
}

/** Signals as one line of text, in which `not` means off. */
function levelsLine({ entry, set }: Spot, label: string, key: string): HTMLElement {
  const text = Object.entries(entryOf(entry[key])).map(([signal, on]) => (on ? signal : `not ${signal}`));
  const commit = (typed: string): unknown => {
    const terms = typed.split(",").flatMap((term) => term.trim() || []);
    const levels = terms.map((term) => [term.replace(/^not\s+/, ""), !/^not\s/.test(term)]);
    return set([key], terms.length > 0 ? Object.fromEntries(levels) : undefined);
  };
  return line(label, textInput(label, text.join(", "), commit, "one, not another"));
}

function lagLine({ entry, set }: Spot, earlier: string): HTMLElement {
  const lags = entryOf(entry.lags);
  const inputs = ["min", "max"].map((bound) => {
    const commit = (): unknown => {
      const [min, max] = inputs.map(({ value }) => numberIn(value));
      const others = Object.keys(lags).some((other) => other !== earlier);
      return (min ?? max) !== undefined
        ? set(["lags", earlier], { min, max })
        : set(others ? ["lags", earlier] : ["lags"], undefined);
    };
    const words = bound === "min" ? "at least" : "at most";
    return textInput(`Seconds after ${earlier}, ${words}`, entryOf(lags[earlier])[bound], commit, words);
  });
  return line(`From ${earlier}, s`, ...inputs);
}

/** Nothing is left waiting for it. */
function remove(pendant: Pendant, name: string): unknown {
  const mentions = Object.entries(pendant.written("part", "operations")).flatMap(([other, entry]) => {
    const after = listOf<string>(entryOf(entry).after);
    const rest = after.filter((earlier) => earlier !== name);
    const lag = { path: ["operations", other, "lags", name] };
    return after.includes(name)
      ? [lag, { path: ["operations", other, "after"], value: rest.length > 0 ? rest : undefined }]
      : [lag];
  });
  const changes = [...mentions, { path: ["operations", name] }].map((change) => ({ file: "part" as const, ...change }));
  return pendant.command({ type: "edit", changes });
}
