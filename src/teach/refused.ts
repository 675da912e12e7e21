// The one error of teaching: something that was asked for and is not done.

/** The message says why, and what to do, in words fit to show. */
export class Refused extends Error {}

export function refuse(message: string): never {
  throw new Refused(message);
}
