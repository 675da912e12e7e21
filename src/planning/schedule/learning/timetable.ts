// Time-table propagation for one resource, explained point by point (Schutt, Feydy, Stuckey and Wallace): where an
// activity runs wherever it starts, it takes room, and others are pushed out of the stretches that they would overload.
import type { Resource } from "../model.ts";
import type { Reason, Trail } from "./trail.ts";

/** More than the activities, to pack one with a time. */
const SLOTS = 4096;
/** A stretch longer than so many durations is jumped at once, with a weaker explanation. */
const MAX_STEPS = 4;

export class Timetable implements Reason {
  /** A user's bounds have changed since the last run. */
  stale = true;
  private readonly trail: Trail;
  private readonly resource: Resource;
  private readonly durations: readonly number[];
  private readonly changes: Float64Array;
  // The stretches of the profile that are too full for the greediest user.
  private readonly begins: Int32Array;
  private readonly ends: Int32Array;
  private readonly rooms: Float64Array;
  private stretches = 0;

  constructor(trail: Trail, resource: Resource, durations: readonly number[]) {
    this.trail = trail;
    this.resource = resource;
    this.durations = durations;
    this.changes = new Float64Array(2 * resource.users.length);
    this.begins = new Int32Array(this.changes.length);
    this.ends = new Int32Array(this.changes.length);
    this.rooms = new Float64Array(this.changes.length);
  }

  propagate(): boolean {
    this.stale = false;
    const leastRoom = this.survey();
    if (leastRoom < 0) return false;
    const { trail, begins, ends, rooms, stretches } = this;
    const { bounds } = trail;
    for (const user of this.resource.users) {
      const amount = this.resource.amounts[user];
      if (amount <= leastRoom) break;
      const early = 2 * user;
      const late = early + 1;
      const duration = this.durations[user];
      const latestStart = -bounds[late];
      const earliestEnd = bounds[early] + duration;
      if (bounds[early] === latestStart) continue;
      // From `latestStart` to `earliestEnd`, the profile holds the user itself.
      for (let at = 0; at < stretches && begins[at] < bounds[early] + duration; at++) {
        if (rooms[at] >= amount || (begins[at] >= latestStart && ends[at] <= earliestEnd)) continue;
        while (bounds[early] < ends[at]) {
          const first = Math.min(ends[at], bounds[early] + duration) - 1;
          const last = ends[at] - first > MAX_STEPS * duration ? ends[at] - 1 : first;
          if (!trail.raise(early, last + 1, this, first, last)) return false;
        }
      }
      for (let at = stretches - 1; at >= 0 && ends[at] > -bounds[late]; at--) {
        if (rooms[at] >= amount || (begins[at] >= latestStart && ends[at] <= earliestEnd)) continue;
        while (duration - bounds[late] > begins[at]) {
          const last = Math.max(begins[at], -bounds[late]);
          const first = last - begins[at] > MAX_STEPS * duration ? begins[at] : last;
          if (!trail.raise(late, duration - first, this, first, last)) return false;
        }
      }
    }
    return true;
  }

  explain(event: number, _value: number, literals: number[]): void {
    const { side, a, b } = this.trail;
    const user = side[event] >> 1;
    literals.push(side[event], side[event] & 1 ? -b[event] : a[event] + 1 - this.durations[user]);
    this.blame(a[event], b[event], event, user, literals);
  }

  /** Builds the profile, and returns the least room in it. Below 0, that is a conflict. */
  private survey(): number {
    const { changes, durations, trail } = this;
    const { capacity, users, amounts } = this.resource;
    let count = 0;
    for (const user of users) {
      const begin = -trail.bounds[2 * user + 1];
      const end = trail.bounds[2 * user] + durations[user];
      if (begin >= end) continue;
      changes[count++] = (begin * 2 + 1) * SLOTS + user;
      changes[count++] = end * 2 * SLOTS + user;
    }
    changes.subarray(0, count).sort();
    this.stretches = 0;
    let leastRoom = capacity;
    for (let at = 0, room = capacity; at < count - 1; at++) {
      const begin = Math.floor(changes[at] / (2 * SLOTS));
      const end = Math.floor(changes[at + 1] / (2 * SLOTS));
      const packed = (changes[at] - begin * 2 * SLOTS) | 0;
      room += packed >= SLOTS ? -amounts[packed - SLOTS] : amounts[packed];
      if (begin === end || room >= amounts[users[0]]) continue;
      if (room < 0) {
        const middle = begin + ((end - begin) >> 1);
        trail.conflict = [];
        this.blame(middle, middle, trail.size, -1, trail.conflict);
        return room;
      }
      this.begins[this.stretches] = begin;
      this.ends[this.stretches] = end;
      this.rooms[this.stretches++] = room;
      leastRoom = Math.min(leastRoom, room);
    }
    return leastRoom;
  }

  /** Names just enough users that were sure, before `event`, to run from `first` to `last`, to shut out `pushed`. */
  private blame(first: number, last: number, event: number, pushed: number, literals: number[]): void {
    const { trail } = this;
    const { capacity, users, amounts } = this.resource;
    let room = capacity - (pushed < 0 ? 0 : amounts[pushed]);
    for (const user of users) {
      const start = last + 1 - this.durations[user];
      if (user === pushed || trail.bounds[2 * user] < start || trail.bounds[2 * user + 1] < -first) continue;
      if (trail.eventOf(2 * user, start) >= event || trail.eventOf(2 * user + 1, -first) >= event) continue;
      literals.push(2 * user, start, 2 * user + 1, -first);
      room -= amounts[user];
      if (room < 0) return;
    }
  }
}
