// `cellwright/driver`: what a user's own driver may import. Whatever is added here must be kept.
export { z } from "zod";
export type {
  Arm,
  ArmReading,
  Clock,
  Conveyor,
  Gripper,
  GripperReading,
  Gun,
  Machine,
  MachineReading,
  StopMode,
} from "../src/control/ports.ts";
export { DeviceFault } from "../src/control/ports.ts";
export { jointsAt, type Trajectory } from "../src/motion/trajectory.ts";
export type { Device, Driver, DriverContext, Memory, Readings, SignalBoard, Wiring } from "./driver.ts";
export type { Link, LinkListener, ModbusBus, ModbusUnit, RequestOptions } from "./transports/link.ts";
