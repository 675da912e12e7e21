// Forms that parts and cells have in common: a pose, and a list of shapes.
import type { Change } from "../../../teach/requests.ts";
import { button, element } from "../../dom.ts";
import { actions, line, numberInputs, removal, vectorLine } from "../fields.ts";
import { type Entry, entryOf, listOf, type Pendant, vectorOf } from "../pendant.ts";

/** An entry of a file, and the way to change what is under it. */
export interface Spot {
  entry: Entry;
  set(path: Change["path"], value: unknown): unknown;
}

export function spotAt(pendant: Pendant, file: Change["file"], ...base: string[]): Spot {
  return { entry: pendant.written(file, ...base), set: (path, value) => pendant.set(file, [...base, ...path], value) };
}

/** A tool's pose points down unless it says otherwise. */
export function poseLines({ entry, set }: Spot, name: string, ofTool = false): HTMLElement[] {
  return [
    vectorLine(`${name}, mm`, vectorOf(entry.at), (at) => set(["at"], at)),
    vectorLine("Turn, °", vectorOf(entry.rpy, [ofTool ? 180 : 0, 0, 0]), (rpy) => set(["rpy"], rpy), "roll pitch yaw"),
  ];
}

export function shapeLines({ entry, set }: Spot): HTMLElement[] {
  const shapes = listOf<unknown>(entry.shapes).map(entryOf);
  const add = (shape: Entry) => (): unknown => set(["shapes"], [...shapes, shape]);
  const lines = shapes.flatMap((shape, i) => {
    const name = `${shape.type === "box" ? "Box" : "Cylinder"} ${i + 1}`;
    const size =
      shape.type === "box"
        ? numberInputs(name, vectorOf(shape.size), "X Y Z", (value) => set(["shapes", i, "size"], value))
        : numberInputs(name, [shape.diameter, shape.height], "diameter height", ([diameter, height]) =>
            set(["shapes", i], { ...shape, diameter, height }),
          );
    if (shapes.length === 1) return [line(`${name}, mm`, ...size)];
    const at = numberInputs(`${name} at`, vectorOf(shape.at), "X Y Z", (value) => set(["shapes", i, "at"], value));
    return [
      line(
        `${name}, mm`,
        ...size,
        removal(name, () => set(["shapes", i], undefined)),
      ),
      line("at", ...at, element("i", "spacer")),
    ];
  });
  const more = [
    button("Add a box", add({ type: "box", size: [20, 20, 20] })),
    button("Add a cylinder", add({ type: "cylinder", diameter: 20, height: 20 })),
  ];
  return [...lines, line("", actions(...more))];
}
