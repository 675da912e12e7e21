// A list whose rows are kept and brought up to date, so that a button never vanishes under a finger or the focus.

export interface Row<T> {
  element: HTMLElement;
  show(item: T): void;
}

export class Rows<T> {
  private readonly host: HTMLElement;
  private readonly keyOf: (item: T) => string | number;
  private readonly make: (item: T) => Row<T>;
  private rows = new Map<string | number, Row<T>>();

  constructor(host: HTMLElement, keyOf: (item: T) => string | number, make: (item: T) => Row<T>) {
    this.host = host;
    this.keyOf = keyOf;
    this.make = make;
  }

  show(items: readonly T[]): void {
    const { host, keyOf, rows: before } = this;
    const focused = document.activeElement;
    this.rows = new Map(items.map((item) => [keyOf(item), before.get(keyOf(item)) ?? this.make(item)]));
    for (const [key, row] of before) if (!this.rows.has(key)) row.element.remove();
    let place = host.firstElementChild;
    for (const [i, row] of [...this.rows.values()].entries()) {
      row.show(items[i]);
      if (place === row.element) place = place.nextElementSibling;
      else host.insertBefore(row.element, place);
    }
    // A row that is moved loses the focus.
    if (focused instanceof HTMLElement && focused !== document.activeElement && host.contains(focused)) focused.focus();
  }
}
