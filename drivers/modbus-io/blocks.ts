// Gathers a module's points into as few reads as it can be trusted to allow.
import type { Point, Table } from "./settings.ts";

export interface Block {
  table: Table;
  address: number;
  count: number;
  points: [name: string, point: Point][];
}

export const holdsBits = (table: Table): table is "coil" | "discrete" => table === "coil" || table === "discrete";

/** No unused register is read, since reading one can have effects. */
export function blocksOf(points: ReadonlyMap<string, Point>, bridge: number): Block[] {
  const blocks: Block[] = [];
  const sorted = [...points].sort(([, a], [, b]) => a.table.localeCompare(b.table) || a.address - b.address);
  for (const [name, point] of sorted) {
    const { table, address } = point;
    const [gap, most] = holdsBits(table) ? [bridge, 2000] : [0, 125];
    const last = blocks.at(-1);
    if (last?.table === table && address <= last.address + last.count + gap && address < last.address + most) {
      last.count = address - last.address + 1;
      last.points.push([name, point]);
    } else blocks.push({ table, address, count: 1, points: [[name, point]] });
  }
  return blocks;
}
