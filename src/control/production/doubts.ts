// The things that only an operator can settle: how each is asked, and what each answer does to the ledger.
import type { PartRow } from "../journal/rows.ts";
import type { Choice, Question } from "./api.ts";
import type { Ledger, OpenStep } from "./ledger.ts";

export interface Doubt {
  question: Question;
  settle(choice: Choice): void;
}

type Answers = Partial<Record<Choice, [text: string, settle: () => void]>>;

function doubt(question: Omit<Question, "choices">, answers: Answers): Doubt {
  const choices = Object.entries(answers).map(([choice, [text]]) => ({ choice: choice as Choice, text }));
  return { question: { ...question, choices }, settle: (choice) => answers[choice]?.[1]() };
}

const named = ({ part, serial }: PartRow): string => `${part} no. ${serial}`;
const capital = (text: string): string => text[0].toUpperCase() + text.slice(1);

export function removeByHand(ledger: Ledger, part: PartRow, reason = "removed by hand"): void {
  for (const step of ledger.open)
    if (ledger.partOf(step) === part && step.effect?.arm === undefined) ledger.end(step, "interrupted");
  ledger.condemn(part, reason);
  ledger.release(part);
}

function removed(ledger: Ledger, part: PartRow): Answers {
  return { removed: ["I have taken it out of the cell", () => removeByHand(ledger, part)] };
}

export function unknownCycle(
  ledger: Ledger,
  step: OpenStep,
  part: PartRow,
  operation: string,
  faulted: boolean,
): Doubt {
  const where = part.location;
  const happened = faulted ? `${where} reports a fault` : `${where} no longer shows how its cycle ended`;
  const text = `${capital(operation)} was asked for on ${named(part)}, and ${happened}. Look at the part.`;
  const scrap = (): void => {
    ledger.end(step, "failed");
    ledger.condemn(part, `${operation} was interrupted`);
  };
  return doubt(
    { id: `cycle-${step.row.id}`, where, serial: part.serial, operation, text },
    {
      done: ["It was done, and the part is good", () => ledger.end(step, "done")],
      redo: ["It was not done: do it now", () => ledger.end(step, "interrupted")],
      scrap: ["Scrap the part", scrap],
      ...removed(ledger, part),
    },
  );
}

/** The controller ended in a stroke, so it was a watchdog that shut the gun, at a place that nobody wrote down. */
export function unknownStroke(ledger: Ledger, step: OpenStep, part: PartRow, operation: string): Doubt {
  const where = part.location;
  const text = `The controller ended in a stroke of ${operation} on ${named(part)}, at ${where}. Look at the stripe under the gun.`;
  const goOn = (s: number) => (): void => {
    ledger.painted(step, s);
    ledger.end(step, "interrupted");
  };
  const scrap = (): void => {
    ledger.end(step, "failed");
    ledger.condemn(part, `${operation} was interrupted`);
  };
  return doubt(
    { id: `stroke-${step.row.id}`, where, serial: part.serial, operation, text },
    {
      done: ["The stripe is whole and even: go on with the next", goOn(1)],
      redo: ["The stripe was not begun: paint it", goOn(0)],
      scrap: ["Scrap the part", scrap],
      ...removed(ledger, part),
    },
  );
}

/** The ledger has it on a station or in a gripper, and the sensor or the gripper does not. */
export function missingPart(ledger: Ledger, part: PartRow, witness: string): Doubt {
  const { location: where, serial } = part;
  const text = `${capital(named(part))} should be at ${where}, but ${witness} does not find it. Look for it.`;
  const back: Answers = { redo: ["It is back in its place: look again", () => {}] };
  return doubt({ id: `missing-${serial}`, where, serial, text }, { ...back, ...removed(ledger, part) });
}

export function missingComponent(ledger: Ledger, arm: string, component: string): Doubt {
  const text = `${capital(arm)} should be holding a ${component}, and is not. See that it is not lying in the cell.`;
  return doubt(
    { id: `component-${arm}`, where: arm, text },
    { removed: ["It is out of the cell", () => ledger.hold(arm, undefined)] },
  );
}

export function stranger(where: string, witness: string): Doubt {
  const text = `${capital(witness)} finds something at ${where} that the journal does not know of.`;
  return doubt({ id: `stranger-${where}`, where, text }, { removed: ["I have taken it out: look again", () => {}] });
}

/** No plan was found with this where it is. */
export function partInTheWay(ledger: Ledger, part: PartRow): Doubt {
  const { location: where, serial, scrap } = part;
  const why = scrap === null ? "cannot be finished from there" : `is scrap (${scrap}), and no arm can take it to a bin`;
  const text = `${capital(named(part))}, at ${where}, ${why}. Take it out by hand.`;
  return doubt({ id: `stuck-${serial}`, where, serial, text }, removed(ledger, part));
}

export function componentInTheWay(ledger: Ledger, arm: string, component: string): Doubt {
  const text = `${capital(arm)} holds a ${component} that it cannot use or put in a bin. Take it out by hand.`;
  return doubt(
    { id: `stuck-${arm}`, where: arm, text },
    { removed: ["I have taken it out", () => ledger.hold(arm, undefined)] },
  );
}
