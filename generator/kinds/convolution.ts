import { Complex } from "../algebra/complex.ts";
import { interleave } from "../algorithms/complex.ts";
import { imageOf, type Algorithms, type Geometry } from "../algorithms/convolution/algorithms.ts";
import { lowRankOf, type LowRank } from "../algorithms/convolution/low-rank.ts";
import { byOuterProducts } from "../algorithms/convolution/planar.ts";
import { RequestError } from "../errors.ts";
import { constants, input, type Span } from "../model/definition.ts";
import { type Kernel, type Routine } from "../model/kernel.ts";
import { keyOf, type Problem, type Step } from "../model/problem.ts";
import type { Job, OptionName } from "../model/request.ts";
import { isExact, slots, type Domain } from "../program/ports.ts";
import { bitsIn, COMMON, conditionOf, port, ringType } from "./common.ts";
import { leastOperations, loopsOf } from "./convolution-loops.ts";
import { sizesOf } from "./spans.ts";

// What the convolutions share: where h comes from, and the element type.

export const CONVOLUTION: readonly OptionName[] = [
  ...COMMON,
  "method",
  "modulus",
  "complex",
  "prepared",
  "square",
  "taps",
  "layout",
  "channels",
];

/** The error of a plain sum grows as the root of its length, and passes the promise at about twice this. */
const LONGEST_ACCURATE_SUM = 2048;

/** So few outputs may be quickest as plain sums, however long. */
const FEW_OUTPUTS = 256;

export interface ConvolutionKind extends Geometry {
  readonly name: string;
  readonly summary: readonly string[];
  readonly algorithms: Algorithms;
}

export function convolutionKernel(job: Job, convolution: ConvolutionKind): Kernel {
  const { name, summary, axes, boundary, correlates, alpha = Complex.ONE } = convolution;
  const [n, m, outputs] = sizesOf(axes);
  const { taps, square, prepared = false, complex = false, modulus } = job;
  refuseNonsense(job, axes, alpha);
  ringType(job, "--alpha", () => [alpha.re, alpha.im]);
  const type = ringType(job, "--taps", () => (taps ?? []).flatMap(({ re, im }) => [re, im]));
  const factors = factorsOf(job, convolution, { type, modulus });

  const [x, h, y] = [
    { ...port("x", n, complex), element: job.pixels },
    port("h", m, complex),
    { ...port("y", outputs, complex || !alpha.isReal), element: job.pixels },
  ];
  const problem = (): Problem => {
    const operands = { complex, prepared: prepared || taps !== undefined, modulus };
    const general = convolution.algorithms.problem(operands, job.method);
    if (!taps && !square) return general;
    const filter = taps && (complex ? interleave(taps) : taps.map(({ re }) => re));
    const steps: Step[] = [
      {
        formula: taps ? "the taps folded into constants" : "x with itself",
        run: (_g, v, solve) => solve(general, [...v, ...(filter ?? v)]),
      },
      ...(factors ? [byOuterProducts(imageOf(convolution), factors, complex ? 2 : 1)] : []),
    ];
    const key = `${keyOf(general)} ${taps ?? "squared"} ${factors?.deviation}`;
    return { name: general.name, key, inputs: slots(x), outputs: slots(y), steps: () => steps };
  };

  const isWindow = boundary === "fill" && axes.some((span) => span.outputs < span.n + span.m - 1);
  const terms = axes.length > 1 || boundary !== "fill" ? m : Math.min(n, m);
  const routine: Routine = {
    name: square ? `${name}Square` : name,
    summary,
    inputs: taps || square ? [x] : [x, h],
    output: y,
    lengthHint: "Complex data is interleaved (re, im, re, im), two slots a value.",
    prepared,
    tracksNaN: !job.pixels,
    leastOperations: leastOperations(job, axes, { type, modulus }),
    // The search cannot foresee what a known filter, a square or a window saves in each method.
    rivals: taps || square || isWindow ? ["direct", "hybrid"] : [],
    definition: () => ({
      type: "convolution",
      x: input(0),
      h: taps ? constants(taps) : input(square ? 0 : 1),
      axes,
      boundary,
      alpha,
      correlates,
    }),
    condition:
      !isExact({ type, modulus }) && (job.method === "direct" || outputs <= FEW_OUTPUTS)
        ? conditionOf(bitsIn(((complex ? 2 : 1) * terms) / LONGEST_ACCURATE_SUM) / 2)
        : undefined,
    problem,
    loops: loopsOf(job, convolution, { type, modulus }, factors),
  };
  return { name, type, modulus, routines: [routine] };
}

/** The taps of a convolution in two dimensions as outer products, if they are a few. */
function factorsOf(
  job: Job,
  { axes, correlates }: ConvolutionKind,
  domain: Domain,
): LowRank | undefined {
  const { taps, method } = job;
  const factors =
    taps && axes[1] && lowRankOf(correlates ? taps.toReversed() : taps, axes[1].m, domain);
  if (factors || method !== "separable") return factors;
  throw new RequestError(
    taps && axes[1]
      ? `--method separable needs real taps that are a few outer products, to within the error of ${domain.type}. These are not: give more digits, or leave --method out.`
      : "--method separable needs two dimensions, and the filter as --taps.",
  );
}

function refuseNonsense(job: Job, axes: readonly Span[], alpha: Complex): void {
  const [first, second] = (["prepared", "square", "taps"] as const).filter((option) => job[option]);
  if (second)
    throw new RequestError(
      `--${first} and --${second} each say where the filter comes from. Choose one.`,
    );
  const [n, m] = [axes.map((span) => span.n).join("x"), axes.map((span) => span.m).join("x")];
  if (job.square && m !== n)
    throw new RequestError(`--square takes x with itself, so the filter length is ${n}, not ${m}.`);
  if (!job.complex && job.taps?.some((tap) => !tap.isReal))
    throw new RequestError("--taps has complex values. Add --complex.");
  if (job.pixels) refuseUnlessFilteringPixels(job);
  if (job.layout === "split" && !job.complex && alpha.isReal) {
    throw new RequestError(
      "--layout split is for complex data, and this convolution is real. Add --complex, or leave it out.",
    );
  }
}

function refuseUnlessFilteringPixels(job: Job): void {
  const { type = "f64" } = job;
  const option = (["complex", "modulus", "square"] as const).find((name) => job[name]);
  if (!option && (type === "f64" || type === "f32")) return;
  throw new RequestError(
    `--pixels ${job.pixels} filters bytes by real taps in f64 or f32, so it cannot take ${option ? `--${option}` : `--type ${type}`}. Leave one of them out.`,
  );
}
