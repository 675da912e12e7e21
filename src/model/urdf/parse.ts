// Reads a URDF file's links and joints as they are written.
import { DOMParser, type Element } from "@xmldom/xmldom";
import { type Pose, poseAt, type Shape, type Vec3 } from "../geometry.ts";
import { describeFileError, readText } from "../text-file.ts";
import { UrdfError } from "./chain.ts";

export interface Geometry {
  origin: Pose;
  form: Shape | { type: "mesh"; filename: string; scale: Vec3 };
  colour?: string;
}

export interface UrdfLink {
  name: string;
  visuals: Geometry[];
  collisions: Geometry[];
}

export interface UrdfJoint {
  name: string;
  type: string;
  parent: string;
  child: string;
  origin: Pose;
  axis: Vec3;
  limit?: { lower: number; upper: number; velocity: number };
  mimic?: { joint: string; multiplier: number; offset: number };
  fail(cause: string): never;
}

export interface Urdf {
  name: string;
  links: Map<string, UrdfLink>;
  joints: UrdfJoint[];
}

const JOINT_TYPES = ["revolute", "continuous", "prismatic", "fixed", "floating", "planar"];

const children = (element: Element | undefined, tag?: string): Element[] =>
  [...(element?.childNodes ?? [])].filter(
    (node): node is Element => node.nodeType === 1 && (node.nodeName === tag || !tag),
  );

export function parseUrdf(file: string): Urdf {
  const fail = (at: { lineNumber?: number }, cause: string): never => {
    throw new UrdfError(`${file}:${at.lineNumber ?? 1}: ${cause}.`);
  };
  const robot = rootOf(file, fail);
  const text = (element: Element | undefined, key: string, owner: Element, tag = element?.nodeName): string =>
    element?.getAttribute(key) ||
    fail(element ?? owner, element ? `<${tag}> has no ${key}` : `<${owner.nodeName}> has no <${tag}>`);
  const numbers = (element: Element | undefined, key: string, usual: number[], needed = false): number[] => {
    const written = element && (needed ? text(element, key, element) : element.getAttribute(key));
    if (!element || !written?.trim()) return usual;
    const values = written.trim().split(/\s+/).map(Number);
    if (values.length === usual.length && values.every(Number.isFinite)) return values;
    return fail(
      element,
      `${key}="${written}" should be ${usual.length > 1 ? `${usual.length} numbers` : "a number"}, with a decimal point`,
    );
  };
  const vector = (element: Element | undefined, key: string, usual: Vec3 = [0, 0, 0]): Vec3 =>
    numbers(element, key, usual) as Vec3;
  const number = (element: Element, key: string, usual?: number): number =>
    numbers(element, key, [usual ?? 0], usual === undefined)[0];
  const originOf = (owner: Element): Pose => {
    const [origin] = children(owner, "origin");
    return poseAt(vector(origin, "xyz"), vector(origin, "rpy"));
  };
  const colourOf = (material: Element | undefined): string | undefined => {
    const named = children(robot, "material").find(
      (one) => one.getAttribute("name") === material?.getAttribute("name"),
    );
    const [colour] = [...children(material, "color"), ...children(named, "color")];
    const bytes =
      colour && numbers(colour, "rgba", [0, 0, 0, 1]).map((share) => Math.round(255 * Math.min(1, Math.abs(share))));
    return bytes && `#${Buffer.from(bytes.slice(0, 3)).toString("hex")}`;
  };
  const formOf = (owner: Element): Geometry["form"] => {
    const [form] = children(children(owner, "geometry")[0]);
    if (form?.nodeName === "mesh")
      return { type: "mesh", filename: text(form, "filename", form), scale: vector(form, "scale", [1, 1, 1]) };
    if (form?.nodeName === "box") return { type: "box", size: numbers(form, "size", [0, 0, 0], true) as Vec3 };
    if (form?.nodeName === "sphere") return { type: "capsule", radius: number(form, "radius"), height: 0 };
    if (form?.nodeName !== "cylinder" && form?.nodeName !== "capsule")
      return fail(form ?? owner, "a geometry must be a box, cylinder, capsule, sphere or mesh");
    return { type: form.nodeName, radius: number(form, "radius"), height: number(form, "length") };
  };
  const geometries = (link: Element, tag: string): Geometry[] =>
    children(link, tag).map((one) => ({
      origin: originOf(one),
      form: formOf(one),
      colour: colourOf(children(one, "material")[0]),
    }));

  const links = new Map<string, UrdfLink>();
  for (const link of children(robot, "link")) {
    const name = text(link, "name", link);
    if (links.has(name)) fail(link, `there are two links called "${name}"`);
    links.set(name, { name, visuals: geometries(link, "visual"), collisions: geometries(link, "collision") });
  }
  const joints = children(robot, "joint").map((joint): UrdfJoint => {
    const [name, type] = [text(joint, "name", joint), text(joint, "type", joint)];
    const failHere = (cause: string): never => fail(joint, `the joint "${name}" ${cause}`);
    if (!JOINT_TYPES.includes(type)) failHere(`has the type "${type}", which is none of ${JOINT_TYPES.join(", ")}`);
    const [parent, child] = ["parent", "child"].map((tag) => {
      const link = text(children(joint, tag)[0], "link", joint, tag);
      return links.has(link) ? link : failHere(`has the ${tag} "${link}", and there is no such link`);
    });
    const [[limit], [mimic]] = [children(joint, "limit"), children(joint, "mimic")];
    return {
      ...{ name, type, parent, child, origin: originOf(joint), fail: failHere },
      axis: vector(children(joint, "axis")[0], "xyz", [1, 0, 0]),
      limit: limit && {
        lower: number(limit, "lower", 0),
        upper: number(limit, "upper", 0),
        velocity: number(limit, "velocity", 0),
      },
      mimic: mimic && {
        joint: text(mimic, "joint", mimic),
        multiplier: number(mimic, "multiplier", 1),
        offset: number(mimic, "offset", 0),
      },
    };
  });
  return { name: robot.getAttribute("name") ?? "", links, joints };
}

function rootOf(file: string, fail: (at: { lineNumber?: number }, cause: string) => never): Element {
  let text: string;
  try {
    text = readText(file);
  } catch (error) {
    throw new UrdfError(`${file}: the file cannot be read: ${describeFileError(error)}.`);
  }
  const macro = text.replace(/<!--[\s\S]*?-->/g, (comment) => comment.replace(/[^\n]/g, " ")).search(/<xacro:|\$\{/);
  if (macro >= 0) {
    const remedy = "Expand it first, where its ROS packages are installed: xacro robot.urdf.xacro > robot.urdf";
    fail({ lineNumber: text.slice(0, macro).split("\n").length }, `this is xacro, and not yet URDF. ${remedy}`);
  }
  let flaw: { lineNumber?: number; message: string } | undefined;
  const onError = (level: string, message: string, handler: { locator?: { lineNumber?: number } }): void => {
    if (level !== "warning") flaw ??= { lineNumber: handler.locator?.lineNumber || 1, message };
  };
  let root: Element | null = null;
  try {
    root = new DOMParser({ onError }).parseFromString(
      text.replace(/^\s*<\?xml.*?\?>/, (head) => head.replace(/[^\n]/g, "")),
      "text/xml",
    ).documentElement;
  } catch (error) {
    flaw ??= { message: describeFileError(error) };
  }
  if (flaw) fail(flaw, `this is not valid XML: ${flaw.message.split("\n")[0]}`);
  return root?.nodeName === "robot" ? root : fail(root ?? {}, "this is not URDF: it has no <robot>");
}
