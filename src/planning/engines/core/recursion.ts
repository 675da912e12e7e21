// Recursive searches that can be paused. Their calls go on a stack of our own, so depth costs neither time at each
// pause nor room on the machine's stack.
import type { Search } from "../../search/search.ts";

/** Yields work done, as a `Search` does, or a call to be run. */
export type Recursion<Result> = Generator<number | Recursion<unknown>, Result, unknown>;

export function* call<Result>(inner: Recursion<Result>): Recursion<Result> {
  return (yield inner) as Result;
}

export function* unwind<Result>(outermost: Recursion<Result>): Search<Result> {
  const stack: Recursion<unknown>[] = [outermost];
  for (let returned: unknown; ; ) {
    const turn = stack[stack.length - 1].next(returned);
    returned = undefined;
    if (turn.done) {
      stack.pop();
      returned = turn.value;
      if (stack.length === 0) return returned as Result;
    } else if (typeof turn.value === "number") yield turn.value;
    else stack.push(turn.value);
  }
}
