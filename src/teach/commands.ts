// Carries out a pendant's commands. None of them moves anything, and all wait for the cell to be at rest.
import { poseAt, type Vec3 } from "../model/geometry.ts";
import { ArmBody } from "../motion/arm-body.ts";
import type { Answer } from "./api.ts";
import { calibrate } from "./calibrate/calibrate.ts";
import { facesOf, withFaceToggled, withUpload } from "./faces.ts";
import { compare } from "./files/compare.ts";
import { Draft } from "./files/draft.ts";
import { CELL_FILE, loadFiles, partFileIn } from "./files/snapshot.ts";
import { valueAt } from "./files/yaml-edit.ts";
import { Stepper } from "./jog/stepper.ts";
import { armNamed, stationNamed } from "./model.ts";
import { place, record } from "./record.ts";
import { refuse } from "./refused.ts";
import type { Change, Command } from "./requests.ts";
import type { Session } from "./session.ts";
import { rounded } from "./units.ts";

/** A box, held across its Y sides a little below its top. */
export function newPart(size: Vec3): Uint8Array {
  const grip = rounded(Math.max(size[2] - 10, 0.7 * size[2]));
  const body = `body:\n  shapes:\n    - { type: box, size: [${size.join(", ")}] }\n  grip: { at: [0, 0, ${grip}] }`;
  return Buffer.from(`version: 1\napproach: 50\n\n${body}\n\noperations: {}\n`);
}

export function upload(session: Session, operation: string, name: string, bytes: Uint8Array): void {
  session.jogger.manual.checkAtRest();
  session.draft.become(withUpload(session.draft, operation, name, bytes));
  session.follow();
}

export async function perform(session: Session, command: Command, who: string): Promise<Answer> {
  const { manual } = session.jogger;
  manual.checkAtRest();
  const joints = "arm" in command && !("touches" in command) ? await manual.rig.jointsOf(command.arm) : [];
  if (command.type === "step-through") return stepThrough(session);
  manual.checkAtRest();
  try {
    return act(session, command, who, joints) ?? {};
  } finally {
    session.follow();
  }
}

function act(session: Session, command: Command, who: string, joints: number[]): Answer | undefined {
  const { draft, model } = session;
  const edit = (changes: Change[]): undefined => void draft.become(draft.after(changes));
  switch (command.type) {
    case "open":
    case "create": {
      // Edits of the cell's file go along to a new part.
      const lost = draft.unsaved.filter((file) => command.type === "open" || file !== CELL_FILE);
      if (lost.length > 0 && !command.discard)
        refuse(`${lost.join(" and ")} would lose changes. Save or discard them.`);
      if (command.type === "open") session.draft = Draft.open(draft.folder, command.part);
      else {
        const contents = command.size ? newPart(command.size) : (draft.files.get(draft.partFile) as Uint8Array);
        session.draft = Draft.create(draft.folder, command.part, contents, draft);
      }
      return undefined;
    }
    case "edit":
      return edit(command.changes);
    case "undo":
    case "redo":
    case "reload":
      return void draft[command.type]();
    case "place": {
      const path = [command.section, command.name];
      if (valueAt(draft.data("cell"), path) === undefined) refuse(`The cell has no "${command.name}" to place.`);
      return edit(
        place(model, draft, [...path, "pose"], poseAt(command.at)).filter(({ path }) => path.at(-1) === "at"),
      );
    }
    case "present": {
      const { name } = stationNamed(model.cell, command.station);
      if (!session.plant.present) refuse("In a real cell, put the part there by hand.");
      return void session.plant.present(name, model.seats[name]);
    }
    case "touch":
      return { touch: { joints, tool: new ArmBody(armNamed(model.cell, command.arm)).kinematics.forward(joints) } };
    case "record":
    case "record-attach":
    case "record-stroke":
      return edit(record(model, draft, command, joints));
    case "calibrate-tool":
    case "calibrate-frame":
    case "calibrate-fit":
    case "calibrate-pattern": {
      const { calibration, changes } = calibrate(model, draft, command);
      if (command.apply) edit(changes);
      return { calibration };
    }
    case "faces":
      if (command.toggle !== undefined) draft.become(withFaceToggled(draft, command.operation, command.toggle));
      return { faces: facesOf(draft, command.operation) };
    case "save":
      if (!loadFiles(draft.folder, draft.files).cell)
        refuse(`Every part depends on ${CELL_FILE}. Mend its faults first.`);
      return { revision: draft.save(who, command.note, command.overwrite) };
    case "compare": {
      const { from, to } = command;
      return { differences: compare(draft.revisions.files(from), to ? draft.revisions.files(to) : draft.files) };
    }
    case "restore": {
      // The part's file may have been renamed since, from .yml to .yaml.
      const files = draft.revisions.files(command.revision);
      const renamed = [...files].map(
        ([file, bytes]) => [file === partFileIn(files) ? draft.partFile : file, bytes] as const,
      );
      return void draft.become(new Map(renamed));
    }
    case "dry-run":
      return void dryRun(session, command.revision, who);
    case "release":
      return void draft.revisions.release(command.revision, who);
    case "step-through":
      return undefined;
  }
}

/** It goes on in the background, and its outcome is kept with the revision. */
function dryRun(session: Session, revision: number, who: string): void {
  const { revisions } = session.draft;
  if (session.dryRunning !== undefined) refuse(`The dry run of revision ${session.dryRunning} is still under way.`);
  const { signal } = session.ended;
  const running = session.planning.dryRun(revisions.files(revision), signal);
  session.dryRunning = revision;
  void running
    .catch(({ message }: Error) => ({ clean: false, report: message }))
    .then((outcome) => signal.aborted || revisions.noteDryRun(revision, who, outcome))
    .catch(({ message }: Error) => session.fail(message))
    .finally(() => {
      session.dryRunning = undefined;
      session.changed();
    });
}

async function stepThrough(session: Session): Promise<Answer> {
  const { files } = session.draft;
  if (!session.sound) refuse("The files have faults. Mend them first.");
  const steps = await session.planning
    .steps(files, session.ended.signal)
    .catch(({ message }: Error) => refuse(message));
  if (session.draft.files !== files) refuse("The files were edited meanwhile. Begin again.");
  session.jogger.manual.checkAtRest();
  session.remodel();
  session.jogger.stepper = new Stepper(steps);
  return {};
}
