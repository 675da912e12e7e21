// Asks what the waiting orders should be sequenced for.
import type { FloorStatus } from "../../server/routes.ts";
import { element } from "../dom.ts";
import { duration } from "../format.ts";
import { ask } from "../widgets/dialog.ts";
import { Keypad } from "../widgets/keypad.ts";
import type { Desk } from "./desk.ts";

export async function askSequence(desk: Desk): Promise<void> {
  const goal = element("select");
  goal.append(
    new Option("The least total, at a confidence in per cent", "confidence"),
    new Option("The best chance of a total in minutes", "limit"),
  );
  const keypad = new Keypad("Value");
  keypad.input.value = "95";
  const about = element(
    "p",
    "",
    "The total is the sum of the waiting orders' finishing times, from when the first begins.",
  );
  const content = [about, element("label", "field", "Goal", goal), keypad.element];
  if (!(await ask({ title: "Sequence the waiting orders", content, verb: "Sequence" }))) return;
  const wanted = goal.value === "limit" ? { limit: 60 * keypad.value } : { confidence: keypad.value / 100 };
  await desk.act({ type: "sequence-orders", ...wanted });
}

export function describeSequence({ limit, probability }: NonNullable<FloorStatus["sequenced"]>): string {
  const chance = `${(100 * probability).toFixed(1)} %`;
  return `In this sequence, the waiting orders' finishing times add up to at most ${duration(limit)}, with a chance of ${chance}.`;
}
