import { Complex } from "../algebra/complex.ts";
import { exp, logSize, pi, turn } from "../algebra/elementary.ts";
import { Scalar } from "../algebra/scalar.ts";
import {
  chirpCondition,
  chirpZByLoops,
  MOST_SUMMED_TERMS,
  type ChirpParameters,
} from "../algorithms/fourier/chirp-z-loops.ts";
import { CHIRP_METHODS, spiral } from "../algorithms/fourier/chirp-z.ts";
import { remember } from "../arrays.ts";
import { RequestError } from "../errors.ts";
import { tradesAccuracy } from "../model/accuracy.ts";
import { input } from "../model/definition.ts";
import type { Kernel } from "../model/kernel.ts";
import type { Job } from "../model/request.ts";
import {
  bitsIn,
  conditionOf,
  exactLogSize,
  floatingType,
  largestLog,
  nameOf,
  port,
  required,
} from "./common.ts";
import type { Kind } from "./kind.ts";
import { INTERLEAVING_HINT, transform, TRANSFORM, transformLoops } from "./transform.ts";

/** An entry smaller than e to this power is zero in a double. */
const UNDERFLOW = -700;

export function chirpParameters(job: Job): ChirpParameters {
  const n = job.shape[0]!;
  if (job.kind === "frft") {
    const exponent = required(job.alpha, "--alpha", job, "0.25").mul(
      new Complex(Scalar.ZERO, pi().mul(Scalar.of(-2, n))),
    );
    if (!(Math.abs(exponent.re.value) < largestLog(job) && Math.abs(exponent.im.value) < 2 ** 53)) {
      throw new RequestError(
        `--alpha ${job.alpha} is too large for frft: its powers overflow. Use a real α of modest size.`,
      );
    }
    return { m: n, w: exp(exponent), a: Complex.ONE };
  }
  const m = job.points ?? n;
  const [w, a] = [job.w ?? turn(-1, m), job.a ?? Complex.ONE];
  if (w.isZero || a.isZero)
    throw new RequestError(
      `czt cannot take ${w.isZero ? "--w" : "--a"} 0: it divides by it. Use a value near the unit circle.`,
    );
  return { m, w, a };
}

/** A chirp loses the range of its sizes, Horner's rule the log of its length, and a power the log of its log. */
function lostBits(job: Job, { m, w, a }: ChirpParameters): number {
  const [n, logW, logA] = [job.shape[0]!, exactLogSize(w), exactLogSize(a)];
  const longest = Math.max(n, m) - 1;
  const ofChirp = ((Math.abs(logW) * longest * longest) / 2) * Math.LOG2E - 1.5;
  const ofPowers = bitsIn(((n - 1) * Math.max(-logA, (m - 1) * logW - logA)) / 8);
  const isSummed = ofChirp > 0 && n * m <= MOST_SUMMED_TERMS && !tradesAccuracy(job);
  return Math.max(ofPowers, isSummed ? bitsIn(n / 16) : ofChirp);
}

/** Past this loss in the chirp, too few digits are left to call the result a transform. */
const WORST_CONDITION = 1e10;

function kernel(job: Job, summary: (parameters: ChirpParameters) => string[]): Kernel {
  const [name, n] = [nameOf(job), job.shape[0]!];
  const { m, w, a } = chirpParameters(job);
  const [logW, logA] = [logSize(w), logSize(a)];
  const logEntry = (k: number, j: number): number => j * (k * logW - logA);
  if (!(Math.max(logEntry(0, n - 1), logEntry(m - 1, n - 1)) < largestLog(job))) {
    throw new RequestError(
      `the constants of ${name} overflow ${job.type ?? "f64"}. Use fewer points, or a spiral nearer to the unit circle.`,
    );
  }
  const [ofW, ofA] = [new Map<number, Complex>(), new Map<number, Complex>()];
  const entry = (k: number, j: number): Complex =>
    logEntry(k, j) < UNDERFLOW
      ? Complex.ZERO
      : remember(ofW, j * k, () => w.pow(j * k)).mul(remember(ofA, j, () => a.pow(-j)));
  const routine = transform({
    name,
    summary: summary({ m, w, a }),
    input: port("x", n, true),
    output: port("y", m, true),
    lengthHint: INTERLEAVING_HINT,
    definition: () => ({
      type: "spiral",
      of: input(),
      inputs: n,
      outputs: m,
      first: a.inverse(),
      ratio: w,
    }),
    condition: conditionOf(lostBits(job, { m, w, a })),
    loops: {
      ...transformLoops([Math.max(n, m)], false, (planner) => {
        if (chirpCondition(n, { m, w, a }) <= WORST_CONDITION)
          return chirpZByLoops(planner, n, { m, w, a });
        throw new RequestError(
          `at this size the spiral of ${name} strays so far from the unit circle that a fast transform would lose most of its digits. Use fewer points, or a spiral nearer to the circle.`,
        );
      }),
    },
    problem: () =>
      spiral({ n, m, w, a, entry, spread: (Math.abs(logW) * (Math.max(n, m) - 1) ** 2) / 2 }),
  });
  return { name, type: floatingType(job), routines: [routine] };
}

export const czt: Kind = {
  name: "czt",
  summary: "The chirp z-transform of SciPy: the z-transform along a spiral",
  takes: "size",
  options: [...TRANSFORM, "points", "w", "a", "layout"],
  methods: CHIRP_METHODS,
  examples: ["8", "16 --points 8 --w 'exp(-2*pi*i/100)' --a 'exp(i*pi/10)'"],
  kernel: (job) =>
    kernel(job, ({ w, a }) => [
      "Chirp z-transform as in SciPy: y[k] = Σ x[j]·a^(-j)·w^(jk). Unscaled.",
      `w = ${w}; a = ${a}.`,
    ]),
};

export const frft: Kind = {
  name: "frft",
  summary: "The fractional Fourier transform: bins α times as far apart as the DFT's",
  takes: "size",
  options: [...TRANSFORM, "alpha", "layout"],
  methods: CHIRP_METHODS,
  examples: ["8 --alpha 0.25"],
  kernel: (job) =>
    kernel(job, () => [
      `Fractional Fourier transform: y[k] = Σ x[j]·e^(-2πi·α·jk/${job.shape[0]}), with α = ${job.alpha}. Unscaled.`,
    ]),
};
