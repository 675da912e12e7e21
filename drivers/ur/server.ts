// What a UR's Modbus server tells by itself, with no program running: its joints, its mode and its safety stops.
import type { DeviceFault } from "../../src/control/ports.ts";
import type { Latch } from "../common/latch.ts";
import type { ModbusUnit } from "../transports/link.ts";
import { ROBOT_MODES, RUNNING, SERVER, serverAngles, signed } from "./registers.ts";

const TURN = 2 * Math.PI;
/** In mrad/s. */
const STANDSTILL = 10;

export interface RobotState {
  mode: number;
  protectiveStop: boolean;
  emergencyStop: boolean;
  safeguardStop: boolean;
}

export const modeName = (mode: number): string => ROBOT_MODES[mode] ?? `number ${mode}`;

export async function readState(unit: ModbusUnit): Promise<RobotState> {
  // The mode first: an emergency stop changes it too, and must not be missed as the cause.
  const [mode] = await unit.readRegisters("holding", SERVER.robotMode, 1);
  const [, protective, emergency, , , safeguard] = await unit.readRegisters("holding", SERVER.flags, 6);
  return { mode, protectiveStop: protective !== 0, emergencyStop: emergency !== 0, safeguardStop: safeguard !== 0 };
}

export function stateFault(state: RobotState, latch: Latch): DeviceFault | undefined {
  const restart = "and play the Cellwright program";
  if (state.emergencyStop) {
    return latch.describe("e-stop", "is in an emergency stop.", `Release the button, power the arm on ${restart}`);
  }
  if (state.protectiveStop) {
    const action = `Find what it ran into, enable it on the pendant ${restart}`;
    return latch.describe("protective-stop", "is in a protective stop.", action);
  }
  if (state.safeguardStop) {
    return latch.describe("safeguard-stop", "is stopped by a safety input.", "Close the guard and reset it");
  }
  if (state.mode === RUNNING) return undefined;
  const what = `is not ready to move: its mode is "${modeName(state.mode)}".`;
  return latch.describe("robot-not-ready", what, `Power the arm on, release its brakes ${restart}`);
}

/**
 * To a milliradian. Angles and turns are separate reads, which disagree by a whole turn if a joint crosses zero between
 * them. So the turns are read on both sides of the angles, and three times, since a joint at rest on zero flickers.
 */
export async function readAngles(unit: ModbusUnit): Promise<number[]> {
  const turns = [await unit.readRegisters("holding", SERVER.revolutions, 6)];
  const samples: number[][] = [];
  for (let round = 0; round < 3; round++) {
    samples.push(serverAngles(await unit.readRegisters("holding", SERVER.angles, 6), turns[round]));
    turns.push(await unit.readRegisters("holding", SERVER.revolutions, 6));
  }
  return samples[2].map((angle, j) => {
    const counts = turns.map((registers) => signed(registers[j]));
    const crossed = counts.some((count) => count !== counts[0]);
    const near = crossed ? TURN * Math.max(...counts) : samples.map((sample) => sample[j]).sort((a, b) => a - b)[1];
    return angle + TURN * Math.round((near - angle) / TURN);
  });
}

export async function isMoving(unit: ModbusUnit): Promise<boolean> {
  const speeds = await unit.readRegisters("holding", SERVER.speeds, 6);
  return speeds.some((speed) => Math.abs(signed(speed)) > STANDSTILL);
}
