// The routes that read the journal: figures, histories and downloads.
import { Readable } from "node:stream";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import type { PartHistory, Period } from "../control/figures/api.ts";
import { historyCsv } from "../control/figures/csv.ts";
import type { JournalReader } from "../control/figures/reader.ts";
import { HttpError } from "./http.ts";
import { PAGE, PERIOD, parsed, SERIAL, TABLE } from "./requests.ts";

export function addRecords(app: FastifyInstance, reader: JournalReader, now: () => number): void {
  function periodOf({ query }: FastifyRequest): Period {
    const { from, to, last } = parsed(PERIOD, query);
    return { from: last === undefined ? from : Math.max(0, (to ?? now()) - last), to };
  }

  function pageOf({ query }: FastifyRequest): [limit: number, before: number] {
    const { limit, before } = parsed(PAGE, query);
    return [limit, before];
  }

  async function historyOf({ params }: FastifyRequest): Promise<PartHistory> {
    const { serial } = parsed(SERIAL, params);
    const history = await reader.ask("historyOf", serial);
    if (!history) throw new HttpError(404, `No part has the serial number ${serial}.`);
    return history;
  }

  app.get("/api/figures", (request) => reader.ask("figuresFor", periodOf(request), now()));
  app.get("/api/step-times", () => reader.ask("stepTimes"));
  app.get("/api/alarms", (request) => reader.ask("latestAlarms", ...pageOf(request)));
  app.get("/api/parts", (request) => reader.ask("latestParts", ...pageOf(request)));
  app.get("/api/parts/:serial", historyOf);
  app.get("/api/parts/:serial/csv", async (request, reply) => {
    const history = await historyOf(request);
    return download(reply, `part-${history.serial}`, historyCsv(history));
  });
  app.get("/api/csv/:table", async (request, reply) => {
    const { table } = parsed(TABLE, request.params);
    const period = periodOf(request);
    // Before the headers, so that a journal which cannot be read is answered with the reason.
    let page = await reader.ask("csvPage", table, period, now());
    // The next page is read when the client has taken this one.
    async function* pages(): AsyncGenerator<string> {
      yield page.text;
      while (page.next !== undefined) {
        page = await reader.ask("csvPage", table, period, now(), page.next);
        yield page.text;
      }
    }
    return download(reply, table, Readable.from(pages(), { objectMode: false }));
  });
}

function download(reply: FastifyReply, name: string, body: string | Readable): FastifyReply {
  return reply
    .type("text/csv; charset=utf-8")
    .header("content-disposition", `attachment; filename="${name}.csv"`)
    .send(body);
}
