import { join } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "../../support/cli.ts";
import { planned, Shift, Switches } from "../../support/shift.ts";

const bench = await planned(join(ROOT, "cells/bench"));
const steps = [...(await bench.planner.cycle(1, new AbortController().signal)).steps];

it.each(steps.map(({ id, label }) => [id % 2 ? "guard" : "e-stop", label, id]))(
  "the %s, in the middle of “%s”, brings all to rest and needs a fresh Start",
  async (kind, _, id) => {
    const switches = new Switches();
    const shift = new Shift(bench, { devices: switches.wire });
    await shift.order(1);
    shift.production.subscribe(({ type, step }) => {
      if (type !== "step-started" || step.id !== id || shift.query("SELECT * FROM alarms").length > 0) return;
      shift.clock.after(step.plannedDuration / 2, () => switches.set(kind, false));
    });
    await shift.goOn();
    expect((await shift.reaches("Aborted")).alarms[0].device).toBe(kind);
    await shift.pass(2);
    const pose = shift.pose();
    shift.production.command("clear");
    await shift.pass(5);
    expect(shift.status.state).toBe("Aborted");
    switches.set(kind, true);
    await shift.pass(10);
    expect(shift.status.commands).toEqual(["clear"]);
    shift.production.command("clear");
    await shift.reaches("Stopped");
    shift.production.command("reset");
    await shift.pass(10);
    expect([shift.status.state, shift.pose()]).toEqual(["Idle", pose]);
    await shift.finish();
    expect([shift.world.stock.delivered, shift.world.incidents.kept]).toEqual([{ good: 1, faulty: 0 }, []]);
  },
);
