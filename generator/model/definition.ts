import { Complex } from "../algebra/complex.ts";
import type { MatrixExpression } from "../algebra/forms.ts";
import { mod } from "../algebra/integers.ts";
import type { Boundary } from "./request.ts";

/**
 * What a routine must compute, as a formula over lists of real or complex values. It names no
 * algorithm: verify/ evaluates it by its own means. A real output is the real part of the result.
 * Grids are row-major, and under a modulus each constant stands for its residue.
 */
export type Definition =
  | { readonly type: "input"; readonly port: number }
  | { readonly type: "constants"; readonly values: readonly Complex[] }
  | { readonly type: "joined"; readonly parts: readonly Definition[] }
  | { readonly type: "products"; readonly left: Definition; readonly right: Definition }
  | { readonly type: "matrix"; readonly matrix: MatrixExpression; readonly of: Definition }
  | { readonly type: "waves"; readonly axes: readonly Wave[]; readonly of: Definition }
  | Powers
  | Picked
  | Repeated
  | Spiral
  | Convolution;

/** y[k] = first·ratio^k. */
export interface Powers {
  readonly type: "powers";
  readonly length: number;
  readonly first: Complex;
  readonly ratio: Complex;
}

/** `of` on each of `count` parts of the first input. The outputs lie in the same order. */
export interface Repeated {
  readonly type: "repeated";
  readonly of: Definition;
  readonly count: number;
  readonly order: "interleaved" | "end to end";
}

/** y[k] = x[from(k)]. */
export interface Picked {
  readonly type: "picked";
  readonly of: Definition;
  readonly length: number;
  from(k: number): number;
}

/**
 * Along one axis, y[k] = after(k)·Σ before(j)·x[j]·form(2π·(j + p)(k + q)/period).
 * The MDCT of N has 2N inputs, N outputs, period 2N, offsets [½ + N/2, ½], and its window before.
 */
export interface Wave {
  /** "forward" is e^(−iθ), "backward" e^(+iθ), and "cas" cos θ + sin θ. The last three take real x. */
  readonly form: "forward" | "backward" | "cos" | "sin" | "cas";
  readonly inputs: number;
  readonly outputs: number;
  readonly period: number;
  /** p and q, which are multiples of ½. The default is 0. */
  readonly offsets?: readonly [p: number, q: number];
  before?(j: number): number;
  after?(k: number): number;
}

/** The polynomial x at the points first·ratio^k: y[k] = Σ x[j]·(first·ratio^k)^j. */
export interface Spiral {
  readonly type: "spiral";
  readonly of: Definition;
  readonly inputs: number;
  readonly outputs: number;
  readonly first: Complex;
  readonly ratio: Complex;
}

/** One axis of a convolution: x has n values, h has m, and y starts at `from` in their full product. */
export interface Span {
  readonly n: number;
  readonly m: number;
  readonly from: number;
  readonly outputs: number;
}

/** y[k] = Σ h[i]·x[k + from − i], along every axis. */
export interface Convolution {
  readonly type: "convolution";
  readonly x: Definition;
  readonly h: Definition;
  readonly axes: readonly Span[];
  /** What lies beyond the edges of x. */
  readonly boundary: Boundary;
  /** With "wrap", the factor on values from before the start: x[j − n] = α·x[j]. The default is 1. */
  readonly alpha?: Complex;
  /** h is first reversed along every axis, and conjugated. */
  readonly correlates?: boolean;
}

/** The routine's first input, or a later one. */
export function input(port = 0): Definition {
  return { type: "input", port };
}

export function constants(values: readonly Complex[]): Definition {
  return { type: "constants", values };
}

/** Element by element. */
export function products(left: Definition, right: Definition): Definition {
  return { type: "products", left, right };
}

export function applied(matrix: MatrixExpression, of: Definition = input()): Definition {
  return { type: "matrix", matrix, of };
}

export function waves(axes: readonly Wave[], of: Definition = input()): Definition {
  return { type: "waves", axes, of };
}

export function powers(length: number, ratio: Complex, first: Complex = Complex.ONE): Definition {
  return { type: "powers", length, first, ratio };
}

export function picked(of: Definition, length: number, from: (k: number) => number): Definition {
  return { type: "picked", of, length, from };
}

/** Which of n values stands at position j, which may be beyond the edge; −1 for a zero. */
export function extendedIndex(j: number, n: number, boundary: Boundary): number {
  if (boundary === "fill") return j >= 0 && j < n ? j : -1;
  if (boundary === "wrap") return mod(j, n);
  if (boundary === "nearest" || n === 1) return Math.max(0, Math.min(j, n - 1));
  if (boundary === "mirror") return n - 1 - Math.abs(mod(j, 2 * n - 2) - (n - 1));
  const at = mod(j, 2 * n);
  return at < n ? at : 2 * n - 1 - at;
}
