// The pendant's form fields. Each commits when it is left, and survives the rebuilding of its form.
import { button, type Child, choice, element, fill } from "../dom.ts";
import { ask } from "../widgets/dialog.ts";
import { icon } from "../widgets/icons.ts";

let rebuilding = false;
/** A button that is replaced while the pointer is down loses its click, and a form built mid-edit shows old numbers. */
const reasonsToWait = new Set<"pointer" | "edit">();
const waiting = new Map<Element, () => void>();

export function delayRebuilding(reason: "pointer" | "edit", delay: boolean): void {
  reasonsToWait[delay ? "add" : "delete"](reason);
  if (reasonsToWait.size > 0) return;
  const due = [...waiting.values()];
  waiting.clear();
  for (const rebuild of due) rebuild();
}

addEventListener(
  "pointerdown",
  ({ target }) => delayRebuilding("pointer", !(target instanceof HTMLSelectElement)),
  true,
);
for (const event of ["pointerup", "pointercancel", "blur"])
  addEventListener(event, () => setTimeout(() => delayRebuilding("pointer", false)));

const nameOf = (control: Element): string | null => control.ariaLabel ?? control.textContent;

/** As `fill`, but the focus stays where it is, and so does what is being typed. */
export function refill(host: HTMLElement, data: unknown, build: () => Child[]): void {
  if (reasonsToWait.size > 0) {
    waiting.set(host, () => refill(host, data, build));
    return;
  }
  const focused = host.contains(document.activeElement) ? document.activeElement : null;
  rebuilding = true;
  try {
    fill(host, data, build);
  } finally {
    rebuilding = false;
  }
  if (!focused || focused.isConnected) return;
  const twin = [...host.querySelectorAll<HTMLElement>(focused.tagName)].find((one) => nameOf(one) === nameOf(focused));
  twin?.focus();
  if (!(twin instanceof HTMLInputElement && focused instanceof HTMLInputElement) || twin.type !== "text") return;
  if (focused.value !== focused.defaultValue) twin.value = focused.value;
  twin.setSelectionRange(focused.selectionStart, focused.selectionEnd);
}

export function textInput(
  name: string,
  value: unknown,
  commit?: (text: string) => unknown,
  placeholder = "",
): HTMLInputElement {
  const input = Object.assign(element("input"), { ariaLabel: name, defaultValue: String(value ?? ""), placeholder });
  Object.assign(input, { autocomplete: "off", spellcheck: false });
  const leave = (): void => {
    if (rebuilding || !commit || input.value === input.defaultValue) return;
    input.defaultValue = input.value;
    commit(input.value.trim());
  };
  input.addEventListener("blur", leave);
  input.addEventListener("keydown", ({ key }) => key === "Enter" && leave());
  return input;
}

/** What is no number is passed on as text, so that the file's own check says what is wrong with it. */
export function numberIn(text: string): number | string | undefined {
  const value = Number(text.replace(",", ".").replace("−", "-"));
  return text.trim() === "" ? undefined : Number.isFinite(value) ? value : text;
}

export function line(label: string, ...controls: Child[]): HTMLElement {
  return element("div", "line", element("span", "", label), element("div", "", ...controls));
}

export function numberLine(
  label: string,
  value: unknown,
  commit: (value: unknown) => unknown,
  placeholder = "",
): HTMLElement {
  const input = textInput(label, value, (text) => commit(numberIn(text)), placeholder);
  input.className = "number";
  return line(label, input);
}

export function numberInputs(
  name: string,
  values: readonly unknown[],
  axes: string,
  commit?: (values: unknown[]) => unknown,
): HTMLInputElement[] {
  const inputs = axes.split(" ").map((axis, i) => {
    const input = textInput(`${name} ${axis}`, values[i], commit && (() => commit(valuesOf(inputs))));
    return Object.assign(input, { className: "number", title: axis });
  });
  return inputs;
}

export const valuesOf = (inputs: HTMLInputElement[]): (number | string)[] =>
  inputs.map(({ value }) => numberIn(value) ?? 0);

/** `label` is a name, a comma and a unit. */
export function vectorLine(
  label: string,
  values: readonly unknown[],
  commit: (values: unknown[]) => unknown,
  axes = "X Y Z",
): HTMLElement {
  return line(label, ...numberInputs(label.split(",")[0], values, axes, commit));
}

export function select(
  name: string,
  options: readonly (string | [string, string])[],
  value: unknown,
  onChange: (value: string) => unknown = () => {},
): HTMLSelectElement {
  const made = choice(
    name,
    options.map((option): [string, string] => (typeof option === "string" ? [option, option] : option)),
    onChange,
  );
  if (value !== undefined) made.value = String(value);
  return made;
}

/** Buttons of which one is down. */
export function oneOf<T>(name: string, options: [T, string][], chosen: T, onChange: (value: T) => void): HTMLElement {
  const buttons = options.map(([value, face]) => {
    const made = button(face, () => {
      for (const other of buttons) other.ariaPressed = String(other === made);
      onChange(value);
    });
    return Object.assign(made, { ariaPressed: String(value === chosen) });
  });
  return Object.assign(element("div", "group", ...buttons), { role: "group", ariaLabel: name });
}

export function toggle(
  face: string,
  down: boolean,
  onChange: (down: boolean) => unknown,
  name?: string,
): HTMLButtonElement {
  const made = button(
    face,
    () => {
      made.ariaPressed = String(made.ariaPressed !== "true");
      onChange(made.ariaPressed === "true");
    },
    "toggle",
    name,
  );
  return Object.assign(made, { ariaPressed: String(down) });
}

/** Any number of the options. */
export function someOf(
  label: string,
  options: readonly string[],
  chosen: string[],
  commit: (chosen: string[]) => unknown,
): HTMLElement {
  let now = chosen;
  const chips = [...new Set([...options, ...chosen])].map((option) => {
    const flip = (down: boolean): void => {
      now = down ? [...now, option] : now.filter((one) => one !== option);
      commit(now);
    };
    return toggle(option, chosen.includes(option), flip, `${label} ${option}`);
  });
  const made = line(label, ...(chips.length > 0 ? chips : [element("span", "aside", "None to choose from")]));
  made.classList.add("chips");
  return made;
}

export const removal = (name: string, remove: () => unknown): HTMLButtonElement =>
  button(icon("close"), remove, "quiet", `Remove ${name}`);
export const actions = (...children: Child[]): HTMLElement => element("div", "actions", ...children);
export const advice = (text: string): HTMLElement => element("p", "advice", text);

/** A list in which one item at a time is open, and shows its form. */
export function folds(
  items: [name: string, summary: string][],
  open: string | undefined,
  choose: (name?: string) => void,
  form: (name: string) => Child[],
): HTMLElement {
  const fold = ([name, summary]: [string, string]): HTMLElement => {
    const head = button(element("b", "", name), () => choose(name === open ? undefined : name));
    head.append(element("span", "", summary));
    Object.assign(head, { ariaLabel: name, ariaExpanded: String(name === open) });
    return element("li", "", head, name === open ? element("div", "form", ...form(name)) : "");
  };
  return element("ul", "folds", ...items.map(fold));
}

/** Asks for a name that is not taken, besides whatever else is in `more`. */
export async function askName(
  title: string,
  taken: readonly string[],
  more: Child[] = [],
): Promise<string | undefined> {
  const name = Object.assign(textInput("Name", ""), { required: true, maxLength: 64, pattern: ".*\\S.*" });
  name.addEventListener("input", () =>
    name.setCustomValidity(taken.includes(name.value.trim()) ? "That name is taken." : ""),
  );
  return (await ask({ title, content: [element("div", "form", line("Name", name), ...more)], verb: "Add" }))
    ? name.value.trim()
    : undefined;
}
