// The cell in 3D, over the steps that it is taking.
import { GanttChart } from "../../gantt/chart.ts";
import type { Context, LiveScreen } from "./screen.ts";

export function cellScreen({ setup: { scene, figures }, stage }: Context): LiveScreen {
  const chart = new GanttChart({ cell: scene.cell, cycleTime: figures?.cycleTime, nowAt: 0.86 });
  return {
    name: "Cell",
    icon: "cell",
    content: [stage.element, chart.element],
    draw(frame, bars) {
      stage.view?.show(frame);
      chart.setBars(bars);
      chart.follow(frame.time);
    },
  };
}
