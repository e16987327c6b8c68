import type { Machine } from "./machine.ts";
import type { WordType } from "./ports.ts";

/** What a machine offers to modular arithmetic. Times are in additions. */
export interface ResidueTraits {
  /** It computes in integer words even where the caller's arrays hold doubles. */
  readonly convertsDoubles: boolean;
  /** The time of the low word of a product and of the high one. */
  readonly products: Readonly<Record<WordType, { readonly low: number; readonly high: number }>>;
  /** Its vectors of 64-bit words have a minimum, and may have products of 52 bits (IFMA). */
  readonly hasIfma: boolean;
  /** A product takes so long that spills run beside it, and do not crowd a loop. */
  readonly hidesSpills: boolean;
  /** The time of any operation on BigInts, and what each product of two of their words adds. */
  readonly bigints: { readonly operation: number; readonly wordProduct: number };
}

/** The largest modulus whose residues are one double each. */
export const MOST_FOR_DOUBLES = 2n ** 34n;

/** Larger residues are cut into limbs. Products of two limbs leave room for sums of dozens. */
export const LIMB_BITS = 22;

/** Beyond four limbs, the code for a product is too long to pay. */
export const MOST_FOR_LIMBS = 2n ** BigInt(4 * LIMB_BITS) - 1n;

/** Whether residues modulo q are multiplied in 52 bits. A quotient must fit, and so must 3q. */
export function suitsIfma({ element, residues }: Machine, q: bigint): boolean {
  return residues.hasIfma && element === "u64" && q % 2n === 1n && q > 4096n && 3n * q < 2n ** 52n;
}
