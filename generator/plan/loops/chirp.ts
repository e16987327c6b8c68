import { Complex } from "../../algebra/complex.ts";
import { log, pi } from "../../algebra/elementary.ts";
import { Scalar } from "../../algebra/scalar.ts";
import { logSize } from "../../kinds/common.ts";
import type { ChirpParameters } from "../../kinds/czt.ts";
import { bluestein } from "./fourier.ts";
import { repeat, sweep, type Literal } from "./program.ts";
import { add, copy, multiply, planes, zeros, type Source, type Transform } from "./signals.ts";
import type { Target } from "./target.ts";

/** e^(a k² + b k) for k < n. */
export function spiral(name: string, n: number, a: Complex, b: Complex): Source {
  const exponent = ({ re, im }: Complex): Literal => [re.value, im.div(pi()).toFixedPoint(127n)];
  return planes(name, n, 2, { fill: ["fillChirp", n, exponent(a), exponent(b)] }).get;
}

/** y[k] = Σ x[j]·a^(−j)·w^(jk) for j < n and k < m. */
export function chirpZ(target: Target, n: number, parameters: ChirpParameters): Transform {
  if (needsHorner(n, parameters)) return horner(n, parameters);
  const { m, w, a } = parameters;
  const half = log(w).scale(Scalar.of(1, 2));
  const chirps = {
    before: spiral("before", n, half, log(a).neg()),
    filter: spiral("filter", Math.max(n, m), half.neg(), Complex.ZERO),
    after: spiral("after", m, half, Complex.ZERO),
  };
  return (x, y) => bluestein(target, n, m, chirps, x, y);
}

/** Horner's rule at each point of the spiral. It is quadratic, but has no chirp to lose digits in. */
function horner(n: number, { m, w, a }: ChirpParameters): Transform {
  const [points, sums] = [spiral("points", m, Complex.ZERO, log(w)), planes("sums", m, 2)];
  const weights = spiral("weights", n, Complex.ZERO, log(a).neg());
  return (x, y) => [
    ...copy("clear", m, zeros, sums.set),
    ...repeat(n, (step) =>
      sweep("horner", [m], (g, k) => {
        const j = step.before(n - 1);
        const term = a.equals(Complex.ONE) ? x(g, j) : multiply(g, x(g, j), weights(g, j));
        sums.set(g, k, add(g, multiply(g, sums.get(g, k), points(g, k)), term));
      }),
    ),
    ...copy("unload", m, sums.get, y),
  ];
}

/** The range of sizes in the chirp, which is 1 on the unit circle. */
function rangeOf(n: number, { m, w }: ChirpParameters): number {
  return Math.exp((Math.abs(logSize(w)) * (Math.max(n, m) - 1) ** 2) / 2);
}

function needsHorner(n: number, parameters: ChirpParameters): boolean {
  return rangeOf(n, parameters) > 3 && n * parameters.m <= 2 ** 18;
}

/** How much `chirpZ` magnifies rounding. */
export function chirpCondition(n: number, parameters: ChirpParameters): number {
  return needsHorner(n, parameters) ? 1 : rangeOf(n, parameters);
}
