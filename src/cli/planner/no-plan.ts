import type { Failure } from "../../planning/cyclic/acp/template.ts";

/** The task has no plan, or the search ended before it found one. */
export class NoPlanError extends Error {
  readonly status: Failure;

  constructor(message: string, status: Failure = "gave-up") {
    super(message);
    this.status = status;
  }
}
