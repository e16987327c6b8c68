import { add, mul, type C } from "./complex.ts";

export interface Ring<T> {
  zero: T;
  add(a: T, b: T): T;
  mul(a: T, b: T): T;
}

export const NUMBERS: Ring<number> = { zero: 0, add: (a, b) => a + b, mul: (a, b) => a * b };
export const BIGINTS: Ring<bigint> = { zero: 0n, add: (a, b) => a + b, mul: (a, b) => a * b };
export const COMPLEX: Ring<C> = { zero: [0, 0], add, mul };

export function convolve<T>(ring: Ring<T>, x: T[], h: T[]): T[] {
  const y = new Array<T>(x.length + h.length - 1).fill(ring.zero);
  x.forEach((a, j) => h.forEach((b, i) => (y[j + i] = ring.add(y[j + i], ring.mul(a, b)))));
  return y;
}

/** The product modulo zⁿ − α. */
export function wrap<T>(ring: Ring<T>, x: T[], h: T[], alpha: T): T[] {
  const y = convolve(ring, x, h);
  return x.map((_, k) => ring.add(y[k], ring.mul(alpha, y[x.length + k] ?? ring.zero)));
}

/** The part of the full product that a mode keeps, centred as SciPy centres it. */
export function keep<T>(full: T[], n: number, mode: string): T[] {
  const m = full.length - n + 1;
  const length = { full: full.length, same: n, low: n, valid: Math.abs(n - m) + 1 }[mode]!;
  const start = mode === "low" ? 0 : Math.floor((full.length - length) / 2);
  return full.slice(start, start + length);
}

/** Which of n values stands at j, by stepping back inside; undefined for a zero. */
function inside(j: number, n: number, boundary: string): number | undefined {
  if (j >= 0 && j < n) return j;
  if (boundary === "fill") return undefined;
  if (boundary === "wrap") return inside(j < 0 ? j + n : j - n, n, boundary);
  if (boundary === "nearest" || n === 1) return j < 0 ? 0 : n - 1;
  if (boundary === "mirror") return inside(j < 0 ? -j : 2 * n - 2 - j, n, boundary);
  return inside(j < 0 ? -1 - j : 2 * n - 1 - j, n, boundary);
}

/** The full convolution of two grids, by its definition. */
export function convolveGrids<T>(ring: Ring<T>, x: T[][], h: T[][], boundary: string): T[][] {
  const [rows, columns] = [x.length, x[0].length];
  const at = (r: number, c: number): T => {
    let sum = ring.zero;
    h.forEach((taps, i) =>
      taps.forEach((tap, j) => {
        const [row, column] = [inside(r - i, rows, boundary), inside(c - j, columns, boundary)];
        if (row !== undefined && column !== undefined)
          sum = ring.add(sum, ring.mul(x[row][column], tap));
      }),
    );
    return sum;
  };
  return Array.from({ length: rows + h.length - 1 }, (_, r) =>
    Array.from({ length: columns + h[0].length - 1 }, (_, c) => at(r, c)),
  );
}
