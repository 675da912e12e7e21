// A film's figures as they are printed: millimetres, microns of film, millilitres of paint and cm² of surface.
import { type FilmStatistics, MICRON, MILLILITRE, type PaintJob, type Region } from "../paint/index.ts";

export const rounded = (value: number, places = 2): number => Number(value.toFixed(places));
export const mm = (metres: number): number => rounded(1000 * metres);
const microns = (metres: number): number => rounded(metres / MICRON);
export const cm2 = (area: number): number => rounded(1e4 * area);
export const share = (value: number): number => rounded(value, 4);
export const percent = (value: number): string => `${(100 * value).toFixed(1)} %`;

function regionOf(region: Region) {
  const places = region.places.map(({ position, area }) => ({ at: position.map(mm), area: cm2(area) }));
  return { share: share(region.share), area: cm2(region.area), places };
}

export function filmFigures(film: FilmStatistics, job: Pick<PaintJob, "target" | "tolerance">) {
  return {
    film: {
      target: microns(job.target),
      tolerance: share(job.tolerance),
      mean: microns(film.mean),
      std: microns(film.std),
      min: microns(film.min),
      max: microns(film.max),
      inSpec: share(film.inSpec),
      thin: share(film.thin),
      thick: share(film.thick),
      inSpecOfReachable: share(film.reachable.inSpec),
      area: cm2(film.area),
    },
    unreachable: regionOf(film.unreachable),
    starved: regionOf(film.starved),
    runs: regionOf(film.runs),
    drySpray: regionOf(film.drySpray),
    paintUsed: rounded(film.paintUsed / MILLILITRE, 3),
    overspray: rounded(film.overspray / MILLILITRE, 3),
  };
}

export type FilmFigures = ReturnType<typeof filmFigures>;

function regionText({ share: part, area, places }: FilmFigures["runs"]): string {
  if (places.length === 0) return "none";
  const where = places.slice(0, 3).map(({ at }) => `[${at.map(Math.round).join(", ")}]`);
  return `${percent(part)} (${area} cm²), most of it around ${where.join(", ")} mm`;
}

export function filmRows(report: FilmFigures): Record<string, string> {
  const { film } = report;
  return {
    Film: `${film.mean} µm mean, ${film.std} µm standard deviation, from ${film.min} to ${film.max} µm`,
    "In tolerance": `${percent(film.inSpec)} of ${film.area} cm² is ${film.target} µm ± ${rounded(100 * film.tolerance)} %; ${percent(film.thin)} is thin and ${percent(film.thick)} thick`,
    Unreachable: regionText(report.unreachable),
    Starved: regionText(report.starved),
    "Risk of runs": regionText(report.runs),
    "Dry spray": regionText(report.drySpray),
    Paint: `${rounded(report.paintUsed)} ml, of which ${rounded(report.overspray)} ml is overspray`,
  };
}
