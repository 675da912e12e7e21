import { expect, it } from "vitest";
import { COMMANDS } from "../../src/control/api.ts";
import { seededRange } from "../support/random.ts";
import { grip, index, makeCell, move, press, release, step } from "./fake-cell.ts";

const ONWARD = { Stopped: "reset", Idle: "start", Held: "unhold", Suspended: "unsuspend", Aborted: "clear" };
const AT_REST = ["Held", "Suspended", "Stopped", "Aborted", "Complete"];

/** Each device's steps in a chain, with further orderings at random. */
function randomPlan(random) {
  const last = new Map();
  const turns = [0, 0, 0, 0];
  return Array.from({ length: 16 }, (_, id) => {
    const row = Math.floor(random(0, 4));
    const turn = turns[row]++;
    const commands = [
      [move("left", 0, 0.3), grip(), move("left", 0.3, 0), release()],
      [move("right", turn, turn + 1)],
      [press],
      [index(turn % 2 === 0)],
    ][row];
    const after = [last.get(row), id > 0 && random() < 0.5 ? Math.floor(random(0, id)) : undefined];
    last.set(row, id);
    return step(
      id,
      commands,
      after.filter((one) => one !== undefined),
      row === 3 ? "deliver" : "move",
    );
  });
}

it.each(Array.from({ length: 20 }, (_, seed) => seed))(
  "a storm of commands and delays (seed %i) leaves every step done once, in order",
  async (seed) => {
    const random = seededRange(seed + 1);
    const steps = randomPlan(random);
    const cell = makeCell(steps, { lookAhead: 1 + (seed % 8) });
    const { controller, floor } = cell;
    floor.latency = () => (seed % 3 === 0 ? 0 : random(0, 0.02));
    floor.slowness = () => random(0.5, 2);
    cell.homing.seconds = 0.2;
    const restless = [];
    let callsAtRest: number | undefined;
    controller.subscribe(({ status }) => {
      if (!status) return;
      if (AT_REST.includes(status.state)) {
        if ([cell.left, cell.right, cell.belt].some(({ busy }) => busy)) restless.push(`moving in ${status.state}`);
        callsAtRest ??= cell.actuations().length;
      } else if (["Starting", "Unholding", "Unsuspending"].includes(status.state) && callsAtRest !== undefined) {
        if (cell.actuations().length > callsAtRest) restless.push(`set going before ${status.state}`);
        callsAtRest = undefined;
      }
      restless.push(...status.alarms.map(({ message }) => message));
    });

    for (let turn = 0; turn < 5000 && !cell.states().includes("Complete"); turn++) {
      const wild = turn < 250 && random() < 0.4;
      controller.command(wild ? COMMANDS[Math.floor(random(0, COMMANDS.length))] : ONWARD[cell.state()]);
      // Commands land between timers, and also between the promise jobs of one instant.
      if (random() < 0.4) for (let jobs = random(0, 12); jobs > 1; jobs--) await null;
      else await cell.pass(random() ** 2);
    }

    expect(cell.states()).toContain("Complete");
    expect([restless, floor.misuse]).toEqual([[], []]);
    const done = [];
    for (const event of cell.events) {
      if (event.type === "step-started") expect(done).toEqual(expect.arrayContaining(event.step.after));
      if (event.type === "step-done") done.push(event.step.id);
    }
    expect(done.sort((a, b) => a - b)).toEqual(steps.map(({ id }) => id));
    const count = (type) => steps.filter(({ commands }) => commands[0].type === type).length;
    expect([cell.machine.cycles, controller.status().good]).toEqual([count("run-machine"), count("index")]);
    // Random latency blurs each stop by a few hundredths of a second; a repeated or dropped overrun is a whole one.
    if (count("index") > 0) expect(cell.belt.position).toBeCloseTo(3 * count("index"), seed % 3 === 0 ? 6 : 0);
  },
);
