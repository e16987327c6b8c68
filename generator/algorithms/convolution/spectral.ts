import { Scalar } from "../../algebra/scalar.ts";
import type { Planner } from "../../model/loops.ts";
import type { Transform } from "../../program/signals.ts";
import { dftByLoops, inverseDftByLoops } from "../fourier/dft-loops.ts";
import { factoringOf, fastSize } from "../fourier/factoring.ts";
import { binsOf, HALF, inverseRealDftByLoops, realDftByLoops } from "../fourier/real-loops.ts";

/** A pair of transforms under which circular convolution is a product, bin by bin. */
export interface Spectral {
  readonly length: number;
  /** Slots in a sample: 1 or 2. */
  readonly parts: number;
  readonly bins: number;
  readonly binParts: number;
  /** The factor that a round trip lacks. */
  readonly unscale: Scalar;
  readonly forward: Transform;
  readonly inverse: Transform;
}

export function spectralOf(planner: Planner, length: number, parts: number): Spectral {
  return parts === 2
    ? {
        length,
        parts,
        bins: length,
        binParts: 2,
        unscale: Scalar.of(1, length),
        forward: (x, y) => dftByLoops(planner, length, x, y),
        inverse: (x, y) => inverseDftByLoops(planner, length, x, y),
      }
    : {
        length,
        parts,
        bins: binsOf(length),
        binParts: 2,
        unscale: Scalar.of(2, length),
        forward: (x, y) => realDftByLoops(planner, length, x, y),
        inverse: (x, y) => inverseRealDftByLoops(planner, length, HALF, x, y),
      };
}

/** The fastest length that is at least n. Real samples go two to a complex point. */
export function fastLength({ machine }: Planner, n: number, parts: number): number {
  return (2 / parts) * fastSize(Math.ceil((n * parts) / 2), machine);
}

/**
 * The least time of one transform, with the pass that brings its data and the one over its bins.
 * It is infinite where the length does not suit.
 */
export function timeOfTransform({ machine }: Planner, length: number, parts: number): number {
  const [points, { costs, lanes }] = [(length * parts) / 2, machine];
  const factoring = Number.isInteger(points) ? factoringOf(points, machine) : undefined;
  const pass = 2 * (costs.load + costs.store + costs.product) + costs.trip;
  return factoring ? factoring.time + (2 * points * pass) / lanes : Infinity;
}
