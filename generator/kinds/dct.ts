import { sqrt } from "../algebra/elementary.ts";
import { product } from "../algebra/integers.ts";
import { Scalar } from "../algebra/scalar.ts";
import { alongEachAxis, withWeights } from "../algorithms/compose.ts";
import { trigonometric } from "../algorithms/cosine/loops.ts";
import { type1 } from "../algorithms/cosine/type-1-loops.ts";
import { axisByAxis } from "../algorithms/grid-loops.ts";
import { byCodelet, codeletOrLoops } from "../algorithms/many.ts";
import { RequestError } from "../errors.ts";
import { waves, type Wave } from "../model/definition.ts";
import type { Routine } from "../model/kernel.ts";
import type { Planner } from "../model/loops.ts";
import type { Problem } from "../model/problem.ts";
import type { Job } from "../model/request.ts";
import type { Transform } from "../program/signals.ts";
import { floatingType, nameOf, port } from "./common.ts";
import { TYPES, type CosineType } from "./dct-types.ts";
import type { Kind } from "./kind.ts";
import {
  coordinates,
  gridNote,
  scaleOf,
  transform,
  TRANSFORM,
  transformLoops,
} from "./transform.ts";

/** To be orthonormal, single inputs count √2 times, and the inverse's, as outputs, 1/√2 times. */
function endWeight({ norm }: Job): Scalar {
  return norm === "ortho" ? sqrt(Scalar.TWO) : Scalar.ONE;
}

function problemOf(
  job: Job,
  type: CosineType,
  inverse: boolean,
  shape: readonly number[],
): Problem {
  const [{ by }, end] = [scaleOf(job, inverse, product(shape.map(type.period))), endWeight(job)];
  const overAxes = (index: number, { singles }: CosineType, others: Scalar): Scalar =>
    coordinates(index, shape).reduce(
      (all, at, axis) => all.mul(singles(shape[axis]!).includes(at) ? end : others),
      Scalar.ONE,
    );
  const before = (j: number): Scalar => overAxes(j, type, Scalar.TWO);
  const after = (k: number): Scalar => by.div(overAxes(k, TYPES[type.inverse]!, Scalar.ONE));
  // Only one end varies in types II and III, so the whole scale can stand there.
  const weights = type.transposed
    ? { transposed: true, before: (j: number) => before(j).mul(after(0)) }
    : {
        before: (j: number) => before(j).div(before(0)),
        after: (k: number) => after(k).mul(before(0)),
      };
  return withWeights(alongEachAxis(shape, type.problem(shape.at(-1)!), type.problem, 1), weights);
}

function waveOf(job: Job, type: CosineType, inverse: boolean, n: number): Wave {
  const [first, last, end] = [
    type.singles(n),
    TYPES[type.inverse]!.singles(n),
    endWeight(job).value,
  ];
  const scale = scaleOf(job, inverse, type.period(n)).by.value;
  return {
    ...type.wave,
    inputs: n,
    outputs: n,
    period: type.period(n),
    before: (j) => (first.includes(j) ? end : 2),
    after: (k) => scale / (last.includes(k) ? end : 1),
  };
}

/** The transform of one axis of n points, with its share of the scale. */
function along(
  planner: Planner,
  job: Job,
  type: CosineType,
  inverse: boolean,
  n: number,
): Transform {
  const period = type.period(n);
  const codelet = (inner: Planner): Transform => {
    const graph = inner.codelet(problemOf(job, type, inverse, [n]), { period: 4 * period });
    return byCodelet(`${type.wave.form}${n}`, graph, [1, 1], 4 * period);
  };
  const { by } = scaleOf(job, inverse, period);
  const spec = {
    sine: type.wave.form === "sin",
    type: type.number,
    n,
    by,
    ortho: job.norm === "ortho",
  };
  const loops =
    (inner: Planner): Transform =>
    (x, y) =>
      (type.number === 1 ? type1 : trigonometric)(inner, spec, x, y);
  if (job.shape.length === 1) return loops(planner);
  return codeletOrLoops(planner, `axis of ${n} ${inverse}`, n, codelet, loops);
}

/** The formula of one axis, scale and all. */
function summaryOf(job: Job, type: CosineType, inverse: boolean): string[] {
  const { shape, norm } = job;
  const isGrid = shape.length > 1;
  const scale = scaleOf(
    job,
    inverse,
    product(shape.map(type.period)),
    isGrid ? `(${type.periodText})` : undefined,
  );
  const formula = scale.text ? `${scale.text}[${type.formula}]` : type.formula;
  const ends = (label: string, { singles }: CosineType, how: string): string[] => {
    const names = singles(2).map((at) => `${label}[${at ? "n-1" : 0}]`);
    return norm === "ortho" && names.length > 0 ? [`${names.join(" and ")}: ${how} by √2.`] : [];
  };
  return [
    `${inverse ? `Inverse of ${nameOf(job)}, a ` : ""}${type.title} as in SciPy${isGrid ? "" : `, n = ${shape[0]}`}: y[k] = ${formula}.`,
    [
      scale.note,
      ...ends("x", type, "first multiplied"),
      ...ends("y", TYPES[type.inverse]!, "then divided"),
    ].join(" "),
    ...gridNote(shape),
  ];
}

function routine(job: Job, type: CosineType, inverse: boolean): Routine {
  const { shape } = job;
  return transform({
    name: `${inverse ? "i" : ""}${nameOf(job)}`,
    summary: summaryOf(job, type, inverse),
    input: port("x", product(shape)),
    output: port("y", product(shape)),
    scaled: job.scaled ? (inverse ? "inputs" : "outputs") : undefined,
    definition: () => waves(shape.map((n) => waveOf(job, type, inverse, n))),
    problem: () => problemOf(job, type, inverse, shape),
    loops: transformLoops(shape, false, (planner) =>
      axisByAxis(
        planner,
        {
          shape,
          kept: shape.at(-1)!,
          parts: 1,
          along: (inner, axis) => along(inner, job, type, inverse, shape[axis]!),
        },
        inverse,
      ),
    ),
  });
}

export const COSINES_AND_SINES: readonly Kind[] = Object.entries(TYPES).map(([name, type]) => ({
  name,
  summary: `The ${type.title} of SciPy and its inverse`,
  takes: "shape",
  axes: 3,
  options: [...TRANSFORM, "norm", "scaled"],
  methods: type.methods,
  examples: ["8", "8x8 --norm ortho"],
  kernel(job) {
    if (job.shape.some((n) => type.period(n) === 0)) {
      throw new RequestError(
        `${name} needs at least 2 points: its formula divides by n − 1. Use a larger size, or dct2.`,
      );
    }
    const routines = [routine(job, type, false), routine(job, TYPES[type.inverse]!, true)];
    return {
      name: nameOf(job),
      type: floatingType(job),
      period: 4 * product([...new Set(job.shape)].map(type.period)),
      routines,
    };
  },
}));
