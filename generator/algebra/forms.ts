import type { Scalar } from "./scalar.ts";

export type Matrix = readonly (readonly Scalar[])[];

/** A matrix with the structure that its author gave it, which the search can use. */
export type MatrixExpression =
  | { readonly type: "rows"; readonly rows: Matrix }
  | { readonly type: "kronecker" | "product"; readonly factors: readonly MatrixExpression[] }
  | { readonly type: "transpose"; readonly of: MatrixExpression };

/** y = P (L a .* R b). */
export interface BilinearForm {
  readonly L: MatrixExpression;
  readonly R: MatrixExpression;
  readonly P: MatrixExpression;
}

/** F (D h .* D x) is the linear convolution of two sequences of n terms. */
export interface BaseForm {
  readonly n: number;
  /** What the rows of D are, for doc comments. */
  readonly summary: string;
  readonly D: MatrixExpression;
  readonly F: MatrixExpression;
}

/** Base forms nested, outermost first: D is the Kronecker product of theirs. */
export type ConvolutionForm = readonly BaseForm[];
