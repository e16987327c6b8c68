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
    recipe: (planner) => algorithms.recipe(settingOf(planner), factors),
    interleaved: interleaves
      ? (planner, channels) =>
          linearAlgorithms(convolution).recipe(settingOf(planner, channels), factors)
      : undefined,
  };
}

/** Transforms reach n log n. With only integers to multiply by, no form here gets below n^1.5. */
export function leastOperations(job: Job, axes: readonly Span[], domain: Domain): number {
  const [n, m, outputs] = sizesOf(axes);
  const [long, short] = [Math.max(n, m), Math.min(n, m, outputs)];
  const each = Math.max(5 * Math.log2(short), isUnbounded(domain) ? 6 * (Math.sqrt(short) - 2) : 0);
  const share = job.taps || job.square ? 0.4 : 1;
  return (job.complex ? 2 : 1) * (long + Math.min(outputs, long) * each * share);
}
