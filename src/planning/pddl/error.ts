// A fault in a PDDL file, or a feature of PDDL that Cellwright does not support.

/** `message` is the cause alone; `toString()` puts the place before it. */
export class PddlError extends Error {
  readonly file: string;
  readonly line: number;

  constructor(file: string, line: number, message: string) {
    super(message);
    this.file = file;
    this.line = line;
  }

  override toString(): string {
    return `${this.file}:${this.line}: ${this.message}`;
  }
}
