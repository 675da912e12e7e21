// The picture that `paint --image` writes. It brings its own font, so it looks the same on every machine.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { initWasm, Resvg } from "@resvg/resvg-wasm";
import { encode } from "fast-png";
import type { Pixels } from "../paint/picture/render.ts";
import { type Sheet, sheetSvg } from "../paint/picture/sheet.ts";
import { percent } from "./film-report.ts";
import { plural } from "./output.ts";
import type { Painted } from "./paint-mesh.ts";
import type { PaintReport } from "./paint-report.ts";

const LONGEST_TITLE = 36;

const packaged = (name: string): Buffer => readFileSync(createRequire(import.meta.url).resolve(name));

function link({ width, height, data }: Pixels): string {
  const png = encode({ width, height, data }, { zlib: { level: 1 } });
  return `data:image/png;base64,${Buffer.from(png).toString("base64")}`;
}

export async function filmImage(name: string, painted: Painted, report: PaintReport): Promise<Uint8Array> {
  const { film, mesh } = report;
  const sheet: Sheet = {
    ...painted,
    strokes: painted.order.strokes,
    title: name.length > LONGEST_TITLE ? `${name.slice(0, LONGEST_TITLE - 1)}…` : name,
    subtitle: [
      `${mesh.size.map((side) => Number(side.toPrecision(3))).join(" × ")} mm`,
      `target ${film.target} µm ± ${Number((100 * film.tolerance).toFixed(1))} %`,
      `${plural(report.coats, "coat")} of ${plural(report.strokes, "stroke")}`,
    ].join(" · "),
    figures: [
      ["in tolerance", percent(film.inSpec)],
      ["mean", `${film.mean.toFixed(1)} µm`],
      ["std. deviation", `${film.std.toFixed(1)} µm`],
      ["unreachable", percent(report.unreachable.share)],
      ["cycle time", `${report.cycleTime.toFixed(report.cycleTime < 1000 ? 1 : 0)} s`],
      ["paint used", `${report.paintUsed.toFixed(report.paintUsed < 1000 ? 1 : 0)} ml`],
    ],
  };
  await initWasm(packaged("@resvg/resvg-wasm/index_bg.wasm"));
  const fontBuffers = [400, 600].map((weight) =>
    packaged(`@fontsource/inter/files/inter-latin-${weight}-normal.woff2`),
  );
  return new Resvg(sheetSvg(sheet, link), { font: { fontBuffers } }).render().asPng();
}
