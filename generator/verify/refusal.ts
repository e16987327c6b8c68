import { RequestError, VerificationError } from "../errors.ts";
import { MOST_ERROR } from "../model/accuracy.ts";
import type { Verdict } from "./index.ts";

/** Why a routine may not be written. */
export interface Failure {
  readonly routine: string;
  /** For the user, if no other way does better. */
  readonly error: Error;
  /** It computes the right thing, and rounds too much. */
  readonly isOnlyInexact: boolean;
}

/** `planned` is the error that the search measured, which the doc comment would state. */
export function failureOf(verdict: Verdict, planned?: number): Failure | undefined {
  const { routine, fault, allowed, isInexact = false } = verdict;
  const isTooRough = allowed !== undefined && planned !== undefined && !(planned <= allowed);
  if (!fault && !isTooRough) return undefined;
  const error = errorOf(verdict, isTooRough, planned);
  return { routine: routine.name, error, isOnlyInexact: isInexact || isTooRough };
}

function errorOf({ name, fault, allowed }: Verdict, isTooRough: boolean, planned?: number): Error {
  if (allowed === MOST_ERROR && (isTooRough || planned === undefined)) {
    return new RequestError(
      `${name} would lose nearly all its digits to rounding. ` +
        "Use a smaller size, the default objective, a wider or exact --type, or better-scaled constants.",
    );
  }
  const cause =
    fault ??
    `its relative RMS error is ${planned!.toExponential(1)}, where ${allowed!.toExponential(1)} is allowed`;
  return new VerificationError(
    `${name} does not match its definition, so nothing was written: ${cause}. Unless a Prettier ` +
      "plugin changed the code, this is a bug in kernelsmith: please report the command.",
  );
}
