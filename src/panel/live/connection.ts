// The stream from a running cell. It notices silence as well as a closed socket, and keeps trying to come back.
import { BEAT_MILLISECONDS, GOING_AWAY, type LiveMessage } from "../../server/protocol.ts";
import { get, isUnknownToken, openStream } from "../api.ts";

export interface Listener {
  onMessage(message: LiveMessage): void;
  /** `ended` means that the process said it was leaving. Any later message means that the link is back. */
  onClose(cause: "lost" | "ended"): void;
}

/** Counted in beats and not by the clock, so that a page which was itself stalled does not blame the cell. */
const SILENT_BEATS = 5;
const RETRY_MILLISECONDS = 1000;

export function connect(listener: Listener, first = true): void {
  const socket = openStream();
  let silence = 0;
  let heard = false;
  const end = (cause: "lost" | "ended"): void => {
    clearInterval(watch);
    socket.onmessage = socket.onclose = null;
    socket.close();
    if (heard || first) listener.onClose(cause);
    // A socket is never told why it was refused. A later process may have other tokens.
    if (!heard) get("session").catch((error) => isUnknownToken(error) && location.reload());
    setTimeout(() => connect(listener, false), RETRY_MILLISECONDS);
  };
  const watch = setInterval(() => ++silence > SILENT_BEATS && end("lost"), BEAT_MILLISECONDS);
  socket.onmessage = ({ data }) => {
    silence = 0;
    heard = true;
    listener.onMessage(JSON.parse(data));
  };
  socket.onclose = ({ code }) => end(code === GOING_AWAY ? "ended" : "lost");
}
