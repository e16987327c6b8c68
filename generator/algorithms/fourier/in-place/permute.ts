import { product } from "../../../algebra/integers.ts";
import { range, times } from "../../../arrays.ts";
import type { Planner } from "../../../model/loops.ts";
import { lookup, ORIGIN, type Index } from "../../../program/affine.ts";
import { positionTable } from "../../../program/buffers.ts";
import type { Signal, Source } from "../../../program/signals.ts";
import { sweep, type Codelet, type Stage } from "../../../program/stages.ts";
import { cellsOfSource } from "../../cells.ts";

// Reordering with no second array. It is all done by swaps, which work whether or not x is y.

/** The number whose digits in these bases, lowest first, are those of i in reverse. */
export function reversed(i: number, bases: readonly number[]): number {
  let [rest, result] = [i, 0];
  for (const base of bases)
    [rest, result] = [Math.floor(rest / base), result * base + (rest % base)];
  return result;
}

/** Two lists of swaps that, one after the other, put x[from[i]] at i. Each cycle is two reflections. */
function swapsFor(from: readonly number[]): [first: number[], second: number[]] {
  const [first, second, seen] = [[] as number[], [] as number[], new Set<number>()];
  for (const start of from.keys()) {
    const cycle: number[] = [];
    for (let i = start; !seen.has(i); i = from[i]!) {
      seen.add(i);
      cycle.push(i);
    }
    cycle.forEach((i, step) => {
      const [once, twice] = [cycle.at((1 - step) % cycle.length)!, cycle.at(-step)!];
      // The first list also has what stays put, since y may be another array.
      if (i <= once) first.push(i, once);
      if (i < twice) second.push(i, twice);
    });
  }
  return [first, second];
}

/** Runs `body` on each two positions of a list, and on each value of any further counters. */
function forEachSwap(
  name: string,
  list: readonly number[],
  counts: readonly number[],
  body: (g: Codelet, i: Index, j: Index, ...counters: Index[]) => void,
): Stage[] {
  const table = positionTable(name, list);
  return sweep("swap", [list.length / 2, ...counts], (g, pair, ...counters) =>
    body(g, lookup(table, pair.times(2)), lookup(table, pair.times(2).plus(1)), ...counters),
  );
}

function swap(g: Codelet, x: Source, y: Signal, i: Index, j: Index): void {
  const [a, b] = [x(g, i), x(g, j)];
  y.set(g, i, b);
  y.set(g, j, a);
}

/** y[i] = x[from[i]]. `name` must tell this order from every other. */
export function permute(name: string, from: readonly number[], x: Source, y: Signal): Stage[] {
  const [first, second] = swapsFor(from);
  return [
    ...forEachSwap(name, first, [], (g, i, j) => swap(g, x, y, i, j)),
    ...forEachSwap(`${name}Again`, second, [], (g, i, j) => swap(g, y.get, y, i, j)),
  ];
}

/**
 * y[i] = x[i with its digits reversed]. Where the first few bases mirror the last few, their digits
 * span a square tile, which moves as a whole. Only the digits between them then need a table.
 */
export function reverseDigits(
  planner: Planner,
  bases: readonly number[],
  x: Source,
  y: Signal,
): Stage[] {
  const inTiles = (outer: number): Stage[] => {
    const [edge, middle] = [bases.slice(0, outer), bases.slice(outer, bases.length - outer)];
    const [side, name] = [product(edge), `order${middle.join("")}By${product(edge)}`];
    const pitch = product(bases) / side;
    const [first, second] = swapsFor(times(product(middle), (i) => reversed(i, middle))).map(
      (list) => list.map((tile) => tile * side),
    );
    const cells = times(side * side, (cell) => [cell % side, Math.floor(cell / side)] as const);
    return [
      ...forEachSwap(name, first!, [], (g, i, j) => {
        for (const [column, row] of cells) {
          const twin = reversed(row, edge.toReversed()) + pitch * reversed(column, edge);
          swap(g, x, y, i.plus(column + pitch * row), j.plus(twin));
        }
      }),
      ...forEachSwap(`${name}Again`, second!, [side], (g, i, j, row) => {
        for (const at of times(side, (column) => row.times(pitch).plus(column)))
          swap(g, y.get, y, i.plus(at), j.plus(at));
      }),
    ];
  };
  const { longestFunction, lengths } = planner.machine;
  const mirrors = (outer: number): boolean =>
    bases.slice(0, outer).every((base, i) => base === bases.at(-1 - i));
  // Each value is loaded and stored, and multiplied by whatever else its source loads.
  const length = 2 * cellsOfSource(x)(ORIGIN).length * lengths.access;
  const fits = (outer: number): boolean =>
    2 * product(bases.slice(0, outer)) ** 2 * length <= longestFunction;
  // A larger tile is always faster, and has the shorter table.
  const outer = range(0, (bases.length >> 1) + 1).findLast((each) => mirrors(each) && fits(each));
  return inTiles(outer ?? 0);
}
