// The driver of gantries and reciprocators on Grbl 1.1 or grblHAL.
import { armProblems } from "../common/arm.ts";
import type { Driver } from "../driver.ts";
import { Gantry } from "./gantry.ts";
import { outputsUsed } from "./machine.ts";
import { type GrblSettings, grblSettings } from "./settings.ts";

export const grbl: Driver<GrblSettings> = {
  settings: grblSettings,
  wiring(settings, name, cell) {
    const { link, axes, gun, gripper } = settings;
    const problems = [...armProblems(cell, name, "gantry")];
    if (new Set(axes.map((axis) => axis.slice(-1))).size < axes.length) {
      problems.push({ message: "Two joints are on the same axis.", remedy: "Name X, Y and Z once each in `axes`." });
    }
    const outputs = outputsUsed(settings);
    if (new Set(outputs).size < outputs.length) {
      problems.push({ message: "An output is used twice.", remedy: "Give each coil an output of its own." });
    }
    if (gun?.output === "spindle") {
      problems.push({
        message: "A gun is switched in the middle of a move, and Grbl's spindle output cannot be.",
        remedy: "Wire the gun to the flood output, and write `gun: { output: flood }`.",
      });
    }
    return {
      link: { name: link, protocol: "serial" },
      serves: { arm: name, ...(gun && { gun: name }), ...(gripper && { gripper: name }) },
      uses: { inputs: gripper?.sensor === undefined ? [] : [gripper.sensor], outputs: [] },
      problems,
    };
  },
  create: (settings, context) => new Gantry(settings, context),
};
