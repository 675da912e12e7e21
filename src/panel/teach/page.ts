// The teach pendant: the 3D view over the jog pad, and beside them the part and one screen at a time.
import type { TeachMessage, TeachSetup } from "../../server/teach/protocol.ts";
import type { DraftView, ManualStatus } from "../../teach/api.ts";
import { button, element } from "../dom.ts";
import { Access } from "../live/access.ts";
import { Shell, type Tone } from "../shell.ts";
import { Stage } from "../stage.ts";
import { confirm, dismissDialog } from "../widgets/dialog.ts";
import { Tabs } from "../widgets/tabs.ts";
import { JogPad } from "./jog.ts";
import { Link } from "./link.ts";
import { PartCard } from "./part-card.ts";
import { Pendant, type TeachScreen } from "./pendant.ts";
import { Picture } from "./picture.ts";
import { CalibrateScreen } from "./screens/calibrate.ts";
import { CellScreen } from "./screens/cell.ts";
import { PosesScreen } from "./screens/poses.ts";
import { ProgramScreen } from "./screens/program.ts";
import { ReleaseScreen, save } from "./screens/release.ts";
import { SignalsScreen } from "./screens/signals.ts";
import { Target } from "./target.ts";
import "./forms.css";
import "./teach.css";

interface Page {
  hear(message: TeachMessage): void;
  lose(): void;
  showHold(): void;
}

const MODES: Record<ManualStatus["mode"], [string, Tone, string]> = {
  off: ["Disabled", "calm", "Nothing moves until you press Enable. The files can be edited meanwhile."],
  enabling: ["Enabling", "warning", "Keep clear. An arm that needs homing is moving now."],
  ready: ["Manual", "running", "The cell moves only while you hold a button, or for one step. Esc stops it."],
  moving: ["Moving", "warning", "Let go to stop."],
};
const HOMING =
  "An arm that is not homed sweeps to its switches, by a path that nothing has checked, and only its own button stops that. See that nobody is in the cell.";

export function openPendant({ simulated }: TeachSetup): void {
  let page: Page | undefined;
  const link: Link = new Link({
    onMessage(message) {
      if (message.type === "draft") page ??= build(link, message.draft, simulated);
      page?.hear(message);
    },
    onLost: () => page?.lose(),
    onHold: () => page?.showHold(),
  });
}

function build(link: Link, first: DraftView, simulated: boolean): Page {
  const pendant = new Pendant(link, first, simulated, (text) => shell.warn(text));
  const stage = new Stage(first.scene);
  pendant.picture = stage.view && new Picture(stage.view);
  const [target, part] = [new Target(pendant), new PartCard(pendant)];
  const jog = new JogPad(pendant, () => {
    target.clear();
    show();
  });
  const screens: TeachScreen[] = [
    new ProgramScreen(pendant),
    new PosesScreen(pendant, target),
    new CalibrateScreen(pendant),
    new CellScreen(pendant),
    new SignalsScreen(pendant),
    new ReleaseScreen(pendant),
  ];
  const tabs = new Tabs(screens, () => {
    for (const screen of screens) screen.leave?.();
    pendant.picture?.showAxes(undefined);
    pendant.picture?.showPoints([]);
    show();
  });
  const access = new Access(async (request) => (await pendant.attempt(request.then(() => ({})))) !== undefined);
  const stop = (): void => {
    link.release();
    link.send({ type: "disable" });
  };
  const enable = async (): Promise<void> => {
    if (simulated || (await confirm("Enable the cell?", HOMING, "Enable"))) link.send({ type: "enable" });
  };
  const keys = {
    undo: button("Undo", () => pendant.command({ type: "undo" })),
    redo: button("Redo", () => pendant.command({ type: "redo" })),
    save: button("Save", () => save(pendant)),
    enable: button("Enable", enable, "go stop"),
    stop: button("Stop", stop, "abort"),
  };
  stage.element.append(target.element);
  document.body.className = "teach";
  const shell = new Shell(first.scene.cell.name, simulated, {
    controls: element("div", "commands", ...Object.values(keys)),
    rail: [tabs.element, access.key],
    centre: [stage.element, jog.element],
    side: [[access.element, part.element], tabs.panels],
  });
  const current = (): TeachScreen | undefined => screens.find(({ name }) => name === tabs.current);
  let scene = JSON.stringify(first.scene);
  pendant.onDraft = () => {
    const now = JSON.stringify(pendant.draft.scene);
    if (now !== scene) stage.view?.replace(pendant.draft.scene);
    scene = now;
    show();
  };

  function show(): void {
    const { undo, redo, unsaved } = pendant.draft;
    keys.undo.disabled = !undo;
    keys.redo.disabled = !redo;
    keys.save.classList.toggle("unsaved", unsaved.length > 0);
    for (const one of [jog, part, current()]) one?.show();
    showLive();
  }

  function showLive(): void {
    const { live } = pendant;
    if (!live) return;
    const { mode, fault } = live.manual;
    const [state, tone, hint] = MODES[mode];
    shell.showState(state, fault ? "fault" : tone, hint);
    shell.announce(fault, "fault");
    keys.enable.disabled = mode !== "off";
    keys.stop.disabled = mode === "off";
    const { stations, conveyors, sensors } = pendant.draft.scene.cell;
    const { frame } = live;
    // Real devices are pictured for the cell as it was loaded, which may since have gained or lost a station.
    const fitted = {
      stations: frame.stations.slice(0, stations.length),
      belts: frame.belts.slice(0, conveyors.length),
    };
    stage.view?.show({ ...frame, ...fitted, sensors: frame.sensors.slice(0, sensors.length) });
    jog.showLive();
    target.show();
    current()?.showLive?.(live);
  }

  addEventListener("keydown", (event) => {
    if (event.key === "Escape" && (link.held || !document.querySelector(".veil"))) stop();
    const key = event.shiftKey && event.key.toLowerCase() === "z" ? "y" : event.key.toLowerCase();
    const wanted = (event.ctrlKey || event.metaKey) && { z: keys.undo, y: keys.redo, s: keys.save }[key];
    if (!wanted || (event.target instanceof HTMLInputElement && wanted !== keys.save)) return;
    event.preventDefault();
    wanted.focus();
    wanted.click();
  });

  return {
    hear(message) {
      if (message.type === "session") access.show(message.session);
      else if (message.type === "preview") target.showPreview(message.preview);
      else if (message.type === "refusal") shell.warn(message.error);
      else if (message.type === "live") {
        const { last } = message.live.manual;
        if (last?.refusal && last.id === link.latest && last.id !== pendant.live?.manual.last?.id)
          shell.warn(last.refusal);
        pendant.live = message.live;
        showLive();
      } else if (message.type === "draft") pendant.hear(message.draft);
    },
    lose() {
      pendant.lose();
      dismissDialog();
      shell.showState("Unknown", "fault");
      shell.announce(
        "CONNECTION LOST. Manual motion ends by itself, and needs Enable again. Reconnecting…",
        "fault",
        true,
      );
    },
    showHold: () => jog.showLive(),
  };
}
