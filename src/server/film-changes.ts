// The films of one frame after another as what changed, since a gun touches only a few spots at a time.
import type { FilmState } from "../model/scene.ts";

/** `changes` are pairs: how many spots on from the last that changed, and what is added to the level there. */
export interface FilmChange extends Omit<FilmState, "levels"> {
  spots: number;
  changes: number[];
}

type Films = readonly FilmState[];

const levelsIn = (films: Films, { item, finish }: Omit<FilmState, "levels">): Uint8Array | undefined =>
  films.find((film) => film.item === item && film.finish === finish)?.levels;

/** One entry for each film of `after`; undefined if they are the very films of `before`. */
export function filmChanges(before: Films = [], after: Films = []): FilmChange[] | undefined {
  if (before.length === after.length && after.every((film, i) => film === before[i])) return undefined;
  return after.map(({ levels, ...film }) => {
    const old = levelsIn(before, film);
    const changes: number[] = [];
    for (let spot = 0, last = 0; old !== levels && spot < levels.length; spot++) {
      const growth = levels[spot] - (old?.[spot] ?? 0);
      if (growth === 0) continue;
      changes.push(spot - last, growth);
      last = spot;
    }
    return { ...film, spots: levels.length, changes };
  });
}

/** Leaves `before` as it is, and shares with it the levels that have not changed. */
export function changedFilms(before: Films = [], all: readonly FilmChange[]): FilmState[] {
  return all.map(({ spots, changes, ...film }) => {
    const old = levelsIn(before, film) ?? new Uint8Array(spots);
    const levels = changes.length > 0 ? old.slice() : old;
    for (let i = 0, spot = 0; i < changes.length; i += 2) {
      spot += changes[i];
      levels[spot] += changes[i + 1];
    }
    return { ...film, levels };
  });
}
