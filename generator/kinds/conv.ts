import { linearAlgorithms } from "../algorithms/convolution/algorithms.ts";
import { LINEAR_METHODS } from "../algorithms/convolution/problems.ts";
import type { Kernel } from "../model/kernel.ts";
import type { Job } from "../model/request.ts";
import { nameOf, RING_TYPES } from "./common.ts";
import { convolutionWords, correlationWords } from "./convolution-words.ts";
import { CONVOLUTION, convolutionKernel } from "./convolution.ts";
import type { Kind } from "./kind.ts";
import { spansOf } from "./spans.ts";

function kernel(job: Job, correlates: boolean): Kernel {
  const axes = spansOf(job, correlates);
  // No valid output reaches past an edge of x, unless the filter is the larger. SciPy then fills.
  const boundary = job.mode === "valid" ? "fill" : (job.boundary ?? "fill");
  const by = job.filterShape ? `by${axes.map(({ m }) => m).join("x")}` : "";
  const convolution = { axes, boundary, correlates };
  return convolutionKernel(job, {
    ...convolution,
    name: job.name ?? `${nameOf(job)}${by}`,
    summary: (correlates ? correlationWords : convolutionWords)(job, convolution),
    algorithms: linearAlgorithms(convolution),
  });
}

const shared = {
  takes: "shape",
  types: RING_TYPES,
  options: [...CONVOLUTION, "filterLength", "mode", "boundary", "pixels"],
  methods: [...LINEAR_METHODS, "separable"],
} as const;

export const conv: Kind = {
  ...shared,
  name: "conv",
  summary: "Linear convolution: the product of two polynomials, or a filter on an image",
  examples: [
    "8",
    "16 --filter-length 3 --mode same",
    "8 --type bigint",
    "48x64 --filter-length 5x5 --mode same --boundary symm",
  ],
  kernel: (job) => kernel(job, false),
};

export const correlate: Kind = {
  ...shared,
  name: "correlate",
  summary: "Cross-correlation: how well h matches x at each lag",
  examples: ["8", "1024 --square", "48x64 --filter-length 8x8 --mode valid"],
  kernel: (job) => kernel(job, true),
};
