import { primeFactors, product } from "../algebra/integers.ts";
import { Scalar } from "../algebra/scalar.ts";
import { dftInPlace, type Dft } from "../algorithms/fourier/in-place/complex.ts";
import { inverseOddRealDftInPlace, oddRealDftInPlace } from "../algorithms/fourier/in-place/odd.ts";
import { cellsOfSink } from "../algorithms/cells.ts";
import { parkingIn } from "../algorithms/fourier/in-place/parking.ts";
import { inverseRealDftInPlace, realDftInPlace } from "../algorithms/fourier/in-place/real.ts";
import type { Planner } from "../model/loops.ts";
import { isCore, type Job } from "../model/request.ts";
import { slice, sliceOf, type Transform } from "../program/signals.ts";
import { repeat } from "../program/stages.ts";
import type { Kind } from "./kind.ts";
import { scaleOf } from "./transform.ts";

/**
 * Whether a job is a transform that needs no array but the caller's, on a small core. The inverse
 * of a real grid has more to hold than its output can.
 */
export function worksInPlace({ kind, shape, target }: Job): boolean {
  const isFourier = kind === "fft" || (kind === "rfft" && shape.length === 1);
  return isFourier && isCore(target) && primeFactors(product(shape)).every((p) => p <= 5);
}

/** `fft` or `rfft`, whose loops work in the caller's array wherever they can. */
export function inPlace(kind: Kind): Kind {
  return {
    ...kind,
    kernel(job) {
      const kernel = kind.kernel(job);
      if (!worksInPlace(job) || hasOddGaps(job)) return kernel;
      const routines = kernel.routines.map((routine, i) => {
        const [n, inverse] = [product(job.shape), i > 0];
        const dft = { n, inverse, by: scaleOf(job, inverse, n).by };
        const transformOf = kind.name === "fft" ? complexTransform : realTransform;
        const recipe: NonNullable<typeof routine.loops>["recipe"] = (planner) => ({
          method: "in place, by loops over codelets",
          work: ([x], y) => transformOf(planner, job, dft)(x!, y),
        });
        return { ...routine, loops: { recipe } };
      });
      return { ...kernel, routines };
    },
  };
}

/** Real data of odd length moves slot by slot, which needs its bins to lie end to end. */
function hasOddGaps({ kind, shape, layout, channels = 1 }: Job): boolean {
  return kind === "rfft" && shape[0]! % 2 === 1 && (layout === "split" || channels > 1);
}

function realTransform(planner: Planner, { layout }: Job, dft: Dft): Transform {
  const { n, inverse, by } = dft;
  if (n === 1)
    return (x, y) => dftInPlace(planner, { n, inverse, by }, x, parkingIn(cellsOfSink(y)), y);
  if (n % 2 === 1)
    return (x, y) => (inverse ? inverseOddRealDftInPlace : oddRealDftInPlace)(planner, dft, x, y);
  return (x, y) =>
    (inverse ? inverseRealDftInPlace : realDftInPlace)(planner, dft, layout === "packed", x, y);
}

/** Axis by axis. The first takes the whole scale, so that no later value outgrows the outputs. */
function complexTransform(planner: Planner, { shape }: Job, dft: Dft): Transform {
  return (x, y) => {
    const park = parkingIn(cellsOfSink(y));
    const between = shape.slice(1).map(park);
    return shape.flatMap((n, axis) => {
      const [from, to] = [between[axis - 1]?.get ?? x, between[axis]?.set ?? y];
      const along = { ...dft, n, by: axis === 0 ? dft.by : Scalar.ONE };
      const step = product(shape.slice(axis + 1));
      return repeat(dft.n / n / step, (block) =>
        repeat(step, (line) => {
          const start = block.times(n * step).plus(line);
          const parkLine = (): ReturnType<typeof park> => sliceOf(park(), start, step);
          return dftInPlace(
            planner,
            along,
            slice(from, start, step),
            parkLine,
            slice(to, start, step),
          );
        }),
      );
    });
  };
}
