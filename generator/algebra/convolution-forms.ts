import type { BilinearForm, ConvolutionForm, MatrixExpression } from "./forms.ts";
import { product } from "./integers.ts";
import { dimensions, expand } from "./matrix.ts";
import { Scalar } from "./scalar.ts";
import { range, times } from "../arrays.ts";
import { RequestError } from "../errors.ts";

/** Refuses a form unless it is the linear convolution of two sequences of n terms. */
export function checkConvolution(form: BilinearForm, n: number): void {
  const claim = `this is not a convolution of ${n} terms`;
  const sizes = [dimensions(form.L)[1], dimensions(form.R)[1], dimensions(form.P)[0]];
  if (sizes.join() !== [n, n, 2 * n - 1].join()) {
    const found = `it takes ${sizes[0]} and ${sizes[1]} terms to ${sizes[2]}`;
    throw new RequestError(`${claim}: ${found}, not ${n} and ${n} to ${2 * n - 1}`);
  }
  const [L, R] = [expand(form.L), expand(form.R)];
  expand(form.P).forEach((weights, k) => {
    for (const i of range(0, n)) {
      const left = weights.map((weight, r) => weight.mul(L[r]![i]!));
      for (const j of range(0, n)) {
        const found = left.reduce((sum, c, r) => sum.add(c.mul(R[r]![j]!)), Scalar.ZERO);
        const wanted = i + j === k ? Scalar.ONE : Scalar.ZERO;
        if (found === wanted) continue;
        throw new RequestError(
          `${claim}: in y[${k}], the coefficient of h[${i}]*x[${j}] is ${found}, and should be ${wanted}`,
        );
      }
    }
  });
}

export function termsOf(form: ConvolutionForm): number {
  return product(form.map(({ n }) => n));
}

/** A nest as one form: Kronecker products, and then the sums of the outputs that overlap. */
export function flatten(form: ConvolutionForm): BilinearForm {
  const kronecker = (factors: MatrixExpression[]): MatrixExpression =>
    factors.length === 1 ? factors[0]! : { type: "kronecker", factors };
  const [D, F] = [kronecker(form.map(({ D }) => D)), kronecker(form.map(({ F }) => F))];
  if (form.length === 1) return { L: D, R: D, P: F };
  const degrees = form.reduce(
    (outer, { n }) => outer.flatMap((degree) => times(2 * n - 1, (k) => degree * n + k)),
    [0],
  );
  const rows = times(2 * termsOf(form) - 1, (k) =>
    degrees.map((degree) => (degree === k ? Scalar.ONE : Scalar.ZERO)),
  );
  return { L: D, R: D, P: { type: "product", factors: [{ type: "rows", rows }, F] } };
}
