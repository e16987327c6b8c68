import { expand } from "../algebra/matrix.ts";
import { convolutionSums, matrixSums } from "../algorithms/exact-sums.ts";
import { columnsOf } from "../arrays.ts";
import { RequestError } from "../errors.ts";
import type { Convolution } from "../model/definition.ts";
import type { Routine } from "../model/kernel.ts";
import type { Loops } from "../model/loops.ts";
import type { Job } from "../model/request.ts";
import { isFixed } from "../program/ports.ts";
import type { Kind } from "./kind.ts";

// `--type q15` and `q31`. Lowering turns any stages into integers, so little is left to do here.

/** A transform. Its forward direction is scaled by 1/N unless told otherwise, so that results fit. */
export function transformInFixedPoint(kind: Kind): Kind {
  return inFixedPoint(kind, (job) => kind.kernel({ ...job, norm: job.norm ?? "forward" }));
}

/** `conv`, `correlate` or `matrix`. Each result is one exact sum, which no faster algorithm gives. */
export function sumsInFixedPoint(kind: Kind): Kind {
  return inFixedPoint(kind, (job) => {
    const { type, pixels } = job;
    if (pixels)
      throw new RequestError(`--pixels takes its filter in floats. Use --type f32, not ${type}`);
    refuseShortCuts(job);
    const kernel = kind.kernel(job);
    const routines = kernel.routines.map((routine, i) => ({
      ...routine,
      leastOperations: Infinity,
      deviation: undefined,
      loops: { methods: ["direct"], recipe: recipeOf(job, routine, i > 0) },
    }));
    return { ...kernel, routines };
  });
}

/** On a machine for fixed point, its own ways are direct sums. */
export function filterInFixedPoint(kind: Kind): Kind {
  return inFixedPoint(kind, (job) => {
    refuseShortCuts(job);
    return kind.kernel(job);
  });
}

function refuseShortCuts({ kind, type, minimize = "time", maxMuls, method = "direct" }: Job): void {
  const flag = method !== "direct" ? "--method" : minimize !== "time" ? "--minimize" : "--max-muls";
  if (method !== "direct" || minimize !== "time" || maxMuls !== undefined)
    throw new RequestError(
      `in ${type}, ${kind} rounds once, which takes the direct sum. Leave out ${flag}`,
    );
}

function recipeOf(job: Job, routine: Routine, isTransposed: boolean): Loops["recipe"] {
  if (!job.matrix)
    return (planner) => convolutionSums(planner, routine.definition() as Convolution, job);
  return (planner) => {
    const rows = expand(job.matrix!);
    return matrixSums(planner, routine.name, isTransposed ? columnsOf(rows) : rows);
  };
}

function inFixedPoint(kind: Kind, kernel: Kind["kernel"]): Kind {
  return {
    ...kind,
    types: [...(kind.types ?? ["f64", "f32"]), "q15", "q31"],
    kernel(job) {
      if (!isFixed(job.type)) return kind.kernel(job);
      if (job.scaled)
        throw new RequestError(
          `--scaled leaves outputs at sizes that ${job.type} cannot foresee. Leave it out`,
        );
      return kernel(job);
    },
  };
}
