import { RequestError } from "../errors.ts";

/** Tells the user what was read, or of a choice made on their behalf. */
export type Note = (message: string) => void;

/** Refuses the input. Callers further out say in which file, and on which line. */
export function refuse(message: string): never {
  throw new RequestError(message);
}
