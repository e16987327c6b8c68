import type { Machine } from "../../program/machine.ts";
import { fits, MARGIN, type Format } from "./format.ts";
import type { Pairs } from "./pairs.ts";
import type { Signed, Word, Words } from "./words.ts";

// Sums of products, with no rounding until the end.

export interface Product {
  readonly sign: number;
  readonly a: Word;
  readonly b: Word;
}

/** What is known of a sum: a bound on every partial sum, and the exponent and number of its products. */
export interface Demand {
  readonly size: number;
  readonly exponent: number;
  readonly terms: number;
  readonly factorBits: 16 | 32;
}

/** One of the words that hold a sum, with a bound on it. */
export interface Limb extends Format {
  readonly bits: 32 | 64;
  readonly size: number;
}

/** How a sum is held exactly. Two limbs add up the low bits of each product or factor, and the rest. */
export interface Accumulator {
  readonly limbs: readonly [Limb] | readonly [low: Limb, high: Limb];
  readonly splits?: "products" | "factors";
}

/** The cheapest that holds the sum. */
export function accumulatorFor(demand: Demand, multiplier: Machine["multiplier"]): Accumulator {
  const { size, exponent, terms, factorBits } = demand;
  const whole = (bits: 32 | 64): Accumulator => ({ limbs: [{ bits, exponent, size }] });
  const split = (splits: "products" | "factors", at: number, bits: 32 | 64): Accumulator => {
    const low = terms * 2 ** (exponent + at + (splits === "factors" ? 31 : 0));
    const high = { bits, exponent: exponent + at, size: size + low };
    return { splits, limbs: [{ bits, exponent, size: low }, high] };
  };
  // A core with no long multiplier has no registers to spare for long additions either.
  const ways =
    multiplier === "narrow"
      ? [whole(32), ...(factorBits === 16 ? [split("products", 16, 32)] : []), whole(64)]
      : [whole(32), whole(64), split("factors", 16, 64)];
  const holds = ({ limbs }: Accumulator): boolean =>
    limbs.every((limb) => fits(MARGIN * limb.size, limb));
  return ways.find(holds) ?? split("products", 32, 64);
}

/** `start` plus the products. */
export function accumulated(
  words: Words,
  pairs: Pairs,
  products: readonly Product[],
  { limbs, splits }: Accumulator,
  start: readonly Word[] = [],
): Word[] {
  const [sums, { bits, size }] = [[...start], limbs[0]];
  const add = (limb: number, sign: number, term: Word): void => {
    const [sum, word] = [sums[limb], words.resized(term, bits)];
    sums[limb] = sum
      ? words.plus(sum, sign, word, limbs[limb]!.size)
      : words.positive({ sign, word });
  };
  const times = (a: Word, b: Word): Word =>
    words.times(a, b, pairs.multiplier === "narrow" ? 32 : bits);

  for (const [first, second] of splits ? products.map((each) => [each]) : pairs.grouped(products)) {
    const { sign, a, b } = first!;
    const at = limbs.at(-1)!.exponent - limbs[0].exponent;
    if (second) sums[0] = pairs.dual(first!, second, sums[0], bits, size);
    else if (!splits) add(0, sign, times(a, b));
    else if (splits === "products")
      words.split(times(a, b), at).forEach((part, limb) => add(limb, sign, part));
    else words.split(b, at).forEach((part, limb) => add(limb, sign, times(a, part)));
  }
  return limbs.map(({ exponent }, limb) => sums[limb] ?? words.constant(0, exponent, bits));
}

/**
 * A sum rounded once, to an exponent or to its own finest if that is coarser. Dropping bits from the
 * finest term up loses nothing more, since the coarser terms have none there.
 */
export function roundedOnce(words: Words, terms: readonly Signed[], exponent: number): Word {
  const [first, ...rest] = terms.toSorted((p, q) => p.word.exponent - q.word.exponent);
  const target = Math.max(exponent, first!.word.exponent);
  const sum = rest.reduce(
    (partial, { sign, word }) => {
      const common = Math.min(target, word.exponent);
      return words.plus(words.at(partial, common), sign, words.at(word, common));
    },
    words.centred(words.positive(first!), target),
  );
  return words.at(sum, target);
}
