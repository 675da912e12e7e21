// The ways in which a Modbus request can fail, as an operator should hear of them.
import { DeviceFault } from "../../../src/control/ports.ts";
import type { Job } from "./queue.ts";
import { describe, isRead } from "./request.ts";

const EXCEPTIONS: Record<number, string> = {
  1: "it does not support the function",
  2: "it has no such address",
  3: "the value is not allowed",
  4: "it has failed",
  5: "it needs more time",
  6: "it is busy",
  10: "the gateway has no path to it",
  11: "it does not answer the gateway",
};

const who = ({ device, request }: Job, link: string): string => `${device} (unit ${request.unit} on ${link})`;

export function noReply(job: Job, link: string, noise: boolean): DeviceFault {
  const what = `${describe(job.request)}${isRead(job.request) ? "" : ", which it may have carried out"}`;
  if (noise) {
    const remedy = "Check the baud rate, the framing, the termination, and that no two devices share a unit number.";
    return new DeviceFault(job.device, "bad-reply", `${who(job, link)} gave no valid reply to ${what}.`, remedy);
  }
  const remedy = "Check its power, the cable, its unit number and the link's settings, then Clear.";
  return new DeviceFault(job.device, "no-reply", `${who(job, link)} did not answer ${what}.`, remedy);
}

export function refused(job: Job, link: string, exception: number): DeviceFault {
  const why = `${EXCEPTIONS[exception] ?? "it gave no known reason"} (exception ${exception})`;
  const message = `${who(job, link)} refused ${describe(job.request)}: ${why}.`;
  return new DeviceFault(job.device, "modbus-exception", message, "Check its entry in cell.yaml against its manual.");
}

export function echoing({ device }: Job, link: string): DeviceFault {
  const message = `The adapter of ${link} hears its own requests, so a write would seem to be acknowledged.`;
  return new DeviceFault(device, "link-echo", message, `Set "echo: true" for ${link}.`);
}

const UNSENT = {
  "bad-request": "Correct its entry in cell.yaml.",
  superseded: "Nothing is wrong: the stop stands.",
  "bus-busy": "Raise the baud rate, poll less often, or move some devices to another link.",
};

export function unsent(job: Job, link: string, code: keyof typeof UNSENT, why: string): DeviceFault {
  return new DeviceFault(
    job.device,
    code,
    `${who(job, link)} was not sent ${describe(job.request)}: ${why}.`,
    UNSENT[code],
  );
}

export const isSuperseded = (error: unknown): boolean => error instanceof DeviceFault && error.code === "superseded";
