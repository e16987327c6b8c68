import type { FixedType } from "../../program/ports.ts";

/**
 * What fixed point does beyond adding, multiplying and shifting. Its registers are signed, of 32 or
 * 64 bits, and nothing in them overflows. A pair is two 16-bit values in one, the first of them low.
 */
export type FixedAction =
  /** To the other width, which holds the value. */
  | { readonly op: "resize" }
  /** The 64-bit product of two 32-bit values. */
  | { readonly op: "product" }
  /** The operand times 2^shift, or else the nearest value that has this many bits. */
  | {
      readonly op: "saturate";
      readonly from: FixedType;
      readonly bits: 16 | 32;
      readonly shift: number;
    }
  /** A sum or a difference, or else the nearest value that has 32 bits. */
  | { readonly op: "saturatingSum"; readonly subtracts: boolean }
  /** Of two pairs: low·low ± high·high, or low·high ± high·low if crossed; plus any third operand. */
  | { readonly op: "dual"; readonly crossed: boolean; readonly subtracts: boolean }
  /** The pair of the second operand shifted right, and the high half of the first. */
  | { readonly op: "pair"; readonly shift: number };
