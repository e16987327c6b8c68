import type { Planner } from "../../model/loops.ts";
import type { Job } from "../../model/request.ts";
import { ORIGIN } from "../../program/affine.ts";
import type { ElementType } from "../../program/ports.ts";
import { copy, zeros, type Sink, type Source } from "../../program/signals.ts";
import type { Stage } from "../../program/stages.ts";

/** The options that bear on how loops compute a convolution. */
export interface Setting extends Pick<
  Job,
  "method" | "modulus" | "complex" | "prepared" | "square" | "taps" | "pixels"
> {
  readonly planner: Planner;
  readonly type: ElementType;
  /** Slots in a sample: 1 or 2. */
  readonly parts: number;
  /** How many channels x and y interleave, for the ways that filter them all at once. */
  readonly channels?: number;
}

/** Whether values are big integers or a ring's, with no modulus to offer roots of unity. */
export function isUnbounded({ type, modulus }: Pick<Setting, "type" | "modulus">): boolean {
  return modulus === undefined && (type === "bigint" || type === "ring");
}

/** How many outputs one trip computes, where `most` suits real floats. Longer arithmetic gains less. */
export function sharing({ type, modulus, parts }: Setting, most: number): number {
  if (type === "bigint" || type === "ring" || type === "u64") return 1;
  return Math.ceil(most / parts / (modulus && type !== "f64" ? 2 : 1));
}

/** Whether the filter is known before x is, so that work on it alone is free. */
export function isAhead({ prepared, taps }: Setting): boolean {
  return prepared === true || taps !== undefined;
}

/** Work arrays start as zeros, but for a ring's, whose zero must be made from some value. */
export function cleared({ type }: Setting, n: number, some: Source, to: Sink): Stage[] {
  const zero: Source = (g, i) => (some(g, ORIGIN), zeros(g, i));
  return type === "ring" ? copy("clear", n, zero, to) : [];
}
