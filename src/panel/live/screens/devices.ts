// What each device and signal reads.
import type { DeviceReading, Readings, SignalReading } from "../../../server/routes.ts";
import { get } from "../../api.ts";
import { card, element, fill } from "../../dom.ts";
import { sentenceCase } from "../../format.ts";
import { nothing, scroller, table } from "../../widgets/table.ts";
import type { LiveScreen } from "./screen.ts";

/** What false and true mean, each with how it is marked. */
const MEANINGS: Record<SignalReading["kind"], [text: string, mark: string][]> = {
  sensor: [
    ["Clear", ""],
    ["Part seen", "on"],
  ],
  full: [
    ["Free", ""],
    ["Blocked", "warning"],
  ],
  "e-stop": [
    ["Pressed", "fault"],
    ["Released", ""],
  ],
  guard: [
    ["Open", "fault"],
    ["Closed", ""],
  ],
};
const ACTIVE = ["moving", "holding", "running", "busy"];

export function devicesScreen(): LiveScreen {
  const [left, right] = [scroller(), scroller()];
  return {
    name: "Devices",
    icon: "devices",
    content: [element("div", "across", card("Devices", "devices", [], left), card("Signals", "signals", [], right))],
    restSeconds: 0.5,
    async refresh() {
      const { devices, signals } = await get<Readings>("devices");
      fill(left, devices, () => [table(["Device", "Kind", "State", "Reading"], devices.map(deviceRow))]);
      fill(right, signals, () => [
        signals.length > 0 ? table(["Signal", "State"], signals.map(signalRow)) : nothing("The cell has no signals."),
      ]);
    },
  };
}

function deviceRow({ name, kind, state, joints = [], unit, problem }: DeviceReading): { cells: (Node | string)[] } {
  const mark = state === "fault" ? "fault" : state === "unknown" ? "warning" : ACTIVE.includes(state) ? "on" : "";
  const angles = joints.map((joint) => element("span", "", joint.toFixed(1) + (unit === "mm" ? " mm" : "°")));
  const lamp = element("span", `lamp ${mark}`, sentenceCase(state));
  return { cells: [element("b", "", name), kind, lamp, problem ?? element("div", "joints", ...angles)] };
}

function signalRow({ name, kind, value }: SignalReading): { cells: (Node | string)[] } {
  const [text, mark] = value === null ? ["Unknown", "warning"] : MEANINGS[kind][Number(value)];
  return { cells: [name, element("span", `lamp ${mark}`, text)] };
}
