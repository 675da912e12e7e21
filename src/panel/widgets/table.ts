// Tables of figures, and lists of named shares.
import { type Child, element, meter } from "../dom.ts";

/** A heading that begins with `>` is that of a column of numbers. */
export function table(headings: string[], rows: { cells: Child[]; className?: string }[]): HTMLElement {
  const align = (column: number): string => (headings[column].startsWith(">") ? "number" : "");
  const head = element("tr", "", ...headings.map((text, i) => element("th", align(i), text.replace(/^>/, ""))));
  const body = rows.map(({ cells, className }) =>
    element("tr", className, ...cells.map((cell, i) => element("td", align(i), cell))),
  );
  return element("table", "", element("thead", "", head), element("tbody", "", ...body));
}

/** An item of a list of class `shares`. */
export function shareRow(name: string, text: string, share: number, className = ""): HTMLElement {
  const label = Object.assign(element("span", "", name), { title: name });
  return element("li", className, label, element("span", "", text), meter(name, share));
}

/** Takes the focus, so that it can be scrolled from the keyboard. */
export function scroller(...children: Child[]): HTMLElement {
  return Object.assign(element("div", "scroller", ...children), { tabIndex: 0 });
}

export function nothing(text: string): HTMLElement {
  return element("p", "nothing", text);
}
