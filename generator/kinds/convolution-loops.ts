import { Complex } from "../algebra/complex.ts";
import {
  imageOf,
  linearAlgorithms,
  type Algorithms,
  type Geometry,
} from "../algorithms/convolution/algorithms.ts";
import { fitsTiles } from "../algorithms/convolution/image-tiles.ts";
import { INTERLEAVED_METHODS } from "../algorithms/convolution/image.ts";
import type { LowRank } from "../algorithms/convolution/low-rank.ts";
import { isUnbounded, type Setting } from "../algorithms/convolution/setting.ts";
import type { Span } from "../model/definition.ts";
import type { Loops, Planner } from "../model/loops.ts";
import type { Job } from "../model/request.ts";
import type { Domain } from "../program/ports.ts";
import { sizesOf } from "./spans.ts";

export function loopsOf(
  job: Job,
  convolution: Geometry & { readonly algorithms: Algorithms },
  domain: Domain,
  factors?: LowRank,
): Loops {
  const [{ axes, algorithms, alpha = Complex.ONE }, { type, modulus }] = [convolution, domain];
  const isTiled = fitsTiles(imageOf(convolution)) && !(type === "ring" && job.taps);
  const settingOf = (planner: Planner, channels?: number): Setting => ({
    ...job,
    type,
    planner,
    channels,
    parts: job.complex ? 2 : 1,
  });
  // Plain sums can run across all the channels at once, if those share one filter.
  const interleaves =
    !job.square &&
    alpha.equals(Complex.ONE) &&
    INTERLEAVED_METHODS.includes(job.method ?? "direct");
  return {
    methods: [
      "direct",
      ...(axes.length === 1 ? ["fold"] : ["separable", ...(isTiled ? ["winograd"] : [])]),
      ...(isUnbounded(domain) ? [] : [modulus ? "ntt" : "fft"]),
    ],
    unrolled: () => ({
      operations: likelyOperations(job, convolution, factors),
      hasStructure: false,
    }),
    recipe: (planner) => algorithms.recipe(settingOf(planner), factors),
    interleaved: interleaves
      ? (planner, channels) =>
          linearAlgorithms(convolution).recipe(settingOf(planner, channels), factors)
      : undefined,
  };
}

/**
 * About how many operations a call of straight-line code takes. Of x, h and y, the two
 * shortest decide: Karatsuba's method on a terms by b ≥ a takes some 5.2·b·a^0.585.
 */
function likelyOperations(job: Job, { axes, alpha }: Geometry, factors?: LowRank): number {
  const [a, b] = sizesOf(axes).sort((p, q) => p - q) as [number, number, number];
  // A doubling of a triples the work. Math.pow would differ between engines.
  const bits = 31 - Math.clz32(a);
  const karatsuba = 5.2 * (b / a) * 3 ** bits * (2 * (a / 2 ** bits) - 1);
  const known = job.taps?.filter((tap) => !tap.isZero).length;
  const separable = factors && factors.terms.length * (axes[0]!.m + axes[1]!.m);
  const sums = known === undefined ? b * (2 * a - 1) : b * (Math.min(a, known, separable ?? a) - 1);
  const share = (alpha ? 0.5 : 1) * (job.taps || job.square || job.prepared ? 0.75 : 1);
  return (job.complex ? 3 : 1) * Math.min(sums, share * karatsuba);
}

/** Transforms reach n log n. With only integers to multiply by, no form here gets below n^1.5. */
export function leastOperations(job: Job, axes: readonly Span[], domain: Domain): number {
  const [n, m, outputs] = sizesOf(axes);
  const [long, short] = [Math.max(n, m), Math.min(n, m, outputs)];
  const each = Math.max(5 * Math.log2(short), isUnbounded(domain) ? 6 * (Math.sqrt(short) - 2) : 0);
  const share = job.taps || job.square ? 0.4 : 1;
  return (job.complex ? 2 : 1) * (long + Math.min(outputs, long) * each * share);
}
