import { Scalar } from "../../algebra/scalar.ts";
import { mixedRadix, type Field } from "./mixed-radix.ts";
import type { Step } from "./program.ts";
import { factor, fastSize } from "./radices.ts";
import {
  computed,
  conjugate,
  copy,
  multipliedBy,
  planes,
  reading,
  roots,
  scaledBy,
  slice,
  swap,
  writing,
  zeros,
  type Sink,
  type Source,
} from "./signals.ts";
import type { Target } from "./target.ts";

function complexField(target: Target): Field {
  return {
    parts: 2,
    lanes: target.lanes,
    butterfly: (radix) => target.codelet({ kind: "fft", shape: [radix], norm: "none" }),
    twiddles: (name, radix, done, columns) => ({
      name,
      fill: ["fillTwiddles", radix, done, columns],
    }),
  };
}

/** y[k] = Σ x[j] e^(−2πijk/n). */
export function dft(target: Target, n: number, x: Source, y: Sink): Step[] {
  const factoring = factor(n, target.lanes);
  if (factoring) return mixedRadix(complexField(target), factoring.radices, x, y);
  const chirp = roots(`chirp${n}`, n, 2 * n, [1, 0, 0]);
  return bluestein(
    target,
    n,
    n,
    { before: chirp, filter: reading(chirp, conjugate), after: chirp },
    x,
    y,
  );
}

/** Unscaled. Swapping re with im on both sides turns a transform into its inverse. */
export function inverseDft(target: Target, n: number, x: Source, y: Sink): Step[] {
  return dft(target, n, reading(x, swap), writing(y, swap));
}

export interface Chirps {
  readonly before: Source;
  readonly filter: Source;
  readonly after: Source;
}

/**
 * y[k] = after[k] Σ x[j] before[j] filter[|k − j|] for j < n and k < m. As 2jk = j² + k² − (k − j)²,
 * that is a transform of any length, by a cyclic convolution of a length that suits (Bluestein).
 */
export function bluestein(
  target: Target,
  n: number,
  m: number,
  { before, filter, after }: Chirps,
  x: Source,
  y: Sink,
): Step[] {
  const size = fastSize(n + m - 1, target.lanes);
  const line = planes(`line${size}`, size, 2);
  const transform = dft(target, size, line.get, line.set);
  const spectrum = computed(`chirpSpectrum${n}`, size, 2, (to) => [
    ...copy("clear", size, zeros, line.set),
    ...copy("wrap", m, filter, line.set),
    ...copy("wrap", n - 1, slice(filter, 1), slice(line.set, size - 1, -1)),
    ...transform,
    ...copy("scale", size, line.get, writing(to, scaledBy(Scalar.of(1, size)))),
  ]);
  return [
    ...copy("chirp", n, reading(x, multipliedBy(before)), line.set),
    ...copy("clear", size - n, zeros, slice(line.set, n)),
    ...transform,
    ...dft(target, size, reading(reading(line.get, multipliedBy(spectrum)), swap), line.set),
    ...copy("chirp", m, reading(line.get, swap), writing(y, multipliedBy(after))),
  ];
}
