import type { Scalar } from "../../algebra/scalar.ts";
import { chunk, groupBy, range, times } from "../../arrays.ts";
import { isZero, type Builder, type Operand } from "../../graph/builder.ts";
import { derive, Index } from "../../program/affine.ts";
import { add, multiply, type Element, type Source } from "../../program/signals.ts";
import { Codelet } from "../../program/stages.ts";

// A long sum of products runs as passes of a few taps each, which then stay in registers.

/** Tap (i, j) is `taps[i·columns + j]`, and meets the sample `i·pitch + j·step` further on. */
export interface Filter {
  readonly rows: number;
  readonly columns: number;
  readonly pitch: number;
  /** The number of interleaved channels. The default is 1. */
  readonly step?: number;
  readonly taps: Source;
}

export interface Term {
  readonly offset: Index;
  readonly tap: Index;
  readonly negated?: boolean;
}

/** `count` passes that share their code. */
export interface TapGroup {
  readonly count: number;
  terms(turn: Index): Term[];
}

export interface Limits {
  /** The most products in a pass. */
  readonly products: number;
  /** Up to this many passes are written out, with known taps as constants. */
  readonly unrolled: number;
}

/** Known taps lose their zeros, and those that are equal but for their sign share a pass. */
export function passesOf(filter: Filter, limits: Limits): TapGroup[] {
  const { rows, columns } = filter;
  const known = knownIn(filter);
  const packed = known && byValue(filter, known, limits.products);
  if (packed && packed.length <= limits.unrolled) return packed;

  const sign = known && symmetryOf(known);
  const half = sign ? columns >> 1 : 0;
  const last = termAt(filter, rows - 1, columns - 1).offset;
  const mirrored = cover(filter, [0, half], limits).map(({ count, terms }) => ({
    count,
    terms: (turn: Index) =>
      terms(turn).flatMap((term) => [
        term,
        { ...term, offset: term.offset.before(last), negated: sign === -1 },
      ]),
  }));
  const passes = [...mirrored, ...cover(filter, [half, columns - half], limits)];
  if (passes.reduce((all, { count }) => all + count, 0) > limits.unrolled) return passes;
  return passes.flatMap(({ count, terms }) => times(count, (turn) => once(terms(Index.of(turn)))));
}

export function once(terms: Term[]): TapGroup {
  return { count: 1, terms: () => terms };
}

/** Σ x·h. Terms whose taps are equal but for their sign share one multiplication. */
export function dot(g: Builder, terms: readonly (readonly [x: Element, h: Element])[]): Element {
  const signed = terms.map(([x, h]): [Element, Element] =>
    isNegative(h) ? [negative(g, x), negative(g, h)] : [x, h],
  );
  // A chain, each link made before the next product: a tree would run out of registers.
  return [...groupBy(signed, ([, h]) => keyOf(h)).values()].reduce<Element>(
    (total, group) => {
      const [x, h] = group[0]!;
      const sum = x.map((_, part) => g.sum(group.map(([z]) => z[part]!)));
      return add(g, total, multiply(g, sum, h));
    },
    [0],
  );
}

export function negative(g: Builder, z: Element): Element {
  return z.map((part) => g.neg(part));
}

function isNegative(z: Element): boolean {
  const first = z.find((part) => !isZero(part)) ?? 0;
  return typeof first === "number" ? first < 0 : first.isNegative;
}

function keyOf(z: Element): string {
  const name = (part: Operand): string =>
    typeof part === "number" ? `#${part}` : `${part.num}/${part.den}`;
  return z.map(name).join();
}

function termAt(
  { columns, pitch, step = 1 }: Filter,
  row: Index | number,
  column: Index | number,
): Term {
  const [i, j] = [Index.of(row), Index.of(column)];
  return { offset: i.times(pitch).plus(j.times(step)), tap: i.times(columns).plus(j) };
}

/** The taps, if they are constants. */
function knownIn({ rows, columns, taps }: Filter): (readonly Scalar[])[] | undefined {
  const at = (i: number): Element => taps(new Codelet(), Index.of(i));
  if (typeof at(0)[0] === "number") return undefined;
  return times(rows * columns, (i) => at(i) as readonly Scalar[]);
}

/** 1 if the taps read the same backwards, and −1 if they read negated. */
function symmetryOf(taps: readonly (readonly Scalar[])[]): number | undefined {
  return [1, -1].find((sign) =>
    taps.every((tap, i) =>
      tap.every((part, p) => taps.at(-1 - i)![p] === (sign === 1 ? part : part.neg())),
    ),
  );
}

function byValue(filter: Filter, known: readonly Element[], products: number): TapGroup[] {
  const { rows, columns } = filter;
  const g = new Codelet();
  const downColumns = range(0, rows * columns)
    .map((k) => (k % rows) * columns + Math.floor(k / rows))
    .filter((i) => !known[i]!.every(isZero));
  const alike = groupBy(downColumns, (i) =>
    keyOf(isNegative(known[i]!) ? negative(g, known[i]!) : known[i]!),
  );
  const groups = [...alike.values()].flatMap((group) => chunk(group, 2 * products));
  const passes: number[][][] = [[]];
  for (const group of groups) {
    const pass = passes.at(-1)!;
    const fits =
      pass.length < evenly(groups.length, products) &&
      pass.flat().length + group.length <= 3 * products;
    if (fits) pass.push(group);
    else passes.push([group]);
  }
  return passes.map((pass) =>
    once(pass.flat().map((i) => termAt(filter, Math.floor(i / columns), i % columns))),
  );
}

/** Rectangles of taps that cover some columns. They are tall, as outputs in a column share loads. */
function cover(filter: Filter, [from, to]: [number, number], { products }: Limits): TapGroup[] {
  if (from === to) return [];
  const height = evenly(filter.rows, products);
  const width = evenly(to - from, Math.floor(products / height));
  const runs = (
    start: number,
    all: number,
    size: number,
  ): Record<"start" | "size" | "count", number>[] =>
    [
      { start, size, count: Math.floor(all / size) },
      { start: start + all - (all % size), size: all % size, count: 1 },
    ].filter((run) => run.size > 0);
  return runs(0, filter.rows, height).flatMap((down) =>
    runs(from, to - from, width).map((across) => ({
      count: down.count * across.count,
      terms(turn: Index) {
        const row = down.count === 1 ? Index.of(0) : derive("quotient", turn, across.count);
        const column = turn.minus(row.times(across.count));
        return times(down.size * across.size, (t) =>
          termAt(
            filter,
            row.times(down.size).plus(down.start + Math.floor(t / across.size)),
            column.times(across.size).plus(across.start + (t % across.size)),
          ),
        );
      },
    })),
  );
}

/** The size of the fewest equal parts of `all` that have at most `most` each. */
export function evenly(all: number, most: number): number {
  return Math.ceil(all / Math.ceil(all / most));
}
