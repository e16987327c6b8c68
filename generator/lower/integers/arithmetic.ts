import type { Register } from "../code.ts";

/** An integer in a register, with a proved bound on its absolute value. */
export interface Digit {
  readonly register: Register;
  readonly size: bigint;
  /** An unsigned word is known to be at least this, so as much can be taken from it. */
  readonly least?: bigint;
}

/**
 * An integer that stands for its class modulo q. Reducing it changes it in place, so that every
 * later use gains from the one reduction.
 */
export interface Residue {
  /** Lowest first. Only limbs have more than one. */
  digits: readonly Digit[];
  /** It is known to lie in [0, q). */
  isCanonical?: boolean;
  /** It is a Montgomery product, and must still be multiplied by the word's radix. */
  owes?: boolean;
  /** It comes from a table, which holds these to make its products quick. */
  readonly factor?: readonly Register[];
}

/** How registers of one type compute modulo q. It reduces an operand only where a bound says so. */
export interface Reducer {
  /** For the doc comment, after "Arithmetic: ". */
  readonly description: string;
  /** The digits of a reduced residue, and the bits from each to the next. */
  readonly digits: number;
  readonly digitBits: number;
  /** No digit is larger than this after `reduce`. */
  readonly reducedSize: bigint;

  /** The integer with these digits, `bits` apart. */
  accept(digits: readonly Digit[], bits: number): Residue;
  add(a: Residue, b: Residue): Residue;
  subtract(a: Residue, b: Residue): Residue;
  negate(a: Residue): Residue;
  scale(a: Residue, by: bigint): Residue;
  multiply(a: Residue, b: Residue): Residue;
  /** Makes it ready to have so many products taken from it, one after another. */
  reserve?(a: Residue, products: number): void;
  /** Makes it fit to store, with no digit above `most`, which is at least `reducedSize`. */
  reduce(a: Residue, most: bigint): void;
  /** The digits of the residue in [0, q), none of them negative. */
  canonical(a: Residue): readonly Digit[];

  /** The slots that a table keeps for a constant. */
  tabulate(constant: bigint): bigint[];
  /** The same for a value that a setup computes, if that can be done. */
  prepare?(a: Residue): readonly Digit[];
  /** The residue in a table's slots. */
  fromTable(slots: readonly Register[]): Residue;
}

export function single(register: Register, size: bigint): Residue {
  return { digits: [{ register, size }] };
}

export function largestSize(sizes: readonly bigint[]): bigint {
  return sizes.reduce((most, size) => (size > most ? size : most), 0n);
}

export function residueBound({ digits }: Residue): bigint {
  return largestSize(digits.map(({ size }) => size));
}

/** The one register of a residue that has no more. */
export function registerOf({ digits }: Residue): Register {
  return digits[0]!.register;
}

export function larger(a: Residue, b: Residue): Residue {
  return residueBound(a) >= residueBound(b) ? a : b;
}
