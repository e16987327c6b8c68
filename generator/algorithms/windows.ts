import { Complex } from "../algebra/complex.ts";
import { cos, exp, pi, sin } from "../algebra/elementary.ts";
import { Scalar } from "../algebra/scalar.ts";
import { lazy, times } from "../arrays.ts";
import type { Table } from "../program/tables.ts";

/** Weights as constants for straight-line code, as doubles for a check, and as a table for loops. */
export interface Window {
  exactly(j: number): Scalar;
  roughly(j: number): number;
  readonly table: Table;
}

export function listedWindow(weights: readonly Scalar[]): Window {
  const values = weights.map(({ value }) => value);
  return {
    exactly: (j) => weights[j]!,
    roughly: (j) => values[j]!,
    table: { rule: "values", values },
  };
}

/** a − b·cos(2πj/n) + c·cos(4πj/n), as Hann's, Hamming's and Blackman's are. All three are hundredths. */
export function cosineWindow(n: number, a: number, b: number, c: number): Window {
  const hundredths = (x: number): Scalar => Scalar.of(Math.round(100 * x), 100);
  const wave = (j: number): number => Math.cos((2 * Math.PI * Math.min(j, n - j)) / n);
  return {
    exactly: (j) =>
      hundredths(a)
        .sub(hundredths(b).mul(cos(j, n)))
        .add(hundredths(c).mul(cos(2 * j, n))),
    roughly: (j) => a - b * wave(j) + c * wave((2 * j) % n),
    table: { rule: "cosines", n, a, b, c },
  };
}

/** sin(π(j + ½)/n). */
export function sineWindow(n: number): Window {
  return {
    exactly: (j) => sin(2 * j + 1, 4 * n),
    roughly: (j) => Math.sin((Math.PI * (Math.min(j, n - 1 - j) + 0.5)) / n),
    table: { rule: "window", n, vorbis: 0 },
  };
}

/** sin(π s²/2), where s is the sine window. */
export function vorbisWindow(n: number): Window {
  const sine = sineWindow(n);
  const angle = (s: Scalar): Scalar => pi().mul(s).mul(s).div(Scalar.TWO);
  return {
    exactly: (j) => exp(new Complex(Scalar.ZERO, angle(sine.exactly(j)))).im,
    roughly: (j) => Math.sin((Math.PI / 2) * sine.roughly(j) ** 2),
    table: { rule: "window", n, vorbis: 1 },
  };
}

/** I₀(β√(1 − (2j/n − 1)²))/I₀(β). */
export function kaiserWindow(n: number, beta: number): Window {
  const peak = bessel(1, 2, beta);
  return inDoubles((j) => bessel(j, n, beta) / peak, { rule: "kaiser", n, beta });
}

/** The roots of the running sums of a Kaiser window, and then the same in reverse. */
export function kaiserDerivedWindow(n: number, beta: number): Window {
  const sums = lazy(() => {
    // Kahan's summation, because there may be millions of terms.
    let [sum, lost] = [0, 0];
    return times(n / 2 + 1, (j) => {
      const [before, term] = [sum, bessel(j, n / 2, beta) - lost];
      sum += term;
      lost = sum - before - term;
      return sum;
    });
  });
  const weight = (j: number): number => Math.sqrt(sums()[Math.min(j, n - 1 - j)]! / sums()[n / 2]!);
  return inDoubles(weight, { rule: "kaiserDerived", n, beta });
}

/** A window with no closed form. Plain arithmetic gives the same doubles in every engine. */
function inDoubles(roughly: Window["roughly"], table: Table): Window {
  return { exactly: (j) => Scalar.ofDouble(roughly(j)), roughly, table };
}

/** I₀(x) at x = β√(1 − (2j/n − 1)²), by its series Σ (x²/4)^k/k!². */
function bessel(j: number, n: number, beta: number): number {
  const quarter = (beta * beta * (j * (n - j))) / (n * n);
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-17 * sum; k++) sum += term *= quarter / (k * k);
  return sum;
}
