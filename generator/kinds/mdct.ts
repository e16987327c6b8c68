import { Scalar } from "../algebra/scalar.ts";
import { withWeights } from "../algorithms/compose.ts";
import { lapped, lappedByLoops } from "../algorithms/cosine/lapped.ts";
import { listedWindow, type Window } from "../algorithms/windows.ts";
import { RequestError } from "../errors.ts";
import { waves } from "../model/definition.ts";
import type { Loops } from "../model/loops.ts";
import type { Job } from "../model/request.ts";
import { isFixed } from "../program/ports.ts";
import { planes, scaledBy, writing } from "../program/signals.ts";
import { floatingType, nameOf, port } from "./common.ts";
import { TYPES } from "./dct-types.ts";
import type { Kind } from "./kind.ts";
import { transform, TRANSFORM, transformLoops } from "./transform.ts";
import { hasLappedWindow, namedWindow, weightsOf } from "./windows.ts";

/** The job's window on 2n samples, and the sentence that says what it is. */
function windowOf(job: Job, n: number): [Window | undefined, string] {
  if (job.window === undefined) return [undefined, "There is no window: w[j] = 1."];
  const weights = weightsOf(job);
  if (!weights) {
    const { make, text } = namedWindow(job);
    return [make(2 * n), text(String(2 * n))];
  }
  const whole = weights.length === n ? weights.concat(weights.toReversed()) : weights;
  if (whole.length === 2 * n) return [listedWindow(whole), "The window w is built in."];
  throw new RequestError(
    `--window has ${weights.length} values, but mdct ${n} takes ${2 * n}, one for each input, or the ${n} of the rising half.`,
  );
}

/** Weights that are printed to six digits still count as right. */
const RECONSTRUCTION_TOLERANCE = 1e-5;

/** Warns of a window that fails Princen and Bradley's conditions: a gain of 1, and no aliasing. */
function reconstructionNotes(name: string, n: number, { roughly: w }: Window): string[] {
  let error = 0;
  for (let j = 0; j < n; j++) {
    const gain = w(j) ** 2 + w(j + n) ** 2;
    const alias = w(j + n) * w(2 * n - 1 - j) - w(j) * w(n - 1 - j);
    error = Math.max(error, Math.abs(gain - 1), Math.abs(alias));
  }
  if (error <= RECONSTRUCTION_TOLERANCE) return [];
  return [
    `with this window, i${name} cannot reconstruct: blocks that overlap add up to the input with a relative error of up to ${error.toPrecision(2)}. That needs a symmetric w with w[j]² + w[j+${n}]² = 1, as sine, vorbis and kbd are`,
  ];
}

export const mdct: Kind = {
  name: "mdct",
  summary: "The lapped cosine transform of codecs, from 2n samples to n, and its inverse",
  takes: "size",
  options: [...TRANSFORM, "window"],
  methods: TYPES["dct4"]!.methods,
  examples: ["18 --minimize ops", "1024 --window kbd --type f32"],
  kernel(job) {
    const [name, n] = [nameOf(job), job.shape[0]!];
    if (n % 2 === 1)
      throw new RequestError(
        `mdct needs an even size, not ${n}: it folds its input in quarters. Use ${n + 1}, or dct4.`,
      );
    const [window, text] = windowOf(job, n);
    const { exactly, roughly, table } = window ?? {};
    const wave = `cos((π/${n})·(j+1/2+${n / 2})(k+1/2))`;
    const [samples, frequencies] = [(n + 1) / 2, 1 / 2];
    // Fixed point moves a factor of 1/n to the forward transform, so that its results fit.
    const moved = isFixed(job.type) ? Scalar.of(1, n) : Scalar.ONE;
    const back = Scalar.of(2, n).div(moved);
    const loops = (inverse: boolean): Loops =>
      transformLoops([n], false, (planner) => {
        const weights = table && planes("window", 2 * n, 1, { table }).get;
        const scaled = scaledBy(inverse ? moved.inverse() : moved);
        return (x, y) => lappedByLoops(planner, n, inverse, weights)(x, writing(y, scaled));
      });
    const [factor, scale] = isFixed(job.type)
      ? [`(1/${n}) `, `Scaled by 1/${n}`]
      : ["", "Unscaled"];

    const forward = transform({
      name,
      summary: [
        `Modified discrete cosine transform: y[k] = ${factor}Σ w[j]·x[j]·${wave}. ${scale}.`,
        text,
      ],
      input: port("x", 2 * n),
      output: port("y", n),
      definition: () =>
        waves([
          {
            form: "cos",
            inputs: 2 * n,
            outputs: n,
            period: 2 * n,
            offsets: [samples, frequencies],
            before: roughly,
            after: () => moved.value,
          },
        ]),
      problem: () => withWeights(lapped(n), { before: exactly, after: () => moved }),
      loops: loops(false),
    });
    const inverse = transform({
      name: `i${name}`,
      summary: [
        `Inverse of ${name}: y[j] = ${isFixed(job.type) ? 2 : `(2/${n})`}·w[j]·Σ x[k]·${wave}.`,
        text,
        `Where w is symmetric and w[j]² + w[j+${n}]² = 1, blocks that overlap by ${n} samples add up to the input.`,
      ],
      input: port("x", n),
      output: port("y", 2 * n),
      definition: () =>
        waves([
          {
            form: "cos",
            inputs: n,
            outputs: 2 * n,
            period: 2 * n,
            offsets: [frequencies, samples],
            after: (j) => back.value * (roughly?.(j) ?? 1),
          },
        ]),
      problem: () =>
        withWeights(lapped(n), { transposed: true, before: () => back, after: exactly }),
      loops: loops(true),
    });
    const notes = (): string[] =>
      window && !hasLappedWindow(job) ? reconstructionNotes(name, n, window) : [];
    return { name, type: floatingType(job), period: 8 * n, routines: [forward, inverse], notes };
  },
};
