import { powerIn } from "./format.ts";
import type { Word } from "./words.ts";

/** A table is loaded only where it is used, since its format follows from that use. */
export type Factor = Word | { readonly table: number };

/** by·a, or by·a·b. A value is a list of these until it is needed in one register. */
export interface Term {
  readonly by: number;
  readonly a: Factor;
  readonly b?: Factor;
}

export function scaled(terms: readonly Term[], by: number): Term[] {
  return terms.map((term) => ({ ...term, by: term.by * by }));
}

export function multiplied(left: readonly Term[], right: readonly Term[]): Term[] {
  if (![...left, ...right].every(isPlain))
    throw new Error("an exact sum has a term of three factors");
  return left.flatMap((p) => right.map((q) => ({ by: p.by * q.by, a: p.a, b: q.a })));
}

/** Whether it needs no multiplier. */
export function isPlain({ by, b }: Term): boolean {
  return !b && powerIn(by) !== undefined;
}
