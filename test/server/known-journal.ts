// A journal written by hand, whose figures can be worked out on paper. Times are seconds after SIX.
//
//    10 –   20  starting       420 –  600  running               800 – 1000  the controller is killed, and run again
//    20 –  320  running        600 –  650  held by the operator  1000 – 1200  running
//   320 –  420  missed grip    650 –  800  running
import { openJournal } from "../../src/control/journal/journal.ts";
import { scratchFolder } from "../support/cli.ts";

export const SIX = Date.parse("2026-03-02T06:00Z") / 1000;
export const FORMULA = '=HYPERLINK("x"),<b>1</b>';

const STATES = [
  "0 Stopped, 5 Resetting, 6 Idle, 10 Starting, 20 Execute, 320 Holding missed-grip, 322 Held missed-grip, " +
    "400 Unholding, 420 Execute, 600 Holding, 602 Held, 648 Unholding, 650 Execute",
  "900 Stopped, 950 Resetting, 951 Idle, 990 Starting, 1000 Execute, 1198 Completing, 1200 Complete",
];
const ENDS = [80, 110, 140, 170, 200, 230, 260, 290, 440, 470, 500, 530, 560, 590, 680, 710, 740, 900, 1100, 1130];
const SCRAPPED = [590, 900];

/** `more` may add rows before it is closed. Returns its folder. */
export function knownJournal(more = (_journal) => {}): string {
  const folder = scratchFolder();
  const journal = openJournal(folder);
  journal.put("runs", { id: 1, started: SIX, ended: null, cell: "c", simulated: 1 });
  journal.put("runs", { id: 2, started: SIX + 900, ended: SIX + 1400, cell: "c", simulated: 1 });
  for (const [run, states] of STATES.entries()) {
    for (const [time, state, cause = null] of states.split(", ").map((entry) => entry.split(" "))) {
      journal.put("states", { time: SIX + Number(time), run: run + 1, state, cause });
    }
  }
  journal.put("orders", {
    ...{ id: 1, part: FORMULA, count: 18, good: 18, scrapped: 2, state: "done", position: 1 },
    ...{ created: SIX, ended: SIX + 1200, cycle_time: 30 },
  });
  for (const [i, end] of ENDS.entries()) journal.put("parts", partRow(i + 1, end, SCRAPPED.includes(end)));
  const step = { plan: 1, device: "press", kind: "machine", label: "@press", effect: null, acting: 0, cursor: 0 };
  for (const [i, [serial, from, to]] of [
    [9, 300, 304],
    [9, 318, 425],
    [18, 794, 800],
  ].entries()) {
    journal.put("steps", {
      ...step,
      id: i + 1,
      serial,
      planned: 4,
      started: SIX + from,
      ended: SIX + to,
      outcome: "done",
    });
  }
  journal.put("alarms", {
    ...{ time: SIX + 320, code: "missed-grip", device: "-left", message: 'It missed "it",\ntwice.' },
    ...{ remedy: "+1", reaction: "hold", serial: 9 },
  });
  more(journal);
  journal.flush();
  journal.close();
  return folder;
}

export const partRow = (serial: number, end: number, scrapped = false) => ({
  ...{
    serial,
    order_id: 1,
    part: FORMULA,
    revision: "r1",
    status: scrapped ? "scrapped" : "good",
    location: "outfeed",
  },
  ...{ done: '["press"]', scrap: scrapped ? "dropped" : null, leaving: 0, started: SIX + end - 60, ended: SIX + end },
});
