import { Scalar } from "../../algebra/scalar.ts";
import type { Planner } from "../../model/loops.ts";
import { ORIGIN, type Index } from "../../program/affine.ts";
import {
  add,
  conjugate,
  multiply,
  planes,
  reading,
  scaledBy,
  subtract,
  writing,
  type Sink,
  type Source,
} from "../../program/signals.ts";
import { sweep, type Codelet, type Stage } from "../../program/stages.ts";
import { dftByLoops, inverseDftByLoops } from "./dft-loops.ts";
import { oddWays, type OddWay } from "./odd-real-loops.ts";

export const HALF: Scalar = Scalar.of(1, 2);

export function binsOf(n: number): number {
  return (n >> 1) + 1;
}

/**
 * The first ⌊n/2⌋ + 1 bins of real data. An even length runs as half as many complex points.
 * In both directions, the bins that are real come at constant positions.
 */
export function realDftByLoops(planner: Planner, n: number, x: Source, y: Sink): Stage[] {
  if (n % 2 === 1) return oddWay(planner, n).forward(planner, x, y);
  const h = n / 2;
  const z = planes(`pairs${n}`, h, 2);
  return [
    ...dftByLoops(planner, h, (g, j) => [...x(g, j.times(2)), ...x(g, j.times(2).plus(1))], z.set),
    ...sweep("ends", [], (g) => {
      const [even = 0, odd = 0] = z.get(g, ORIGIN);
      y(g, ORIGIN, [g.add(even, odd), 0]);
      y(g, ORIGIN.plus(h), [g.sub(even, odd), 0]);
    }),
    ...untangle(n, untangling(n), z.get, y),
  ];
}

/** The unscaled inverse, times `by`. For an even length, a factor of 1/2 is the one that is free. */
export function inverseRealDftByLoops(
  planner: Planner,
  n: number,
  by: Scalar,
  x: Source,
  y: Sink,
): Stage[] {
  if (n % 2 === 1) return oddWay(planner, n).inverse(planner, by, x, y);
  const h = n / 2;
  const z = planes(`pairs${n}`, h, 2);
  const unpair: Sink = (g, j, pair) =>
    pair.forEach((value, odd) => y(g, j.times(2).plus(odd), [value]));
  return [
    ...sweep("ends", [], (g) => {
      const [first, last] = [x(g, ORIGIN)[0]!, x(g, ORIGIN.plus(h))[0]!];
      z.set(g, ORIGIN, [g.scale(HALF, g.add(first, last)), g.scale(HALF, g.sub(first, last))]);
    }),
    ...untangle(n, reading(untangling(n), conjugate), x, z.set),
    ...inverseDftByLoops(planner, h, z.get, writing(unpair, scaledBy(by.div(HALF)))),
  ];
}

function oddWay(planner: Planner, n: number): OddWay {
  const [from, to] = [planes("from", n, 1), planes("to", n, 2)];
  const ways = oddWays(n, { forward: realDftByLoops, inverse: inverseRealDftByLoops });
  return planner.fastest(`RDFT(${n})`, ways, (way, draft) => way.forward(draft, from.get, to.set));
}

function untangling(n: number): Source {
  return planes(`untangling${n}`, n >> 2, 2, { table: { rule: "untangling", n } }).get;
}

/** With a = x[k] and b = x[n/2 − k]*: y[k] = b + t (a − b) and y[n/2 − k]* = a − t (a − b). */
export function untangle(n: number, table: Source, x: Source, y: Sink): Stage[] {
  return sweep("untangle", [n >> 2], (g: Codelet, i: Index) => {
    const [k, mirror] = [i.plus(1), i.before(n / 2 - 1)];
    const [a, b] = [x(g, k), conjugate(g, x(g, mirror))];
    const turned = multiply(g, subtract(g, a, b), table(g, i));
    y(g, k, add(g, b, turned));
    y(g, mirror, conjugate(g, subtract(g, a, turned)));
  });
}
