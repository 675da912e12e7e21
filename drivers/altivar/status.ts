// What an Altivar's status word and last-fault code mean.

export type State =
  "not ready" | "disabled" | "ready" | "switched on" | "enabled" | "quick stop" | "fault reaction" | "fault";

/** CiA 402. Bit 4 is masked out, since its meaning differs between the models. */
const STATES: Record<number, State> = {
  64: "disabled",
  96: "disabled",
  33: "ready",
  35: "switched on",
  39: "enabled",
  7: "quick stop",
  15: "fault reaction",
  47: "fault reaction",
  8: "fault",
  40: "fault",
};

export const stateOf = (eta: number): State => STATES[eta & 0x6f] ?? "not ready";

export const ETA_BITS = { fault: 1 << 3, remote: 1 << 9, limited: 1 << 11, keypadStop: 1 << 14 };

export const LINK_LOSS = 5;

const FAULTS: Record<number, string> = {
  0: "none",
  [LINK_LOSS]: "Modbus link lost",
  8: "external fault",
  9: "overcurrent",
  16: "drive too hot",
  17: "motor overload",
  18: "DC bus overvoltage",
  19: "mains overvoltage",
  20: "motor phase lost",
  21: "mains phase lost",
  22: "undervoltage",
  23: "short circuit",
  24: "overspeed",
  32: "short circuit",
};

export const faultText = (code: number): string => `${FAULTS[code] ?? "see its display"} (LFt ${code})`;

/** Why it would not obey a command to run. */
export function hindrance(eta: number): string | undefined {
  const state = stateOf(eta);
  if (!(eta & ETA_BITS.remote)) return "is in forced local mode";
  if (state === "switched on" || state === "enabled") return undefined;
  return eta & ETA_BITS.keypadStop ? "was stopped from its keypad" : `is in the state "${state}"`;
}
