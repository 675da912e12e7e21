// Where a replay stands, and how it moves on.
import type { Frame } from "../../model/scene.ts";
import type { Film } from "./film.ts";

export const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 5, 10, 25];
/** Real seconds. A page that comes back from the background goes on from where it was. */
const LONGEST_STEP = 0.5;

export class Player {
  readonly film: Film;
  time: number;
  playing = false;
  speed = 1;
  private readonly onMove: () => void;

  /** `onMove` is called when the user leaves the present moment, by seeking or by playing. */
  constructor(film: Film, onMove: () => void) {
    this.film = film;
    this.time = film.recorded(0);
    this.onMove = onMove;
  }

  toggle(): void {
    this.playing = !this.playing;
    if (this.playing) this.seek(this.time >= this.film.end ? 0 : this.time);
  }

  seek(time: number): void {
    this.time = this.film.recorded(time, time < this.time ? -1 : 1);
    this.onMove();
  }

  pauseAt(time: number): void {
    this.playing = false;
    this.time = this.film.recorded(time);
  }

  shiftSpeed(by: 1 | -1): void {
    this.speed = SPEEDS[SPEEDS.indexOf(this.speed) + by] ?? this.speed;
  }

  /** Time waits for frames that have not come, so that nothing is skipped unseen. */
  advance(seconds: number): Frame | undefined {
    const { film } = this;
    if (this.playing && film.at(this.time)) {
      this.time = film.recorded(this.time + Math.min(seconds, LONGEST_STEP) * this.speed);
      this.playing = this.time < film.end;
    }
    return film.at(this.time);
  }
}
