// What Grbl 1.1 and grblHAL say, and the bytes that they act on at once.

export const REALTIME = { report: 0x3f, hold: 0x21, reset: 0x18, flood: 0xa0, mist: 0xa1 } as const;

export const OUTPUTS = ["spindle", "flood", "mist"] as const;
export type Output = (typeof OUTPUTS)[number];

export interface Report {
  type: "report";
  /** Such as `Idle` or `Hold:0`. */
  state: string;
  /** One of these two, in the controller's units. */
  machine?: number[];
  work?: number[];
  /** These two come only now and then. */
  workOffset?: number[];
  outputs?: Output[];
}

export type Message =
  | Report
  | { type: "ok" }
  | { type: "error" | "alarm"; code: number }
  | { type: "banner"; firmware: string }
  | { type: "setting"; number: number; value: number }
  | { type: "note"; name: string; text: string };

const STATE = /^(Idle|Run|Jog|Home|Alarm(:\d+)?|Check|Sleep|Tool|Hold:[01]|Door:[0-4])$/;
const COORDINATES = /^-?\d+\.\d{3,4}(,-?\d+\.\d{3,4}){2,7}$/;
const POSITIONS = new Map<string, "machine" | "work" | "workOffset">([
  ["MPos", "machine"],
  ["WPos", "work"],
  ["WCO", "workOffset"],
]);

/** Undefined for a line that means nothing to the driver, or that is damaged. */
export function parseLine(line: string): Message | undefined {
  if (line === "ok") return { type: "ok" };
  const report = /^<([^<>]*)>$/.exec(line);
  if (report) return parseReport(report[1].split("|"));
  const code = /^(error|ALARM):(\d{1,3})$/.exec(line);
  if (code) return { type: code[1] === "error" ? "error" : "alarm", code: Number(code[2]) };
  // A board that is starting may send noise first.
  const banner = /(Grbl(?:HAL)? \d+\.\d+[a-z]?) \['\$'[^\]]*\]$/.exec(line);
  if (banner) return { type: "banner", firmware: banner[1] };
  const setting = /^\$(\d+)=(-?\d+(?:\.\d+)?)$/.exec(line);
  if (setting) return { type: "setting", number: Number(setting[1]), value: Number(setting[2]) };
  const note = /^\[([A-Z]+):(.*)\]$/.exec(line);
  return note ? { type: "note", name: note[1], text: note[2] } : undefined;
}

function parseReport([state, ...fields]: string[]): Report | undefined {
  if (!STATE.test(state)) return undefined;
  const report: Report = { type: "report", state };
  for (const field of fields) {
    const [name, value = ""] = field.split(":");
    const position = POSITIONS.get(name);
    if (position && !COORDINATES.test(value)) return undefined;
    if (position) report[position] = value.split(",").map((text) => Number(text) + 0);
    // Grbl leaves `A` out when every output is off, and that can be told only from a report that has `Ov`.
    if (name === "Ov") report.outputs ??= [];
    if (name === "A") report.outputs = OUTPUTS.filter((_, i) => [/[SC]/, /F/, /M/][i].test(value));
  }
  return report.machine || report.work ? report : undefined;
}

const ERRORS: Record<number, string> = {
  5: "homing is disabled",
  8: "it is not idle",
  9: "it is locked by an alarm",
  11: "the line is too long",
  13: "its door is open",
  20: "it does not support the command",
  22: "no feed rate is set",
  33: "the target is not valid",
};

export const errorText = (code: number): string => `error ${code}${code in ERRORS ? ` (${ERRORS[code]})` : ""}`;

const ALARMS: Record<number, string> = {
  1: "a hard limit",
  2: "a move beyond the soft limits",
  3: "a reset in a move",
  6: "a reset in homing",
  7: "the door opened in homing",
  8: "a switch that stayed pressed in homing",
  9: "a switch that homing did not find",
  10: "the second switch of a dual axis",
  11: "homing is required",
  12: "a limit switch is pressed",
  14: "a spindle fault",
  17: "a motor fault",
};

export const alarmText = (code: number): string => `alarm ${code}${code in ALARMS ? ` (${ALARMS[code]})` : ""}`;
