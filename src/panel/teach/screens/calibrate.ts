// Calibration: touch points, see the result and its residual, and only then apply it.
import { compose, type Pose, poseAt, type Vec3 } from "../../../model/geometry.ts";
import type { Calibration } from "../../../teach/api.ts";
import type { SentCommand } from "../../../teach/requests.ts";
import { button, type Child, card, element } from "../../dom.ts";
import {
  actions,
  advice,
  line,
  numberIn,
  numberInputs,
  oneOf,
  refill,
  removal,
  select,
  textInput,
  vectorLine,
} from "../fields.ts";
import type { Pendant, TeachScreen } from "../pendant.ts";

type Kind = "frame" | "tool" | "fit" | "pattern";

interface Touch {
  joints: number[];
  tool: Pose;
  modelled: unknown[];
}

/** `points` names the touches, where there are just three. */
const KINDS: Record<Kind, { face: string; least: number; points?: string[]; how: string }> = {
  frame: {
    face: "Frame",
    least: 3,
    points: ["Origin", "On +X", "On +Y"],
    how: "Touch the frame's origin, a point on its X axis, and one on its Y axis. Whatever is on the frame moves with it.",
  },
  tool: {
    face: "Tool",
    least: 4,
    how: "Bring the tool to one fixed tip four times or more, leaning it another way each time.",
  },
  fit: {
    face: "Fit",
    least: 3,
    how: "Touch three points or more, and give where each is in the frame. The frame is moved to fit them.",
  },
  pattern: {
    face: "Pattern",
    least: 3,
    points: ["First slot", "End of its row", "End of its column"],
    how: "Touch the floor of three corner slots of a tray or a pallet.",
  },
};

export class CalibrateScreen implements TeachScreen {
  readonly name = "Calibrate";
  readonly icon = "axes";
  readonly content: HTMLElement[];
  private readonly pendant: Pendant;
  private readonly form = element("div", "form");
  private kind: Kind = "frame";
  private settings = { frame: "", station: "", counts: [2, 2] as unknown[], pointer: 0 };
  private touches: Touch[] = [];
  private arm = "";
  private outcome?: { calibration?: Calibration; refusal?: string; applied?: boolean };

  constructor(pendant: Pendant) {
    this.pendant = pendant;
    const faces = Object.entries(KINDS).map(([kind, { face }]): [Kind, string] => [kind as Kind, face]);
    const kinds = oneOf("What to calibrate", faces, this.kind, (kind) => {
      this.kind = kind;
      this.touches = [];
      void this.solve();
    });
    this.content = [card("Calibrate", "", [kinds], this.form)];
  }

  show(): void {
    const { pendant, kind, settings } = this;
    const { frames, stations } = pendant.draft.scene.cell;
    if (this.arm !== pendant.arm.name) Object.assign(this, { arm: pendant.arm.name, touches: [], outcome: undefined });
    const grids = stations.filter(({ type }) => type === "tray" || type === "pallet").map(({ name }) => name);
    if (!grids.includes(settings.station)) settings.station = grids[0] ?? "";
    pendant.picture?.showPoints(this.touches.map((touch) => this.tipOf(touch)));
    pendant.picture?.showAxes(
      Object.entries(frames).find(([name]) => name === (kind === "pattern" ? settings.station : settings.frame))?.[1],
    );
    refill(this.form, [kind, settings, this.touches, this.outcome, Object.keys(frames), grids], () => [
      advice(KINDS[kind].how),
      ...this.settingLines(Object.keys(frames), grids),
      ...this.touchLines(),
    ]);
  }

  private settingLines(frames: string[], grids: string[]): Child[] {
    const { kind, settings } = this;
    const set = (key: keyof typeof settings) => (value: unknown) => {
      Object.assign(settings, { [key]: value });
      void this.solve();
    };
    const frame = textInput("Frame", settings.frame, set("frame"), "a frame or station, or a new name");
    frame.setAttribute("list", "frames");
    const known = Object.assign(element("datalist", "", ...frames.map((name) => new Option(name))), { id: "frames" });
    const pointer = textInput(
      "Pointer, mm",
      settings.pointer || "",
      (text) => set("pointer")(Number(numberIn(text)) || 0),
      "past the tool point",
    );
    const own = {
      pattern: [
        line("Station", select("Station", grids, settings.station, set("station"))),
        vectorLine("Slots", settings.counts, set("counts"), "along across"),
      ],
      tool: [],
    };
    return [
      ...(kind === "frame" || kind === "fit" ? [line("Frame", frame, known)] : own[kind]),
      line("Pointer, mm", pointer),
    ];
  }

  private touchLines(): Child[] {
    const { kind, touches, outcome } = this;
    const { points } = KINDS[kind];
    const { calibration, refusal, applied } = outcome ?? {};
    const rows = touches.flatMap((touch, i) => {
      const name = points?.[i] ?? `Touch ${i + 1}`;
      const place = element(
        "output",
        "",
        this.tipOf(touch)
          .map((v) => (v * 1000).toFixed(1))
          .join(", "),
      );
      const error = element("span", "aside number", calibration ? `${calibration.errors[i].toFixed(2)} off` : "");
      const forget = removal(name, () => {
        this.touches = points ? touches.slice(0, i) : touches.toSpliced(i, 1);
        void this.solve();
      });
      const modelled = numberInputs(`${name} modelled`, touch.modelled, "X Y Z", (values) => {
        touch.modelled = values;
        void this.solve();
      });
      return [line(name, place, error, forget), ...(kind === "fit" ? [line("in the frame", ...modelled)] : [])];
    });
    const next = points ? points[touches.length] : `Touch ${touches.length + 1}`;
    return [
      ...rows,
      next && !applied
        ? line(
            next,
            button("Touch here", () => this.touch(), "primary"),
          )
        : "",
      refusal ? element("p", "entry", refusal) : "",
      calibration
        ? element(
            "div",
            "result",
            element("b", "", `Residual ${calibration.residual.toFixed(2)} mm`),
            calibration.result,
          )
        : "",
      calibration
        ? actions(applied ? advice("Applied. Undo takes it back.") : button("Apply", () => this.solve(true), "primary"))
        : "",
    ];
  }

  private tipOf({ tool }: Touch): Vec3 {
    return compose(tool, poseAt([0, 0, this.settings.pointer / 1000])).position;
  }

  private async touch(): Promise<void> {
    const { touch } = (await this.pendant.command({ type: "touch", arm: this.arm })) ?? {};
    if (touch) this.touches = [...this.touches, { ...touch, modelled: [0, 0, 0] }];
    await this.solve();
  }

  private async solve(apply = false): Promise<void> {
    const { kind, touches, arm } = this;
    const { frame, station, counts, pointer } = this.settings;
    const own = {
      frame: { frame },
      tool: {},
      fit: { frame, modelled: touches.map(({ modelled }) => modelled) },
      pattern: { station, counts },
    }[kind];
    const command = {
      type: `calibrate-${kind}`,
      arm,
      pointer,
      apply,
      touches: touches.map(({ joints }) => joints),
      ...own,
    };
    if (touches.length < KINDS[kind].least) this.outcome = undefined;
    else if ("frame" in own && frame === "") this.outcome = { refusal: "Name the frame." };
    else {
      const outcome = await this.pendant.link.command(command as SentCommand).then(
        ({ calibration }) => ({ calibration, applied: apply }),
        ({ message }: Error) => ({ refusal: message }),
      );
      if (touches === this.touches) this.outcome = outcome;
    }
    this.show();
  }
}
