// The drivers of the Annin Robotics AR4: the arm on its Teensy, and the gripper board on a second port.

import { armProblems } from "../common/arm.ts";
import type { Driver } from "../driver.ts";
import { Ar4 } from "./arm.ts";
import { Nano } from "./nano.ts";
import { type Ar4GripperSettings, type Ar4Settings, ar4GripperSettings, ar4Settings } from "./settings.ts";

export const ar4: Driver<Ar4Settings> = {
  settings: ar4Settings,
  wiring: ({ link }, name, cell) => ({
    link: { name: link, protocol: "serial" },
    serves: { arm: name },
    problems: armProblems(cell, name, "ar4"),
  }),
  create: (settings, context) => new Ar4(settings, context),
};

export const ar4Gripper: Driver<Ar4GripperSettings> = {
  settings: ar4GripperSettings,
  wiring({ link, arm, open, closed, sensor, inputs, outputs }, _, cell) {
    const problems = [...armProblems(cell, arm, "ar4")];
    if (open === closed) problems.push({ message: "`open` and `closed` are the same angle.", remedy: "Change one." });
    const pins = [...Object.values(inputs), ...Object.values(outputs)].map(({ pin }) => pin);
    for (const pin of new Set(pins.filter((one, index) => pins.indexOf(one) !== index))) {
      problems.push({ message: `Pin ${pin} has more than one name.`, remedy: "Give each signal a pin of its own." });
    }
    return {
      link: { name: link, protocol: "serial" },
      serves: { gripper: arm },
      offers: { inputs: Object.keys(inputs), outputs: Object.keys(outputs) },
      uses: { inputs: sensor === undefined ? [] : [sensor], outputs: [] },
      problems,
    };
  },
  create: (settings, context) => new Nano(settings, context),
};
