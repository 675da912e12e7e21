// Builds the page's elements. Strings only ever become text nodes, so a name cannot be taken for markup.

export type Child = Node | string;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = "",
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string | number>,
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

/** A bar filled to `share`, from 0 to 1. */
export function meter(name: string, share = 0): HTMLProgressElement {
  return Object.assign(element("progress"), { value: Number.isFinite(share) ? share : 0, ariaLabel: name });
}

/** `name` is for a button whose face does not say what it does. */
export function button(face: Child, onClick: () => void, className = "", name?: string): HTMLButtonElement {
  const made = element("button", className, face);
  made.type = "button";
  made.addEventListener("click", onClick);
  if (name) made.title = made.ariaLabel = name;
  return made;
}

export function choice<T extends string>(
  name: string,
  options: [value: T, text: string][],
  onChange: (value: T) => void,
): HTMLSelectElement {
  const select = element("select", "", ...options.map(([value, text]) => new Option(text, value)));
  select.title = select.ariaLabel = name;
  select.addEventListener("change", () => onChange(select.value as T));
  return select;
}

/** A titled region of the page. `aside` goes on the title's line. */
export function card(title: string, className: string, aside: Child[], ...children: Child[]): HTMLElement {
  const heading = element("header", "", element("h2", "", title), ...aside);
  const section = element("section", `card ${className}`, heading, ...children);
  section.ariaLabel = title;
  return section;
}

/** Adds a named figure to a description list, and returns the element that holds its value. */
export function figure(list: HTMLElement, name: string, value = "–"): HTMLElement {
  const holder = element("dd", "", value);
  list.append(element("div", "", element("dt", "", name), holder));
  return holder;
}

/** Leaves the element alone if it says that already, which spares a layout and a screen reader. */
export function setText(target: HTMLElement, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

const filled = new WeakMap<Element, string>();

/** Builds the content of `host` afresh, but only if `data` differs from last time. For controls, see `Rows`. */
export function fill<T>(host: Element, data: T, build: (data: T) => Child[]): void {
  const content = JSON.stringify([data]);
  if (filled.get(host) === content) return;
  filled.set(host, content);
  host.replaceChildren(...build(data));
}

export function everyFrame(step: (seconds: number) => void): void {
  let before = performance.now();
  const tick = (): void => {
    const now = performance.now();
    requestAnimationFrame(tick);
    step((now - before) / 1000);
    before = now;
  };
  requestAnimationFrame(tick);
}
