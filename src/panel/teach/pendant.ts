// What every part of the pendant works with: the draft, the chosen arm, and the ways to ask for something.
import type { Arm } from "../../model/cell.ts";
import type { Vec3 } from "../../model/geometry.ts";
import type { Answer, DraftView, Live } from "../../teach/api.ts";
import type { Change, SentCommand, SentHold } from "../../teach/requests.ts";
import { button, type Child } from "../dom.ts";
import type { Icon } from "../widgets/icons.ts";
import { delayRebuilding } from "./fields.ts";
import type { Link } from "./link.ts";
import type { Picture } from "./picture.ts";

/** An entry of a file as it is written, which may be anything while it is being edited. */
export type Entry = Record<string, unknown>;

export interface TeachScreen {
  name: string;
  icon: Icon;
  content: HTMLElement[];
  /** Called when the draft changes, and when the screen is opened. */
  show(): void;
  showLive?(live: Live): void;
  leave?(): void;
}

export const entryOf = (value: unknown): Entry => (typeof value === "object" && value !== null ? (value as Entry) : {});
export const listOf = <T>(value: unknown): T[] => (Array.isArray(value) ? value : []);
export const vectorOf = (value: unknown, otherwise: Vec3 = [0, 0, 0]): number[] =>
  Array.isArray(value) ? value : otherwise;

export class Pendant {
  draft: DraftView;
  live?: Live;
  armIndex = 0;
  /** Per cent of the greatest manual speed. */
  speed = 100;
  /** Absent without WebGL. */
  picture?: Picture;
  readonly link: Link;
  readonly simulated: boolean;
  readonly warn: (text?: string) => void;
  /** Called when `draft` has been replaced. */
  onDraft?: () => void;
  /** The draft that came last, the edits that are not answered, and the edition that shows those that are. */
  private heard?: DraftView;
  private unanswered = 0;
  private awaited = 0;

  constructor(link: Link, draft: DraftView, simulated: boolean, warn: Pendant["warn"]) {
    this.link = link;
    this.draft = draft;
    this.simulated = simulated;
    this.warn = warn;
  }

  get arm(): Arm {
    return this.draft.scene.cell.arms[this.armIndex];
  }

  written(file: Change["file"], ...path: string[]): Entry {
    return path.reduce((entry, key) => entryOf(entry[key]), entryOf(this.draft.data[file]));
  }

  /** Undefined if it was refused, which has then been shown. */
  attempt(request: Promise<Answer>): Promise<Answer | undefined> {
    this.warn();
    return request.catch(({ message }: Error) => void this.warn(message));
  }

  async command(command: SentCommand): Promise<Answer | undefined> {
    const request = this.attempt(this.link.command(command));
    if (command.type !== "edit") return request;
    this.unanswered++;
    delayRebuilding("edit", true);
    const answer = await request;
    this.unanswered--;
    this.awaited = answer?.edition ?? this.awaited;
    this.hear(this.heard);
    return answer;
  }

  /** A draft that lacks one of this page's edits is held back: it would put an old number beside the one being typed. */
  hear(draft: DraftView | undefined): void {
    this.heard = draft;
    if (!draft || this.unanswered > 0 || draft.edition < this.awaited) return;
    this.draft = draft;
    this.onDraft?.();
    delayRebuilding("edit", false);
  }

  /** What answers next may be another process, which counts its editions afresh. */
  lose(): void {
    this.live = this.heard = undefined;
    this.awaited = 0;
  }

  /** An undefined value removes the entry. */
  set(file: Change["file"], path: Change["path"], value: unknown): Promise<Answer | undefined> {
    return this.command({ type: "edit", changes: [{ file, path, value: value as Change["value"] }] });
  }

  /** It moves the cell for as long as it is pressed, by the pointer, Space or Enter. */
  holdButton(face: Child, action: () => SentHold | undefined, className = "", name?: string): HTMLButtonElement {
    const made = button(face, () => {}, `hold ${className}`, name);
    let end: (() => void) | undefined;
    const press = (): void => {
      const wanted = action();
      if (!wanted || end) return;
      this.warn();
      end = this.link.hold(wanted);
      // On the window, as a button that is replaced while it is down hears no more.
      for (const event of RELEASES) addEventListener(event, release, true);
    };
    const release = (): void => {
      for (const event of RELEASES) removeEventListener(event, release, true);
      end?.();
      end = undefined;
    };
    made.addEventListener("pointerdown", ({ button: which }) => which === 0 && press());
    made.addEventListener("keydown", ({ key, repeat }) => (key === " " || key === "Enter") && !repeat && press());
    for (const event of ["pointerleave", "blur"]) made.addEventListener(event, release);
    return made;
  }
}

const RELEASES = ["pointerup", "pointercancel", "keyup"];
