import { product } from "../../algebra/integers.ts";
import { chunk, range, times } from "../../arrays.ts";
import type { Planner } from "../../model/loops.ts";
import { fromDigits, Index } from "../../program/affine.ts";
import type { Buffer } from "../../program/buffers.ts";
import type { Machine } from "../../program/machine.ts";
import { ELEMENT_BYTES } from "../../program/ports.ts";
import {
  multiply,
  view,
  type Element,
  type Signal,
  type Sink,
  type Source,
} from "../../program/signals.ts";
import { repeat, sweep, type Codelet, type Stage, type Sweep } from "../../program/stages.ts";
import { withWeights } from "../compose.ts";
import { valuesInLine } from "../many.ts";
import { anyDft } from "./problems.ts";

/** The DFT of a few values, inside a codelet. */
export type Butterfly = (g: Codelet, z: readonly Element[]) => Element[];

/** The best butterfly that the search finds. */
export function butterfly(planner: Planner, g: Codelet, z: readonly Element[]): Element[] {
  const slots = z.flatMap(([re, im = 0]) => [re!, im]);
  if (z.length === 1) return [slots];
  const graph = planner.codelet(withWeights(anyDft(z.length), {}), { period: z.length });
  return chunk(g.inline(graph, slots), 2);
}

/**
 * Cooley-Tukey by decimation in time, a pass for each radix, in one work array. Each pass leaves
 * independent blocks. Until they fit the cache, each is finished before the next.
 */
export function mixedRadix(
  planner: Planner,
  radices: readonly number[],
  x: Source,
  y: Sink,
): Stage[] {
  const { machine } = planner;
  const [n, columns, later] = [product(radices), radices[0] ?? 1, radices.slice(1)];
  const { first, twiddled } = passesOf(machine, (g, z) => butterfly(planner, g, z), radices, x, y);

  const pointBytes = 2 * (ELEMENT_BYTES[machine.element] ?? 8);
  const rowBytes = pointBytes * (runsAlongRows(machine) ? columns : 1);
  const blockBytes = n * pointBytes > machine.depthFirstBytes ? Infinity : machine.cacheBytes;
  const last = later.length - 1;
  const middle = (pass: number, fixed: readonly Index[], only?: Index): Stage[] => {
    if (pass >= last - 1 || product(later.slice(pass)) * rowBytes <= blockBytes)
      return range(pass, last).flatMap((each) => twiddled(each, fixed, only));
    return [
      ...twiddled(pass, fixed, only),
      ...repeat(later[pass]!, (digit) => middle(pass + 1, [...fixed, digit], only)),
    ];
  };
  const byColumns = !runsAlongRows(machine) && n * rowBytes > blockBytes;
  return [
    ...first(),
    ...(byColumns ? repeat(columns, (column) => middle(0, [], column)) : middle(0, [])),
    ...(last >= 0 ? twiddled(last) : []),
  ];
}

/**
 * SIMD code keeps each row together and runs along it, a column to a lane. Scalar code keeps each
 * column together and runs down it, where the twiddle factors stay the same.
 */
function runsAlongRows({ lanes, vectorises }: Machine): boolean {
  return lanes > 1 || vectorises;
}

export interface Passes {
  first(): Sweep[];
  /** A later pass, counted from 0, over the block that its first digits pick, in one column or in all. */
  twiddled(pass: number, fixed?: readonly Index[], only?: Index): Sweep[];
}

/**
 * The first pass writes each butterfly as a row. Later passes combine whole rows, in place. The
 * last visits the rows in digit-reversed order, and so writes y in natural order.
 */
export function passesOf(
  machine: Machine,
  butterfly: Butterfly,
  radices: readonly number[],
  x: Source,
  y: Sink,
): Passes {
  const [n, columns, later] = [product(radices), radices[0] ?? 1, radices.slice(1)];
  const [rows, byRows] = [n / columns, runsAlongRows(machine)];
  // Without a gap, all columns would fall in one cache set.
  const columnLength = 2 * rows + (byRows ? 0 : valuesInLine(machine));
  const work = { name: `work${columns * columnLength}`, length: columns * columnLength };
  const packed = (buffer: Buffer, i: Index): Signal =>
    view(buffer, 2, 1, columns, i.times(2 * columns));
  const row = (i: Index): Signal =>
    byRows ? packed(work, i) : view(work, 2, columnLength, 1, i.times(2));

  const first = (): Sweep[] =>
    sweep(`radix${columns}`, [rows], (g, j) => {
      const z = times(columns, (t) => x(g, j.plus(t * rows)));
      butterfly(g, z).forEach((value, k) => (rows === 1 ? y : row(j).set)(g, Index.of(k), value));
    }).map((each) => ({ ...each, period: columns }));

  const twiddled = (pass: number, fixed: readonly Index[] = [], only?: Index): Sweep[] => {
    const [radix, digits] = [later[pass]!, later.slice(0, pass)];
    const [done, span] = [columns * product(digits), product(later.slice(pass + 1))];
    const table = {
      name: `twiddles${radix}x${done}by${columns}`,
      table: { rule: "twiddles", radix, done, columns } as const,
      length: 2 * done * (radix - 1),
    };
    const body = (g: Codelet, column: Index, free: readonly Index[], j: Index): void => {
      const k = [...fixed, ...free];
      const natural = fromDigits(k, (d) => product(digits.slice(0, d)));
      const reversed = fromDigits(k, (d) => product(later.slice(d + 1))).plus(j);
      const twiddle = (t: number): Element =>
        packed(table, natural.times(radix - 1).plus(t - 1)).get(g, column);
      const z = times(radix, (t) => {
        const value = row(reversed.plus(t * span)).get(g, column);
        return t === 0 ? value : multiply(g, value, twiddle(t));
      });
      const bin = natural.times(columns).plus(column);
      butterfly(g, z).forEach((value, t) => {
        if (span > 1) row(reversed.plus(t * span)).set(g, column, value);
        else y(g, bin.plus(t * done), value);
      });
    };
    const [name, free] = [`twiddle${radix}`, digits.slice(fixed.length)];
    const sweeps =
      byRows || span === 1
        ? sweep(name, [...free.toReversed(), span, columns], (g, ...i) =>
            body(g, i.at(-1)!, i.slice(0, -2).reverse(), i.at(-2)!),
          )
        : sweep(name, [only ? 1 : columns, ...free, span], (g, ...i) =>
            body(g, only ?? i[0]!, i.slice(1, -1), i.at(-1)!),
          );
    return sweeps.map((each) => ({ ...each, period: radix }));
  };
  return { first, twiddled };
}
