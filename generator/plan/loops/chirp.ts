import { Complex } from "../../algebra/complex.ts";
import { log, pi } from "../../algebra/elementary.ts";
import { Scalar } from "../../algebra/scalar.ts";
import type { ChirpParameters } from "../../kinds/czt.ts";
import { bluestein } from "./fourier.ts";
import type { Literal } from "./program.ts";
import { planes, type Source, type Transform } from "./signals.ts";
import type { Target } from "./target.ts";

/** e^(a k² + b k) for k < n. */
export function spiral(name: string, n: number, a: Complex, b: Complex): Source {
  const exponent = ({ re, im }: Complex): Literal => [re.value, im.div(pi()).toFixedPoint(127n)];
  return planes(name, n, 2, { fill: ["fillChirp", n, exponent(a), exponent(b)] }).get;
}

/** y[k] = Σ x[j]·a^(−j)·w^(jk) for j < n and k < m. */
export function chirpZ(target: Target, n: number, { m, w, a }: ChirpParameters): Transform {
  const half = log(w).scale(Scalar.of(1, 2));
  const chirps = {
    before: spiral("before", n, half, log(a).neg()),
    filter: spiral("filter", Math.max(n, m), half.neg(), Complex.ZERO),
    after: spiral("after", m, half, Complex.ZERO),
  };
  return (x, y) => bluestein(target, n, m, chirps, x, y);
}
