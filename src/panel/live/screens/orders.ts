// The queue of orders with the time to finish each, and the entry of a new one.
import type { LiveMessage, OrderForecast } from "../../../server/protocol.ts";
import type { FloorStatus, OrderStatus } from "../../../server/routes.ts";
import { button, card, element, fill, meter, setText } from "../../dom.ts";
import { duration, whole } from "../../format.ts";
import { confirm } from "../../widgets/dialog.ts";
import { icon } from "../../widgets/icons.ts";
import { Keypad } from "../../widgets/keypad.ts";
import { type Row, Rows } from "../../widgets/rows.ts";
import { nothing } from "../../widgets/table.ts";
import type { Desk } from "../desk.ts";
import { askSequence, describeSequence } from "../sequence.ts";
import type { Context, LiveScreen } from "./screen.ts";

const STATES = { queued: "Waiting", running: "Begun", done: "Done", cancelled: "Cancelled" };

export class OrdersScreen implements LiveScreen {
  readonly name = "Orders";
  readonly icon = "orders";
  readonly content: HTMLElement[];
  private readonly desk: Desk;
  private readonly part = element("select");
  private readonly empty = button("Finish and empty", () => this.finishAndEmpty());
  private readonly rows: Rows<OrderStatus>;
  private orders: OrderStatus[] = [];
  private readonly sequence = button("Sequence…", () => askSequence(this.desk));
  private readonly sequenced = element("p", "sequenced");
  private forecasts = new Map<number, OrderForecast>();

  constructor({ desk }: Context) {
    const list = element("ul", "list");
    this.desk = desk;
    this.rows = new Rows(
      list,
      ({ id }) => id,
      (order) => this.orderRow(order),
    );
    const queue = card(
      "Queue",
      "queue",
      [desk.controls("", this.sequence, this.empty)],
      this.sequenced,
      list,
      nothing("There is no order."),
    );
    this.content = [element("div", "across", queue, card("New order", "new-order", [], this.entry()))];
  }

  hear(message: LiveMessage): void {
    if (message.type === "beat") this.forecasts = new Map(message.orders.map((one) => [one.id, one]));
    else if (message.type === "status" && message.status.floor) this.show(message.status.floor);
    else return;
    this.rows.show(this.orders);
  }

  private show({ orders, catalogue, emptying, sequenced }: FloorStatus): void {
    this.sequence.disabled = orders.filter(({ state }) => state === "queued").length < 2;
    this.sequenced.hidden = !sequenced;
    setText(this.sequenced, sequenced ? describeSequence(sequenced) : "");
    this.orders = orders;
    fill(this.part, catalogue, (names) => names.map((name) => new Option(name, name)));
    this.empty.disabled = emptying || orders.length === 0;
    setText(this.empty, emptying ? "Emptying…" : "Finish and empty");
  }

  private entry(): HTMLElement {
    const keypad = new Keypad("Good parts");
    const add = element("button", "primary", "Add to the queue");
    const fields = this.desk.controls("", element("label", "field", "Part", this.part), keypad.element, add);
    const form = element("form", "", fields);
    form.addEventListener("submit", async (event) => {
      event.preventDefault();
      // A second tap must not order twice.
      add.disabled = true;
      const taken = await this.desk.act({ type: "add-order", part: this.part.value, count: keypad.value });
      if (taken) keypad.input.value = "";
      add.disabled = false;
    });
    return form;
  }

  private async finishAndEmpty(): Promise<void> {
    const outcome = "The parts in the cell are finished, and no new one is begun. The rest of the order stays queued.";
    if (await confirm("Run the cell empty?", outcome, "Finish and empty"))
      await this.desk.act({ type: "finish-and-empty" });
  }

  private orderRow({ id, part, count }: OrderStatus): Row<OrderStatus> {
    const waiting = (): number[] => this.orders.filter(({ state }) => state === "queued").map((order) => order.id);
    const move = (by: number) => () => this.desk.act({ type: "move-order", id, position: waiting().indexOf(id) + by });
    const up = button(icon("up"), move(-1), "", `Run order ${id} sooner`);
    const down = button(icon("down"), move(1), "", `Run order ${id} later`);
    const cancelOrder = async (): Promise<void> => {
      const outcome = "Its parts that are in the cell are finished. No more are begun.";
      if (await confirm(`Cancel order ${id}?`, outcome, "Cancel the order"))
        await this.desk.act({ type: "cancel-order", id });
    };
    const cancel = button(icon("close"), cancelOrder, "", `Cancel order ${id}`);
    const [progress, made, left] = [meter(`Order ${id}`), element("span"), element("b")];
    const surely = element("span");
    const lines = element("div", "lines", element("b", "", `No. ${id} · ${whole(count)} × ${part}`), progress, made);
    const finish = element("div", "lines finish", left, surely);
    return {
      element: element("li", "", lines, finish, this.desk.controls("", up, down, cancel)),
      show: ({ good, scrapped, state }) => {
        const [queue, forecast] = [waiting(), this.forecasts.get(id)];
        progress.value = good / count;
        const counts = state === "queued" ? "" : `: ${whole(good)} good, ${whole(scrapped)} scrapped`;
        setText(made, STATES[state] + counts);
        setText(left, forecast?.remaining ? `50 %: ${duration(forecast.remaining)}` : "–");
        setText(surely, forecast?.remaining ? `95 %: ${duration(forecast.at95)}` : "to finish");
        up.disabled = queue.indexOf(id) < 1;
        down.disabled = state !== "queued" || queue.at(-1) === id;
        cancel.disabled = state === "cancelled";
      },
    };
  }
}
