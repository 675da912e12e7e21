// The recovery dialogue: one doubt at a time. An answer is chosen and then confirmed, so a stray tap settles nothing.
import type { Choice, Question } from "../../server/routes.ts";
import { card, element, fill, setText } from "../dom.ts";
import { sentenceCase } from "../format.ts";
import type { Desk } from "./desk.ts";

export class RecoveryCard {
  private readonly place = element("span", "place");
  private readonly left = element("span", "aside");
  private readonly form = element("form");
  readonly element = card("Recovery", "recovery", [this.place, this.left], this.form);
  private readonly desk: Desk;

  constructor(desk: Desk) {
    this.desk = desk;
    this.element.hidden = true;
    this.element.ariaLive = "polite";
  }

  show(questions: readonly Question[], atRest: boolean): void {
    const [first] = questions;
    this.element.hidden = !first || !atRest;
    fill(this.form, first, (question) => (question ? this.build(question) : []));
    if (!first) return;
    setText(this.place, first.serial === undefined ? first.where : `${first.where} · no. ${first.serial}`);
    setText(this.left, questions.length === 1 ? "Last question" : `${questions.length} questions left`);
  }

  private build({ id, text, choices }: Question): HTMLElement[] {
    const confirm = Object.assign(element("button", "primary", "Confirm"), { disabled: true });
    const options = choices.map(({ choice, text }) => {
      const radio = Object.assign(element("input"), { type: "radio", name: "choice", value: choice });
      return element("label", "option", radio, element("b", "", sentenceCase(choice)), element("span", "", text));
    });
    this.form.onchange = () => {
      confirm.disabled = false;
    };
    this.form.onsubmit = (event) => {
      event.preventDefault();
      const choice = new FormData(this.form).get("choice") as Choice | null;
      if (!choice) return;
      // "Look again" may well bring the same question back.
      this.form.reset();
      confirm.disabled = true;
      void this.desk.act({ type: "answer", question: id, choice });
    };
    const answers = Object.assign(this.desk.controls("options", ...options, confirm), { ariaLabel: text });
    return [element("p", "question", text), answers];
  }
}
