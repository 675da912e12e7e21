// The panel of a running cell.
import type { CellCommand, CellState, CellStatus } from "../../control/api.ts";
import type { Bar, LiveMessage, LiveSetup } from "../../server/protocol.ts";
import { sendCommand } from "../api.ts";
import { AlarmsCard } from "../cards/alarms.ts";
import { cycleCard } from "../cards/cycle.ts";
import { IncidentsCard } from "../cards/incidents.ts";
import { OrderCard } from "../cards/order.ts";
import { everyFrame } from "../dom.ts";
import { sentenceCase, whole } from "../format.ts";
import { GanttChart } from "../gantt/chart.ts";
import { Shell, type Tone } from "../shell.ts";
import { Stage } from "../stage.ts";
import { Commands } from "./commands.ts";
import { connect } from "./connection.ts";
import { Follower } from "./follower.ts";

const TONES: Partial<Record<CellState, Tone>> = {
  Execute: "running",
  Holding: "warning",
  Held: "warning",
  Suspending: "warning",
  Suspended: "warning",
  Aborting: "fault",
  Aborted: "fault",
};
const KEPT_BARS = 2000;

export function openLive({ run, scene, simulated, figures }: LiveSetup): void {
  const { element: stage, view } = new Stage(scene);
  const commands = new Commands((command) => void issue(command));
  const order = new OrderCard();
  const alarms = new AlarmsCard();
  const incidents = new IncidentsCard(view, ({ position }) => view?.aimAt(position));
  const chart = new GanttChart({ cell: scene.cell, cycleTime: figures?.cycleTime, nowAt: 0.86 });
  const shell = new Shell(scene.cell.name, simulated, {
    controls: commands.element,
    stage: [stage],
    side: [order.element, alarms.element, ...(simulated ? [incidents.element] : []), chart.work.element],
    lower: [chart.element, ...(figures ? [cycleCard(figures)] : [])],
  });
  const follower = new Follower();
  let bars = new Map<number, Bar>();
  /** Absent while there is no connection. */
  let status: CellStatus | undefined;

  async function issue(command: CellCommand): Promise<void> {
    try {
      await sendCommand(command);
    } catch (error) {
      if (status) shell.announce(`${sentenceCase(command)} was not confirmed. ${(error as Error).message}`, "warning");
    }
  }

  function onStatus(next: CellStatus): void {
    if (next.state !== status?.state) shell.announce();
    if (next.state === "Starting" || next.state === "Unholding") incidents.select();
    status = next;
    shell.showState(next.state, TONES[next.state] ?? "calm");
    commands.enable(next.commands);
    order.show(next);
    alarms.show(next.alarms);
  }

  function onMessage(message: LiveMessage): void {
    switch (message.type) {
      case "hello":
        // Another process may run another cell, which this page must not command.
        if (message.run !== run) location.reload();
        bars = new Map(message.bars.map((bar) => [bar.serial, bar]));
        chart.setBars(message.bars);
        break;
      case "bar":
        bars.set(message.bar.serial, message.bar);
        bars.delete(message.bar.serial - KEPT_BARS);
        chart.setBars([...bars.values()]);
        break;
      case "status":
        onStatus(message.status);
        break;
      case "frame":
        follower.add({ ...message.frame, time: message.time });
        order.showPace(message.pace);
        break;
      case "incidents":
        incidents.show(message.latest.toReversed(), message.total);
        break;
    }
  }

  function onClose(cause: "lost" | "ended"): void {
    commands.enable([]);
    if (cause === "ended" && status) {
      const { state, good, order } = status;
      const outcome = `The cell was ${state}, with ${whole(good)} of ${whole(order.count)} finished.`;
      shell.announce(`Cellwright has ended. ${outcome} This page reconnects if it is run again.`, TONES[state]);
    } else {
      shell.showState("Unknown", "fault");
      shell.announce(
        "CONNECTION LOST. The cell may still be moving, and this page is out of date. Reconnecting…",
        "fault",
        true,
      );
    }
    status = undefined;
  }

  shell.showState("Connecting", "calm");
  connect({ onMessage, onClose });
  everyFrame((seconds) => {
    const frame = follower.advance(seconds);
    if (!frame) return;
    view?.show(frame);
    chart.follow(frame.time);
    incidents.mark(frame.time);
  });
}
