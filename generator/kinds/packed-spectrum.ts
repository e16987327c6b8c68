import { Complex } from "../algebra/complex.ts";
import { Scalar } from "../algebra/scalar.ts";
import { wrapper } from "../algorithms/compose.ts";
import { times } from "../arrays.ts";
import { RequestError } from "../errors.ts";
import { constants, input, picked, products, waves } from "../model/definition.ts";
import type { Routine } from "../model/kernel.ts";
import type { Loops, Recipe } from "../model/loops.ts";
import { keyOf, type Problem, type Step } from "../model/problem.ts";
import type { Job } from "../model/request.ts";
import type { Index } from "../program/affine.ts";
import type { Sink, Source } from "../program/signals.ts";
import { port } from "./common.ts";
import type { Kind } from "./kind.ts";
import { scaleOf } from "./transform.ts";

// `--layout packed`. Bins 0 and n/2 of real data are real, so the second can take the slot of the
// first's imaginary part, and the spectrum is as long as the samples.

const MINUS_I = new Complex(Scalar.ZERO, Scalar.ONE.neg());

/** `rfft`, with the packed layout too. */
export function withPackedLayout(kind: Kind): Kind {
  return {
    ...kind,
    layouts: ["interleaved", "split", "packed"],
    kernel(job) {
      const kernel = kind.kernel(job);
      if (job.layout !== "packed") return kernel;
      const [n, ...others] = job.shape as [number, ...number[]];
      if (others.length > 0)
        throw new RequestError("--layout packed is for one dimension. Leave it out for a grid");
      if (n % 2 === 1)
        throw new RequestError(
          `--layout packed needs an even size, not ${n}: it pairs bin 0 with bin n/2. Leave it out`,
        );
      const [forward, inverse] = kernel.routines as [Routine, Routine];
      return { ...kernel, routines: [packing(forward, n), unpacking(inverse, job, n)] };
    },
  };
}

function layoutNote(array: string, n: number): string {
  const rest =
    n > 2 ? `, and ${array}[2k] and ${array}[2k+1] are the real and imaginary parts of bin k` : "";
  return `The spectrum is packed: ${array}[0] is bin 0, ${array}[1] is bin ${n / 2}${rest}. y may be x itself.`;
}

function packing(routine: Routine, n: number): Routine {
  const sink =
    (y: Sink): Sink =>
    (g, k, [re = 0, im = 0]) =>
      slotsOfBin(k, n).forEach((slot, part) => y(g, slot, [part === 0 ? re : im]));
  return {
    ...routine,
    summary: [...routine.summary, layoutNote("y", n)],
    output: port("y", n),
    // Only the real part of a definition is kept, and that of −iz is the imaginary part of z.
    definition: () =>
      products(
        constants(times(n, (slot) => (slot > 1 && slot % 2 === 1 ? MINUS_I : Complex.ONE))),
        picked(routine.definition(), n, (slot) => (slot === 1 ? n / 2 : slot >> 1)),
      ),
    problem: () =>
      around(routine.problem(), n, (core) => (_g, x, solve) => {
        const bins = solve(core, x);
        return bins.slice(0, n).with(1, bins[n]!);
      }),
    loops: adapted(routine.loops!, (x, y) => [x, sink(y)]),
  };
}

function unpacking(routine: Routine, job: Job, n: number): Routine {
  const source =
    (x: Source): Source =>
    (g, k) =>
      [...slotsOfBin(k, n).flatMap((slot) => x(g, slot)), 0].slice(0, 2);
  const { by } = scaleOf(job, true, n);
  const [twice, turned] = [Complex.ONE, MINUS_I].map((z) => z.scale(Scalar.TWO));
  return {
    ...routine,
    summary: [routine.summary[0]!, layoutNote("x", n)],
    inputs: [port("x", n)],
    lengthHint: undefined,
    // A real part acts at frequency k, and an imaginary part, times −i, at n − k.
    definition: () =>
      waves(
        [{ form: "backward", inputs: n, outputs: n, period: n, after: () => by.value }],
        products(
          constants(
            times(n, (k) => ((2 * k) % n === 0 ? Complex.ONE : 2 * k < n ? twice! : turned!)),
          ),
          picked(input(), n, (k) => (2 * k < n ? 2 * k : 2 * k === n ? 1 : 2 * (n - k) + 1)),
        ),
      ),
    problem: () =>
      around(
        routine.problem(),
        n,
        (core) => (_g, x, solve) => solve(core, [...x.with(1, 0), x[1]!, 0]),
      ),
    loops: adapted(routine.loops!, (x, y) => [source(x), y]),
  };
}

/** Loops reach the two real bins at constant positions. */
function slotsOfBin(k: Index, n: number): Index[] {
  if (k.constant === 0) return [k];
  return k.constant === n / 2 ? [k.times(0).plus(1)] : [k.times(2), k.times(2).plus(1)];
}

function around(core: Problem, n: number, run: (core: Problem) => Step["run"]): Problem {
  return wrapper(core.name, `${keyOf(core)} packed`, [n, n], { formula: "", run: run(core) });
}

function adapted(loops: Loops, ends: (x: Source, y: Sink) => [Source, Sink]): Loops {
  return {
    methods: loops.methods,
    recipe(planner) {
      const { work, ...about } = loops.recipe(planner) as Recipe;
      if (typeof work !== "function") throw new Error("the loops of rfft are not a graph");
      return {
        ...about,
        work([x], y) {
          const [from, to] = ends(x!, y);
          return work([from], to);
        },
      };
    },
  };
}
