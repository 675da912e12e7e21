// How much faster than real time cells/gearbox is simulated, with collision checking on.
import { createWorld } from "../../dist/sim/world/faults.js";
import { simulate } from "../../dist/src/cli/simulate.js";
import { judge, plannedGearbox } from "./support.mjs";

const count = 200;
const { task, planner } = await plannedGearbox(count);
const began = performance.now();
const { completed, makespan } = await simulate(createWorld(task.cell, task.part), { planner, count });
const speed = makespan / ((performance.now() - began) / 1000);
judge(
  `${completed} parts, ${Math.round(makespan)} s: ${Math.round(speed)} × real time`,
  "200 ×",
  completed === count && speed >= 200,
);
