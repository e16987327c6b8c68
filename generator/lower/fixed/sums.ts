import { fits, type Format } from "./format.ts";
import type { Pairs } from "./pairs.ts";
import { UNROUNDED, type Signed, type Word, type Words } from "./words.ts";

// Sums of products, with no rounding until the end.

export interface Product {
  readonly sign: number;
  readonly a: Word;
  readonly b: Word;
}

/** Each low word is under 2^32, and no sum has 2^24 terms. */
export const BITS_OF_LOW_SUM = 56;

/**
 * The words in which a sum of this size is exact: one of 32 or 64 bits or, past that, the sum of
 * the low 32 bits of each product and the sum of the rest.
 */
export function limbsFor(size: number, exponent: number): Format[] {
  const whole = ([32, 64] as const).find((bits) => fits(size, { bits, exponent }));
  return (whole ? [0] : [0, 32]).map((up) => ({ bits: whole ?? 64, exponent: exponent + up }));
}

/** `start` plus the products, which have one exponent. No partial sum is larger than `size`. */
export function accumulated(
  words: Words,
  pairs: Pairs,
  products: readonly Product[],
  size: number,
  limbs: readonly Format[],
  start: readonly Word[] = [],
): Word[] {
  const onto = (sum: Word | undefined, sign: number, word: Word, most: number): Word =>
    sum ? words.plus(sum, sign, word, most) : words.positive({ sign, word });
  let [sum, high] = start;

  if (limbs.length === 1) {
    const bits = limbs[0]!.bits as 32 | 64;
    for (const [first, second] of pairs.grouped(products)) {
      sum = second
        ? pairs.dual(first, second, sum, bits, size)
        : onto(sum, first.sign, words.times(first.a, first.b, bits), size);
    }
    return [sum ?? words.constant(0, limbs[0]!.exponent, bits)];
  }
  const lowSize = 2 ** (limbs[0]!.exponent + BITS_OF_LOW_SUM);
  for (const { sign, a, b } of products) {
    const whole = words.times(a, b, 64);
    const mask = words.constant(2 ** 32 - 1, whole.exponent, 64);
    const low = words.emit({ op: "and" }, [whole, mask], { ...whole, size: mask.size });
    sum = onto(sum, sign, low, lowSize);
    high = onto(
      high,
      sign,
      { ...words.at(whole, whole.exponent + 32), ...UNROUNDED },
      size + lowSize,
    );
  }
  return [sum, high].map((word, i) => word ?? words.constant(0, limbs[i]!.exponent, 64));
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
