// Every place where the gripper opens or closes: go there, record it, and touch it up.
import type { Pose } from "../../../model/geometry.ts";
import type { Spot } from "../../../teach/api.ts";
import { button, type Child, card, element } from "../../dom.ts";
import { actions, advice, folds, line, numberIn, refill, textInput } from "../fields.ts";
import type { Pendant, TeachScreen } from "../pendant.ts";
import type { Target } from "../target.ts";
import { poseLines, spotAt } from "./forms.ts";

export class PosesScreen implements TeachScreen {
  readonly name = "Poses";
  readonly icon = "target";
  private readonly list = element("div");
  readonly content = [
    card(
      "Poses",
      "",
      [],
      advice("A pose follows from its station's seat and the grip, until you record one."),
      this.list,
    ),
  ];
  private readonly pendant: Pendant;
  private readonly target: Target;
  private open?: string;

  constructor(pendant: Pendant, target: Target) {
    this.pendant = pendant;
    this.target = target;
  }

  show(): void {
    const { pendant, open } = this;
    const { spots, data, scene } = pendant.draft;
    const named = (name?: string): Spot | undefined => spots.find((spot) => spot.name === name);
    const taught = pendant.written("part", "taught");
    const rows = spots.map(({ name, station, operation }): [string, string] => [
      name,
      operation !== undefined ? "on the part" : Object.hasOwn(taught, station) ? "recorded" : "from the seat",
    ]);
    const choose = (name?: string): void => {
      this.open = name;
      const spot = named(name);
      if (spot) this.target.aim(spot.pose);
      else this.target.clear();
      this.show();
    };
    pendant.picture?.showAxes(scene.cell.frames[named(open)?.station ?? ""]);
    refill(this.list, [spots, data.part, open], () => [
      folds(rows, open, choose, (name) => this.form(named(name) as Spot)),
    ]);
  }

  private form({ station, operation, pose, approach, retreat }: Spot): Child[] {
    const { pendant } = this;
    const go = (face: string, to: Pose, via?: Pose): HTMLElement =>
      pendant.holdButton(
        face,
        () => ({ type: "pose", pose: to, via, arm: pendant.arm.name, speed: pendant.speed }),
        "",
        `Hold to go to the ${face.toLowerCase()}`,
      );
    const ways = line("Hold to go to", go("Approach", approach), go("Pose", pose, approach), go("Retreat", retreat));
    const here = (): { arm: string; station: string } => ({ arm: pendant.arm.name, station });
    if (operation !== undefined) {
      const record = button(
        "Touch up here",
        () => pendant.command({ type: "record-attach", operation, ...here() }),
        "primary",
      );
      return [
        ways,
        ...poseLines(spotAt(pendant, "part", "operations", operation, "pose"), "On the part"),
        actions(record),
      ];
    }
    const spot = spotAt(pendant, "part", "taught", station);
    const isTaught = Object.hasOwn(pendant.written("part", "taught"), station);
    const standoff = (label: string, key: string): HTMLElement => {
      const commit = (text: string): unknown => {
        const values = text.split(/[\s;]+/).map((one) => numberIn(one.replace(/,$/, "")));
        return spot.set([key], values.length > 1 ? values : values[0]);
      };
      return line(label, textInput(label, [spot.entry[key]].flat().join(" "), commit, "a distance, or X Y Z"));
    };
    const isTray = pendant.draft.scene.cell.stations.some(({ name, type }) => name === station && type === "tray");
    const forget = (): unknown =>
      pendant.set(
        "part",
        Object.keys(pendant.written("part", "taught")).length > 1 ? ["taught", station] : ["taught"],
        undefined,
      );
    return [
      ways,
      ...(isTaught
        ? [...poseLines(spot, "At", true), standoff("Approach, mm", "approach"), standoff("Retreat, mm", "retreat")]
        : []),
      actions(
        button(
          isTaught ? "Touch up here" : "Record here",
          () => pendant.command({ type: "record", as: "pose", ...here() }),
          "primary",
        ),
        button("Use as the grip", () => pendant.command({ type: "record", as: "grip", ...here() })),
        isTaught ? button("Forget", forget) : "",
        pendant.simulated && !isTray
          ? button("Put a part here", () => pendant.command({ type: "present", station }))
          : "",
      ),
    ];
  }
}
