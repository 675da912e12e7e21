// The driver of Universal Robots arms, over Modbus TCP and a resident program. It is experimental.
import { armProblems } from "../common/arm.ts";
import type { Driver } from "../driver.ts";
import { UniversalRobot } from "./arm.ts";
import { type UrSettings, urSettings } from "./settings.ts";

export const ur: Driver<UrSettings> = {
  settings: urSettings,
  wiring: ({ link }, name, cell) => ({
    link: { name: link, protocol: "modbus" },
    serves: { arm: name },
    problems: armProblems(cell, name, "ur"),
  }),
  create: (settings, context) => new UniversalRobot(settings, context),
};
