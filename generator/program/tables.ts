/** An exponent: its real part, then its imaginary part in units of 2^−128 turns. */
export type Exponent = readonly [growth: number, phase: bigint];

/**
 * The contents of a table, as a rule and its parameters. Each language has a template for each
 * rule, named after it (`fillRoots`), whose parameters are named after these fields.
 */
export type Table =
  /** e^(−2πi·t·k/(radix·done)) for 0 < t < radix and k < done, `columns` values of k at a time. */
  | {
      readonly rule: "twiddles";
      readonly radix: number;
      readonly done: number;
      readonly columns: number;
    }
  /** size·e^(−2πi (a k² + b k + c)/period) for k < n. */
  | {
      readonly rule: "roots";
      readonly n: number;
      readonly period: number;
      readonly a: number;
      readonly b: number;
      readonly c: number;
      readonly size: number;
    }
  /** e^(−2πi (step·k + first) j/period) for k < rows and j < columns, row by row. */
  | {
      readonly rule: "twists";
      readonly rows: number;
      readonly columns: number;
      readonly period: number;
      readonly step: number;
      readonly first: number;
    }
  /** The positions generator^k modulo the prime n, for k < n − 1. */
  | { readonly rule: "orbit"; readonly n: number; readonly generator: number }
  /** s = sin(π (j + ½)/n) for j < n, or Vorbis's sin(π s²/2) where `vorbis` is 1. */
  | { readonly rule: "window"; readonly n: number; readonly vorbis: 0 | 1 }
  /** a − b cos(2πj/n) + c cos(4πj/n) for j < n. */
  | {
      readonly rule: "cosines";
      readonly n: number;
      readonly a: number;
      readonly b: number;
      readonly c: number;
    }
  /** The periodic Kaiser window of n points, or the Kaiser-Bessel derived one. */
  | { readonly rule: "kaiser" | "kaiserDerived"; readonly n: number; readonly beta: number }
  /** (1 − i e^(−2πik/n))/2 for 0 < k ≤ n/4. */
  | { readonly rule: "untangling"; readonly n: number }
  /** e^(a k² + b k) for k < n. */
  | { readonly rule: "chirp"; readonly n: number; readonly a: Exponent; readonly b: Exponent }
  | { readonly rule: "values" | "positions"; readonly values: readonly number[] }
  | { readonly rule: "residues"; readonly values: readonly bigint[] };
