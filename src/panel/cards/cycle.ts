// What the planner found out about the cycle: how near the best possible it is, and what holds it back.
import type { CycleFigures } from "../../server/protocol.ts";
import { card, element, figure } from "../dom.ts";
import { percent, seconds } from "../format.ts";
import { shareRow } from "../widgets/table.ts";

export function cycleCard({ cycleTime, lowerBound, bottleneck, utilisation }: CycleFigures): HTMLElement {
  const figures = element("dl", "figures");
  figure(figures, "Lower bound", seconds(lowerBound)).title = "No plan for this cell can have a shorter cycle.";
  const gap = lowerBound > 0 ? `${(100 * Math.max(0, cycleTime / lowerBound - 1)).toFixed(1)} %` : "–";
  figure(figures, "Gap", gap).title = "How much longer than the lower bound the planned cycle is.";
  figure(figures, "Bottleneck", bottleneck).title = bottleneck;

  const rows = utilisation
    .toSorted((a, b) => b.share - a.share)
    .map(({ device, share }) => shareRow(device, percent(share), share, device === bottleneck ? "foremost" : ""));
  const list = element("ul", "shares utilisation", ...rows);
  return card(
    "Cycle",
    "cycle",
    [element("span", "aside", `${seconds(cycleTime)} a part`)],
    figures,
    element("h3", "", "Utilisation"),
    list,
  );
}
