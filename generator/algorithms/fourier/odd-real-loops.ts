import { isPrime } from "../../algebra/integers.ts";
import { Scalar } from "../../algebra/scalar.ts";
import { chunk, times } from "../../arrays.ts";
import type { Graph } from "../../graph/graph.ts";
import type { Planner } from "../../model/loops.ts";
import { ORIGIN, type Index } from "../../program/affine.ts";
import {
  computed,
  conjugate,
  copy,
  multipliedBy,
  multiply,
  planes,
  reading,
  roots,
  scaledBy,
  slice,
  writing,
  type Sink,
  type Source,
} from "../../program/signals.ts";
import { sweep, type Codelet, type Stage } from "../../program/stages.ts";
import { withWeights } from "../compose.ts";
import { byCodelet, many } from "../many.ts";
import { radicesIn } from "../radices.ts";
import { dftByLoops, inverseDftByLoops } from "./dft-loops.ts";
import { halfSpectrum } from "./half-spectrum.ts";
import { alongOrbit, orbitOf } from "./rader-loops.ts";
import { twiddleGrid } from "./two-factor-loops.ts";

/** A way to transform real data of one length, and to undo that times `by`. */
export interface OddWay {
  forward(planner: Planner, x: Source, y: Sink): Stage[];
  inverse(planner: Planner, by: Scalar, x: Source, y: Sink): Stage[];
}

/** The same for any length, which these ways call on shorter ones. */
interface AnyLength {
  forward(planner: Planner, n: number, x: Source, y: Sink): Stage[];
  inverse(planner: Planner, n: number, by: Scalar, x: Source, y: Sink): Stage[];
}

/** The ways for an odd length, whose samples cannot go two to a complex point. */
export function oddWays(n: number, real: AnyLength): OddWay[] {
  const radices = radicesIn(n).slice(0, 2);
  if (n === 1 || radices[0] === n) return [whole(n)];
  if (radices.length > 0) return radices.map((r) => byRows(n, r, real));
  return [asComplex(n), ...(isPrime(n) ? [byRader(n, real)] : [])];
}

/** Each bin but the first stands for its conjugate too. */
function codelet(planner: Planner, n: number, by?: Scalar): Graph {
  const weights = by && {
    transposed: true,
    before: (slot: number) => (slot < 2 ? by : by.mul(Scalar.TWO)),
  };
  return planner.codelet(withWeights(halfSpectrum(n), weights ?? {}), { period: n });
}

function whole(n: number): OddWay {
  return {
    forward: (planner, x, y) => byCodelet(`real${n}`, codelet(planner, n), [1, 2], n)(x, y),
    inverse: (planner, by, x, y) => byCodelet(`real${n}`, codelet(planner, n, by), [2, 1], n)(x, y),
  };
}

/**
 * n = r·m. Real butterflies down the columns leave one real row and (r − 1)/2 complex ones, and
 * row k gives bins k, k + r, …: those past the middle as the conjugates of their mirror images.
 */
function byRows(n: number, r: number, real: AnyLength): OddWay {
  const [m, rows] = [n / r, (r - 1) / 2];
  const [first, grid] = [planes(`realRow${n}`, m, 1), planes(`complexRows${n}`, rows * m, 2)];
  const twiddles = twiddleGrid(rows, m, n, 1);
  const eachRow = (planner: Planner, transform: typeof dftByLoops): Stage[] =>
    many(planner, `rows of ${m} in place`, rows, (inner, k) =>
      transform(inner, m, slice(grid.get, k.times(m)), slice(grid.set, k.times(m))),
    );
  /** Visits the two halves of each row, with each slot's bin and whether that is a mirror image. */
  const eachBin = (
    name: string,
    visit: (g: Codelet, at: Index, bin: Index, isMirrored: boolean) => void,
  ): Stage[] => [
    ...sweep(name, [(m + 1) / 2], (g, l) =>
      times(rows, (k) => visit(g, l.plus(k * m), l.times(r).plus(k + 1), false)),
    ),
    ...sweep(name, [(m - 1) / 2], (g, l) =>
      times(rows, (k) => visit(g, l.before(k * m + m - 1), l.times(r).plus(r - k - 1), true)),
    ),
  ];
  return {
    forward: (planner, x, y) => [
      ...sweep(`real${r}`, [m], (g, c) => {
        const [dc, ...bins] = chunk(
          g.inline(
            codelet(planner, r),
            times(r, (j) => x(g, c.plus(j * m))[0]!),
          ),
          2,
        );
        first.set(g, c, dc!);
        bins.forEach((z, k) =>
          grid.set(g, c.plus(k * m), multiply(g, z, twiddles(g, c.plus(k * m)))),
        );
      }).map((stage) => ({ ...stage, period: r })),
      ...real.forward(planner, m, first.get, slice(y, 0, r)),
      ...eachRow(planner, dftByLoops),
      ...eachBin("place", (g, at, bin, isMirrored) =>
        y(g, bin, isMirrored ? conjugate(g, grid.get(g, at)) : grid.get(g, at)),
      ),
    ],
    inverse: (planner, by, x, y) => [
      ...eachBin("collect", (g, at, bin, isMirrored) =>
        grid.set(g, at, isMirrored ? conjugate(g, x(g, bin)) : x(g, bin)),
      ),
      ...eachRow(planner, inverseDftByLoops),
      ...real.inverse(planner, m, Scalar.ONE, slice(x, 0, r), first.set),
      ...sweep(`real${r}`, [m], (g, c) => {
        const bins = times(rows, (k) =>
          multiply(g, grid.get(g, c.plus(k * m)), conjugate(g, twiddles(g, c.plus(k * m)))),
        );
        const samples = g.inline(codelet(planner, r, by), [...first.get(g, c), 0, ...bins.flat()]);
        samples.forEach((value, j) => y(g, c.plus(j * m), [value]));
      }).map((stage) => ({ ...stage, period: r })),
    ],
  };
}

/** The complex transform, of which half is kept. */
function asComplex(n: number): OddWay {
  const all = planes(`allBins${n}`, n, 2);
  return {
    forward: (planner, x, y) => [
      ...dftByLoops(planner, n, x, all.set),
      ...copy("ends", 1, (g, i) => [all.get(g, i)[0]!, 0], y),
      ...copy("keep", n >> 1, slice(all.get, 1), slice(y, 1)),
    ],
    inverse: (planner, by, x, y) => [
      ...copy("ends", 1, (g, i) => [x(g, i)[0]!], all.set),
      ...sweep("mirror", [n >> 1], (g, i) => {
        const bin = x(g, i.plus(1));
        all.set(g, i.plus(1), bin);
        all.set(g, i.before(n - 1), conjugate(g, bin));
      }),
      ...inverseDftByLoops(
        planner,
        n,
        all.get,
        writing(y, (g, [re]) => [g.scale(by, re!)]),
      ),
    ],
  };
}

/** By the Hartley transform, which Rader's ordering turns into a correlation of real data. */
function byRader(n: number, real: AnyLength): OddWay {
  const [count, half] = [(n + 1) / 2, Scalar.of(1, 2)];
  const [line, bins, first] = [
    planes(`hartley${n}`, n, 1),
    planes(`hartleyBins${n}`, count, 2),
    planes(`hartleyFirst${n}`, 1, 1),
  ];
  const hartley = (planner: Planner, x: Source, y: Sink): Stage[] => {
    const [at, w] = [orbitOf(n), roots(`roots${n}`, n, n, [0, 1, 0])];
    const spectrum = computed(`hartleySpectrum${n}`, count, 2, (to) => [
      ...copy("order", n - 1, (g, k) => [g.sub(...(w(g, at(k)) as [number, number]))], line.set),
      ...real.forward(planner, n - 1, line.get, writing(to, scaledBy(Scalar.of(2, n - 1)))),
    ]);
    return alongOrbit(planner, n, 1, x, y, (from, to) => [
      ...real.forward(planner, n - 1, from, bins.set),
      ...sweep("ends", [], (g) => {
        first.set(g, ORIGIN, x(g, ORIGIN));
        y(g, ORIGIN, [g.add(x(g, ORIGIN)[0]!, bins.get(g, ORIGIN)[0]!)]);
      }),
      ...real.inverse(
        planner,
        n - 1,
        half,
        reading(reading(bins.get, conjugate), multipliedBy(spectrum)),
        writing(to, (g, [value]) => [g.add(value!, first.get(g, ORIGIN)[0]!)]),
      ),
    ]);
  };
  return {
    forward: (planner, x, y) => [
      ...hartley(planner, x, line.set),
      ...copy("ends", 1, (g, i) => [...line.get(g, i), 0], y),
      ...sweep("fold", [n >> 1], (g, i) => {
        const [a, b] = [line.get(g, i.plus(1))[0]!, line.get(g, i.before(n - 1))[0]!];
        y(g, i.plus(1), [g.scale(half, g.add(a, b)), g.scale(half, g.sub(b, a))]);
      }),
    ],
    inverse: (planner, by, x, y) => [
      ...copy("ends", 1, x, line.set),
      ...sweep("unfold", [n >> 1], (g, i) => {
        const [re = 0, im = 0] = x(g, i.plus(1));
        line.set(g, i.plus(1), [g.sub(re, im)]);
        line.set(g, i.before(n - 1), [g.add(re, im)]);
      }),
      ...hartley(planner, line.get, writing(y, scaledBy(by))),
    ],
  };
}
