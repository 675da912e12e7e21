// A pneumatic gripper. With one solenoid a spring returns the valve; with two it stays where it was last put.
import type { ValveGripperSettings } from "../../drivers/valve-gripper/index.ts";
import type { Emulator, EmulatorContext } from "./emulator.ts";
import { required } from "./motor.ts";

export interface ValveGripperEmulator extends Emulator {
  /** Without air the fingers take no new order. */
  air: boolean;
}

export function valveGripper(settings: ValveGripperSettings, { world, wires }: EmulatorContext): ValveGripperEmulator {
  const { hand } = required(world.arms, settings.arm, "arm");
  const { close, open, opened, empty, holding } = settings;
  let closing = false;
  const gripper: ValveGripperEmulator = {
    air: true,
    step() {
      const toClose = close ? wires.get(close) : !wires.get(String(open));
      const toOpen = open ? wires.get(open) : !toClose;
      const changesOver = toClose !== toOpen && toClose !== closing;
      // Fingers that have lost their part go on closing.
      const slack = closing && !hand.grasp && hand.secondsLeft === 0 && hand.opening > 0;
      if (gripper.air && (changesOver || slack)) {
        if (changesOver) closing = toClose;
        hand.drive(closing ? 0 : hand.tool.stroke);
      }
      if (opened) wires.set(opened, hand.opening === hand.tool.stroke);
      if (empty) wires.set(empty, hand.opening === 0);
      if (holding) wires.set(holding, hand.holding);
    },
    restart() {},
  };
  return gripper;
}
