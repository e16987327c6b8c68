import { Scalar } from "../../../algebra/scalar.ts";
import type { Planner } from "../../../model/loops.ts";
import { ORIGIN } from "../../../program/affine.ts";
import {
  conjugate,
  reading,
  scaledBy,
  view,
  type Sink,
  type Source,
} from "../../../program/signals.ts";
import { sweep, type Stage } from "../../../program/stages.ts";
import { untangle } from "../real-loops.ts";
import { dftInPlace, type Dft } from "./complex.ts";
import { cellsOfSink } from "../../cells.ts";
import { inPairs, parkingIn, signalIn } from "./parking.ts";

// Real data of even length, as half as many complex points. They wait in y, between the passes.

/** y has the bins from 0 to n/2 as complex values, or is real and has them `packed`. */
export function realDftInPlace(
  planner: Planner,
  { n, by }: Dft,
  isPacked: boolean,
  x: Source,
  y: Sink,
): Stage[] {
  const cells = isPacked ? inPairs(cellsOfSink(y)) : cellsOfSink(y);
  const [park, bins] = [parkingIn(cells), signalIn(cells).set];
  const z = park();
  return [
    ...dftInPlace(planner, { n: n / 2, inverse: false, by }, paired(x), park, z.set),
    ...sweep("ends", [], (g) => {
      const [even = 0, odd = 0] = z.get(g, ORIGIN);
      const [first, last] = [g.add(even, odd), g.sub(even, odd)];
      bins(g, ORIGIN, [first, isPacked ? last : 0]);
      if (!isPacked) bins(g, ORIGIN.plus(n / 2), [last, 0]);
    }),
    ...untangle(n, untangling(n), z.get, bins),
  ];
}

export function inverseRealDftInPlace(
  planner: Planner,
  { n, by }: Dft,
  isPacked: boolean,
  x: Source,
  y: Sink,
): Stage[] {
  const cells = inPairs(cellsOfSink(y));
  const [park, bins] = [parkingIn(cells), isPacked ? paired(x) : x];
  const z = park();
  const half = { n: n / 2, inverse: true, by: Scalar.ONE };
  return [
    ...sweep("ends", [], (g) => {
      const [first = 0, packed = 0] = bins(g, ORIGIN);
      const last = isPacked ? packed : bins(g, ORIGIN.plus(n / 2))[0]!;
      z.set(g, ORIGIN, scaledBy(by)(g, [g.add(first, last), g.sub(first, last)], ORIGIN));
    }),
    ...untangle(
      n,
      reading(untangling(n), conjugate),
      reading(bins, scaledBy(by.mul(Scalar.TWO))),
      z.set,
    ),
    ...dftInPlace(planner, half, z.get, park, signalIn(cells).set),
  ];
}

function paired(x: Source): Source {
  return (g, j) => [...x(g, j.times(2)), ...x(g, j.times(2).plus(1))];
}

function untangling(n: number): Source {
  const [table, length] = [{ rule: "untangling", n } as const, 2 * (n >> 2)];
  return view({ name: `untangling${n}Pairs`, length, table, pairs: true }, 2, 1, length / 2).get;
}
