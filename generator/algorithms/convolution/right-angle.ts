import { product } from "../../algebra/integers.ts";
import { Scalar } from "../../algebra/scalar.ts";
import { times } from "../../arrays.ts";
import type { Planner } from "../../model/loops.ts";
import { ORIGIN, type Index } from "../../program/affine.ts";
import {
  conjugate,
  multipliedBy,
  multiply,
  planes,
  reading,
  scaledBy,
  slice,
  sliceOf,
  swap,
  workArray,
  writing,
  type Element,
  type Signal,
  type Sink,
  type Source,
} from "../../program/signals.ts";
import { repeat, sweep, type Codelet, type Stage } from "../../program/stages.ts";
import { dftByLoops, inverseDftByLoops } from "../fourier/dft-loops.ts";
import { fastSize } from "../fourier/factoring.ts";
import { butterfly } from "../fourier/mixed-radix.ts";
import type { Convolver, Window } from "./convolvers.ts";

// Convolution modulo z^N + i, for lengths that overflow the caches (Crandall's right angle). Real
// data goes two to a point, as x[j] − i·x[j + N]. Passes in place split the modulus into factors
// z^C − c, depth first; each remainder is then a short cyclic convolution, once it is twisted by
// the powers of a root of c. Nothing is reordered, so memory is only ever read in long runs.

/** About how many points each remainder has. */
const ROW = 1024;

/** The complex points that keep the window clear of what wraps. */
function pointsFor(parts: number, { n, m, from, count }: Window): number {
  return Math.ceil((Math.max(n, m, from + count, n + m - 1 - from) * parts) / 2);
}

/** Whether there are enough points to split into remainders. */
export function fitsRightAngle(parts: number, window: Window): boolean {
  return pointsFor(parts, window) >= 2 * ROW;
}

/** `parts` is 2 for complex data. */
export function rightAngle(planner: Planner, parts: number, window: Window): Convolver {
  const [{ n, m, from, count }, { machine }] = [window, planner];
  const needed = pointsFor(parts, window);
  const bits = Math.floor(Math.log2(needed / ROW));
  const each = machine.literal ? 2 : 3;
  const radices = times(Math.ceil(bits / each), (pass) => 2 ** Math.min(each, bits - each * pass));
  const width = fastSize(Math.ceil(needed / 2 ** bits), machine);
  const size = width * 2 ** bits;
  const work = workArray(machine, `remainders${size}`, size, 2);
  const bins = planes(`bins${width}`, width, 2);

  /** The powers of a `radix`th root of c, for factor k of `done`. */
  const powers = (done: number, radix: number, k: Index): Source => {
    const table = {
      rule: "twists",
      rows: done,
      columns: radix,
      period: 4 * done * radix,
      step: 4,
      first: 1,
    } as const;
    return slice(planes(`twists${done}x${radix}`, done * radix, 2, { table }).get, k.times(radix));
  };
  const turned = (g: Codelet, z: readonly Element[], w: Source): Element[] =>
    z.map((value, s) => (s === 0 ? value : multiply(g, value, w(g, ORIGIN.plus(s)))));
  const split = (g: Codelet, z: readonly Element[], w: Source): Element[] =>
    butterfly(planner, g, turned(g, z, w));
  const join = (g: Codelet, z: readonly Element[], w: Source): Element[] => {
    const swapped = (values: readonly Element[]): Element[] =>
      values.map((value) => swap(g, value, ORIGIN));
    return swapped(turned(g, butterfly(planner, g, swapped(z)), w));
  };

  /** Splits a block down to its rows, runs `onRow` on each, and joins them again if it `returns`. */
  const descend = (
    level: number,
    start: Index,
    k: Index,
    returns: boolean,
    onRow: OnRow,
  ): Stage[] => {
    const [radix, done] = [radices[level], product(radices.slice(0, level))];
    const block = sliceOf(work, start);
    if (radix === undefined) return onRow(block, start, powers(done, width, k));
    const span = size / done / radix;
    const pass = (name: string, change: typeof split): Stage[] =>
      sweep(name + radix, [span], (g, j) => {
        const z = times(radix, (s) => block.get(g, j.plus(s * span)));
        change(g, z, powers(done, radix, k)).forEach((value, s) =>
          block.set(g, j.plus(s * span), value),
        );
      }).map((stage) => ({ ...stage, period: radix }));
    const inner = repeat(radix, (t) =>
      descend(level + 1, start.plus(t.times(span)), k.plus(t.times(done)), returns, onRow),
    );
    // The outermost passes are `load` and `unload`.
    return level === 0
      ? inner
      : [...pass("split", split), ...inner, ...(returns ? pass("join", join) : [])];
  };

  const [radix, span] = [radices[0]!, size / radices[0]!];
  const outermost = powers(1, radix, ORIGIN);
  /** A sweep for each stretch of columns in which the same rows lie between two edges. */
  const between = (
    name: string,
    low: number,
    high: number,
    body: (g: Codelet, j: Index, isInside: (at: number) => boolean) => void,
  ): Stage[] => {
    const edges = [...new Set([0, low % span, high % span, span])].sort((a, b) => a - b);
    return edges.slice(1).flatMap((end, i) => {
      const first = edges[i]!;
      const isInside = (at: number): boolean => low <= first + at && first + at < high;
      return sweep(name, [end - first], (g, j) => body(g, j.plus(first), isInside)).map(
        (stage) => ({ ...stage, period: radix }),
      );
    });
  };
  const load = (x: Source, length: number): Stage[] =>
    between("load", 0, length, (g, j, isInside) => {
      const sample = (at: number): Element => (isInside(at) ? x(g, j.plus(at)) : [0, 0]);
      const z = times(radix, (s) =>
        parts === 2 ? sample(s * span) : [sample(s * span)[0]!, g.neg(sample(s * span + size)[0]!)],
      );
      split(g, z, outermost).forEach((value, s) => work.set(g, j.plus(s * span), value));
    });
  const unload = (y: Sink): Stage[] =>
    between("unload", from, from + count, (g, j, isInside) => {
      const put = (at: number, value: Element): void =>
        void (isInside(at) && y(g, j.plus(at - from), value));
      join(
        g,
        times(radix, (s) => work.get(g, j.plus(s * span))),
        outermost,
      ).forEach((value, s) => {
        put(s * span, value.slice(0, parts));
        if (parts === 1) put(s * span + size, [g.neg(value[1]!)]);
      });
    });

  const unscale = scaledBy(Scalar.of(1, size));
  return {
    formula: `modulo z^${size} + i, by transforms of ${width} points`,
    spreads: true,
    size,
    parts: 2,
    prepare: (h, u) => [
      ...load(h, m),
      ...descend(0, ORIGIN, ORIGIN, false, (row, start, twist) =>
        dftByLoops(
          planner,
          width,
          reading(row.get, multipliedBy(twist)),
          writing(slice(u, start), unscale),
        ),
      ),
    ],
    apply: (x, u, y) => [
      ...load(x, n),
      ...descend(0, ORIGIN, ORIGIN, true, (row, start, twist) => [
        ...dftByLoops(planner, width, reading(row.get, multipliedBy(twist)), bins.set),
        ...inverseDftByLoops(
          planner,
          width,
          reading(bins.get, multipliedBy(u ? slice(u, start) : reading(bins.get, unscale))),
          writing(row.set, multipliedBy(reading(twist, conjugate))),
        ),
      ]),
      ...unload(y),
    ],
  };
}

/** The work on one remainder, given where it starts and the powers that make it cyclic. */
type OnRow = (row: Signal, start: Index, twist: Source) => Stage[];
