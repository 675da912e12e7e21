// The page's entry: asks the server what it serves, and opens that.
import type { Setup } from "../server/protocol.ts";
import { get } from "./api.ts";
import { element } from "./dom.ts";
import { openLive } from "./live/page.ts";
import { openReplay } from "./replay/page.ts";

const RETRY_MILLISECONDS = 2000;

async function open(): Promise<void> {
  const setup = await get<Setup>("setup").catch(() => undefined);
  if (!setup) {
    document.body.replaceChildren(element("p", "banner fault", "Cellwright does not answer. Trying again…"));
    setTimeout(open, RETRY_MILLISECONDS);
  } else if (setup.mode === "live") openLive(setup);
  else openReplay(setup);
}

void open();
