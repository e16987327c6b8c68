import { product } from "../algebra/integers.ts";
import { Scalar } from "../algebra/scalar.ts";
import { withWeights } from "../algorithms/compose.ts";
import { listedWindow, type Window } from "../algorithms/windows.ts";
import { RequestError } from "../errors.ts";
import { constants, products, type Definition } from "../model/definition.ts";
import type { Routine } from "../model/kernel.ts";
import type { Recipe } from "../model/loops.ts";
import type { Job } from "../model/request.ts";
import { partsOf } from "../program/ports.ts";
import { computed, planes, reading, type Source } from "../program/signals.ts";
import { sweep } from "../program/stages.ts";
import type { Kind } from "./kind.ts";
import { coordinates, lengthText } from "./transform.ts";
import { namedWindow, weightsOf } from "./windows.ts";

/** `fft` or `rfft`, with `--window`: a source on the forward transform's input. */
export function withWindow(kind: Kind): Kind {
  return {
    ...kind,
    options: [...kind.options, "window"],
    kernel(job) {
      const kernel = kind.kernel(job);
      if (job.window === undefined) return kernel;
      const [forward, inverse] = kernel.routines as [Routine, Routine];
      const summary = [...inverse.summary, "It does not undo the window."];
      return { ...kernel, routines: [windowed(forward, job), { ...inverse, summary }] };
    },
  };
}

/** A window as the product of one factor for each of some sides, which multiply to the size. */
function factorsOf(job: Job): { sides: readonly number[]; factors: Window[]; text: string } {
  const { kind, shape } = job;
  const [weights, size] = [weightsOf(job), product(shape)];
  const along = shape.length > 1 ? " along each axis" : "";
  if (!weights) {
    const { make, text } = namedWindow(job);
    const sentence = `x[j] is first multiplied by w[j]${along}, where ${text(lengthText(shape))}`;
    return { sides: shape, factors: shape.map(make), text: sentence };
  }
  const [window, isCube] = [listedWindow(weights), shape.every((n) => n === shape[0])];
  const text = "x is first multiplied by a window that is built in";
  if (weights.length === size) return { sides: [size], factors: [window], text: `${text}.` };
  if (isCube && weights.length === shape[0])
    return { sides: shape, factors: shape.map(() => window), text: `${text},${along}.` };
  const other = isCube && along ? `, or ${shape[0]} for each axis` : "";
  throw new RequestError(
    `--window has ${weights.length} values, but ${kind} ${shape.join("x")} takes ${size}: one for each input${other}.`,
  );
}

function windowed(routine: Routine, job: Job): Routine {
  const { sides, factors, text } = factorsOf(job);
  const weightOf = (slot: number): Scalar =>
    coordinates(Math.floor(slot / partsOf(routine.inputs[0]!)), sides).reduce(
      (weight, j, axis) => weight.mul(factors[axis]!.exactly(j)),
      Scalar.ONE,
    );
  /** The Fourier sums may lie under a change of layout. */
  const weighed = (of: Definition): Definition => {
    if (of.type === "products") return { ...of, right: weighed(of.right) };
    if (of.type === "picked") return { ...of, of: weighed(of.of) };
    if (of.type !== "waves") throw new Error(`${routine.name} is no Fourier transform`);
    if (sides.length < of.axes.length)
      return { ...of, of: products(constants(job.windowValues!), of.of) };
    return {
      ...of,
      axes: of.axes.map((wave, axis) => ({ ...wave, before: factors[axis]!.roughly })),
    };
  };
  return {
    ...routine,
    summary: routine.summary.toSpliced(1, 0, text),
    definition: () => weighed(routine.definition()),
    problem: () => withWeights(routine.problem(), { before: weightOf }),
    loops: {
      methods: routine.loops!.methods,
      recipe(planner) {
        const { work, ...about } = routine.loops!.recipe(planner) as Recipe;
        if (typeof work !== "function") throw new Error(`the loops of ${routine.name} are a graph`);
        const w = tableOf(sides, factors);
        const source = (x: Source): Source =>
          reading(x, (g, z, j) => z.map((part) => g.mul(part, w(g, j)[0]!)));
        return { ...about, work: ([x], y) => work([source(x!)], y) };
      },
    },
  };
}

/** Loops read a grid by one index, so its weights are multiplied out when the tables are made. */
function tableOf(sides: readonly number[], [first, ...others]: readonly Window[]): Source {
  const [n, ...rest] = sides as [number, ...number[]];
  const name = sides.length > 1 ? `window${sides.length}d` : "window";
  const along = planes(name, n, 1, { table: first!.table }).get;
  if (rest.length === 0) return along;
  const [inner, step] = [tableOf(rest, others), product(rest)];
  return computed(`${name}Grid`, n * step, 1, (to) =>
    sweep(name, [n, step], (g, i, j) =>
      to(g, i.times(step).plus(j), [g.mul(along(g, i)[0]!, inner(g, j)[0]!)]),
    ),
  );
}
