import { bitLength } from "../../algebra/integers.ts";
import type { Register } from "../code.ts";
import type { Digit } from "./arithmetic.ts";
import type { Word } from "./word.ts";

// Products modulo q in words of radix R. In each, `a` may be any word and the other factor is below q.

/** A way to multiply by a factor that is known in advance. */
export interface Multiplier {
  readonly name: string;
  /** What to keep for the factor w. */
  tabulate(w: bigint): bigint[];
  /** The same when the kernel runs, from w and from w·R mod q. */
  prepare?(w: Register, shifted: Register): Register[];
  /** Whether the first word that is kept is w itself. */
  readonly keepsFactor: boolean;
  /** `w` is given where the factor is a constant. */
  times(a: Digit, factor: readonly Register[], w?: bigint): Digit;
}

export function multiplierFor(word: Word, q: bigint): Multiplier {
  if (2n * q <= word.radix) return barrett(word, q);
  if (q % 2n === 1n) return montgomery(word, q);
  return {
    name: "division by a reciprocal",
    tabulate: (w) => [w],
    keepsFactor: true,
    times: (a, [w]) => dividedProduct(word, q, a.register, w!),
  };
}

/**
 * a·w − ⌊a·⌊wR/q⌋/R⌋·q, which is below 2q and so needs a spare bit. The form is Shoup's. Where
 * there is room for a few more multiples of q, a rough quotient will do.
 */
function barrett(word: Word, q: bigint): Multiplier {
  const { radix } = word;
  const isRough = (2n + word.roughness) * q <= radix;
  const shifts = isRough ? word.roughShifts : [0];
  return {
    name: "Barrett reduction",
    keepsFactor: true,
    tabulate: (w) => [w, ...shifts.map((by) => (((w * radix) / q) << BigInt(by)) % radix)],
    // q divides wR − (wR mod q), so the quotient's low word is a product with the inverse of q.
    prepare:
      q % 2n === 1n
        ? (w, shifted) => [
            w,
            ...shifts.map((by) => word.shift(word.times(shifted, -word.inverse(q)), by)),
          ]
        : undefined,
    times({ register: a, size }, [factor, ...ratio], w) {
      const product = w === undefined ? word.low(a, factor!) : word.times(a, w);
      const error = w === undefined ? q - 1n : (w * radix) % q;
      const k = isRough ? word.roughHigh(a, ratio) : word.high(a, ratio[0]!);
      return {
        register: word.plusTimes(product, k, -q),
        size: (isRough ? 1n + word.roughness : 1n) * q + (size * error) / radix,
      };
    },
  };
}

/** The factor is kept as wR mod q, from which Montgomery's reduction takes the R. */
function montgomery(word: Word, q: bigint): Multiplier {
  return {
    name: "Montgomery reduction",
    keepsFactor: false,
    tabulate: (w) => [(w * word.radix) % q],
    prepare: (_, shifted) => [shifted],
    times: (a, [shifted]) => montgomeryProduct(word, q, a.register, shifted!),
  };
}

/** a·b/R for an odd q: it takes off the multiple of q that has the same low word. */
export function montgomeryProduct(word: Word, q: bigint, a: Register, b: Register): Digit {
  const { radix, bits } = word;
  const [high, low] = word.product(a, b);
  const m = word.times(low, word.inverse(q));
  // For q = R − √R + 1, m·q is m·R − m·√R + m, and the last two cancel but for a carry.
  const multiple =
    q === radix - (1n << BigInt(bits / 2)) + 1n
      ? word.add(word.subtract(m, word.shift(m, -bits / 2)), word.below(m, low))
      : word.high(m, word.constant(q));
  if (2n * q > radix) return { register: word.difference(high, multiple, q), size: q - 1n };
  return { register: word.subtract(word.add(high, word.constant(q)), multiple), size: 2n * q - 1n };
}

/** a·b for any q, by Möller and Granlund's division of two words by one that has its top bit set. */
export function dividedProduct(word: Word, q: bigint, a: Register, b: Register): Digit {
  const { radix } = word;
  const shift = word.bits - bitLength(q);
  const divisor = q << BigInt(shift);
  const [high, low] = word.product(a, word.shift(b, shift));
  const [upper, lower] = word.product(high, word.constant((radix * radix - 1n) / divisor - radix));
  const fraction = word.add(lower, low);
  const floor = word.subtract(word.add(upper, high), word.below(fraction, low));
  const guess = word.subtract(low, word.times(word.add(floor, word.constant(1n)), divisor));
  const raised = word.add(guess, word.and(word.below(fraction, guess), divisor));
  return { register: word.shift(word.lessIfAtLeast(raised, divisor), -shift), size: q - 1n };
}
