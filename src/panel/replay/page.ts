// The replay of a dry run.
import type { Incident } from "../../model/scene.ts";
import type { ReplaySetup } from "../../server/protocol.ts";
import { get } from "../api.ts";
import { AlarmsCard } from "../cards/alarms.ts";
import { cycleCard } from "../cards/cycle.ts";
import { IncidentsCard } from "../cards/incidents.ts";
import { WorkCard } from "../cards/work.ts";
import { element, everyFrame } from "../dom.ts";
import { instant } from "../format.ts";
import { GanttChart } from "../gantt/chart.ts";
import { Shell } from "../shell.ts";
import { Stage } from "../stage.ts";
import { Film } from "./film.ts";
import { Player } from "./player.ts";
import { SummaryCard, verdictOf } from "./summary.ts";
import { Transport } from "./transport.ts";

/** An arm halts where it hits, which is between two frames. The later one shows the contact. */
const AFTER_IMPACT = 0.04;
const KEYS = [
  ["Space", "play"],
  ["← →", "seek"],
  [", .", "step"],
  ["− +", "speed"],
  ["P N", "incidents"],
];

export function openReplay(setup: ReplaySetup): void {
  const { run, scene, figures, summary, chunks } = setup;
  const { element: stage, view } = new Stage(scene);
  const film = new Film(chunks, (index) => get(`chunks/${run}/${index}`));
  const incidents = new IncidentsCard(view, jumpTo);
  /** The incident to aim at, once its frame has come: what is in the way depends on where the arms are. */
  let aim: Incident | undefined;
  const player = new Player(film, () => incidents.select());

  function jumpTo(incident: Incident): void {
    player.pauseAt(incident.time + (incident.kind === "collision" ? AFTER_IMPACT : 0));
    aim = incident;
  }

  const transport = new Transport(player, setup, (direction) => incidents.step(direction, player.time));
  const outcome = new SummaryCard(setup);
  const alarms = new AlarmsCard(instant);
  const work = new WorkCard(scene.cell);
  const chart = new GanttChart({
    cell: scene.cell,
    cycleTime: figures?.cycleTime,
    nowAt: 0.5,
    onSeek: (time) => player.seek(time),
  });
  const hints = KEYS.map(([keys, action]) =>
    element("span", "", ...keys.split(" ").map((key) => element("kbd", "", key)), action),
  );
  const shell = new Shell(scene.cell.name, true, {
    controls: element("p", "keys", ...hints),
    centre: [stage, transport.element, chart.element],
    side: [
      [outcome.element, incidents.element, ...(summary.alarms.length > 0 ? [alarms.element] : [])],
      [...(figures ? [cycleCard(figures)] : []), work.element],
    ],
  });
  shell.showState(...verdictOf(setup));
  incidents.show(setup.incidents);
  alarms.show(summary.alarms);
  chart.setBars(setup.bars);
  player.playing = true;

  let unreachable = false;
  everyFrame((seconds) => {
    const frame = player.advance(seconds);
    transport.show();
    outcome.show(player.time);
    chart.follow(player.time);
    work.show(setup.bars, player.time);
    if (film.unreachable !== unreachable) {
      unreachable = film.unreachable;
      shell.announce(
        unreachable
          ? "The recording cannot be fetched: the dry run has ended. Run it again, and reload this page."
          : "",
        "fault",
      );
    }
    if (!frame) return;
    view?.show(frame);
    incidents.mark(player.time);
    if (aim) view?.aimAt(aim.position);
    aim = undefined;
  });
}
