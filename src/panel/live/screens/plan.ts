// Plan against actual: the steps as they run, what sets the planned cycle, and which steps overrun.
import type { StepTimes } from "../../../server/routes.ts";
import { get } from "../../api.ts";
import { cycleCard } from "../../cards/cycle.ts";
import { card, element, fill } from "../../dom.ts";
import { whole } from "../../format.ts";
import { GanttChart } from "../../gantt/chart.ts";
import { isLate } from "../../gantt/paint.ts";
import { nothing, scroller, table } from "../../widgets/table.ts";
import type { Context, LiveScreen } from "./screen.ts";

export function planScreen({ setup: { scene, figures } }: Context): LiveScreen {
  const chart = new GanttChart({ cell: scene.cell, cycleTime: figures?.cycleTime, nowAt: 0.94 });
  const list = scroller();
  const times = card("Step times", "step-times", [element("span", "aside", "Seconds; worst overrun first")], list);
  return {
    name: "Plan",
    icon: "plan",
    content: [chart.element, element("div", "across", ...(figures ? [cycleCard(figures)] : []), times)],
    restSeconds: 3,
    async refresh() {
      const steps = await get<StepTimes[]>("step-times");
      fill(list, steps, () => [steps.length > 0 ? timesTable(steps) : nothing("No step has been done yet.")]);
    },
    draw({ time }, bars) {
      chart.setBars(bars);
      chart.follow(time);
    },
  };
}

function timesTable(steps: StepTimes[]): HTMLElement {
  const rows = steps.map(({ label, runs, planned, actual, longest }) => ({
    cells: [label, whole(runs), ...[planned, actual, longest].map((time) => time.toFixed(2))],
    className: isLate(actual, planned) ? "warning" : "",
  }));
  return table(["Step", ">Runs", ">Plan", ">Actual", ">Longest"], rows);
}
