// Puts the durations that production has shown in place of those that the files give.
import type { Program } from "./compile.ts";
import { durationKey } from "./steps.ts";

/** `seconds` is by `durationKey`. */
export function domainWith(
  { domainText, work }: Pick<Program, "domainText" | "work">,
  seconds: ReadonlyMap<string, number>,
): string {
  return domainText.replace(/(\(:action (\S+)[\s\S]*?\(total-cost\) )[\d.]+/g, (whole, head: string, name: string) => {
    const learned = seconds.get(durationKey(work[name]));
    return learned === undefined ? whole : head + Math.max(0.001, learned).toFixed(3);
  });
}
