import type { Complex } from "../../algebra/complex.ts";
import { turn } from "../../algebra/elementary.ts";
import { primeFactors } from "../../algebra/integers.ts";
import { range, times } from "../../arrays.ts";
import { Index } from "../../program/affine.ts";
import {
  add,
  interleaved,
  multiply,
  subtract,
  type Element,
  type Transform,
} from "../../program/signals.ts";
import { sweep, type Codelet, type Stage } from "../../program/stages.ts";

/** Complex values at constant positions. */
interface Line {
  get(g: Codelet, at: number): Element;
  set(g: Codelet, at: number, z: Element): void;
}

/**
 * Stockham's self-sorting DFT, a pass for each prime, in layers so thin that they can run in
 * registers. After some passes, bin k of the jth short transform is at k·left + j.
 *
 * Once `left` is below `width`, the points in a vector, each vector holds several bins. If those are
 * `left` apart, every later pass exchanges lanes in place, which takes only the plainest shuffles.
 * That needs at least `width` vectors.
 */
export function stockham(n: number, sign: 1 | -1, width = 1): Transform {
  return (x, y) => {
    let count = 0;
    const fresh = (): Line => {
      const { get, set } = interleaved({ name: `layer${count++}`, length: 2 * n }, 2);
      return { get: (g, at) => get(g, Index.of(at)), set: (g, at, z) => set(g, Index.of(at), z) };
    };
    let [line, done] = [fresh(), 1];
    let position = (k: number, j: number): number => k * n + j;
    const stages = layer("load", n, (g, j) => line.set(g, j, x(g, Index.of(j))));

    for (const p of primeFactors(n).reverse()) {
      const [from, to, before, left] = [line, fresh(), position, n / done / p];
      const isSpread = p === 2 && left < width && n % width ** 2 === 0;
      const after = (k: number, j: number): number => {
        const low = isSpread ? k % width : 0;
        return (k - low + Math.floor(low / left)) * left + (low % left) * width + j;
      };
      const at = (i: number): [k: number, j: number] => [Math.floor(i / left), i % left];
      const pass: Pass = {
        count: n / p,
        read(g, i, t) {
          const [k, j] = at(i);
          const { re, im } = turn(sign * t * k, p * done);
          return multiply(g, from.get(g, before(k, j + t * left)), [re, im]);
        },
        write: (g, i, u, z) => to.set(g, after(at(i)[0] + u * done, at(i)[1]), z),
      };
      stages.push(...(p === 2 ? radix2(pass) : oddRadix(p, sign, pass, fresh)));
      [line, position, done] = [to, after, done * p];
    }
    return [...stages, ...layer("store", n, (g, k) => y(g, Index.of(k), line.get(g, k)))];
  };
}

/** `count` butterflies: point t of the ith, with its twiddle factor, and where its bin u goes. */
interface Pass {
  readonly count: number;
  read(g: Codelet, i: number, t: number): Element;
  write(g: Codelet, i: number, u: number, z: Element): void;
}

function layer(name: string, count: number, body: (g: Codelet, i: number) => void): Stage[] {
  return sweep(name, [], (g) => times(count, (i) => body(g, i)));
}

function radix2({ count, read, write }: Pass): Stage[] {
  return layer("radix2", count, (g, i) => {
    const [a, b] = [read(g, i, 0), read(g, i, 1)];
    write(g, i, 0, add(g, a, b));
    write(g, i, 1, subtract(g, a, b));
  });
}

/** Sums of mirrored points meet the cosines, and their differences meet the sines. */
function oddRadix(
  p: number,
  sign: number,
  { count, read, write }: Pass,
  fresh: () => Line,
): Stage[] {
  const [points, sums, differences, evens, odds] = times(5, fresh) as [
    Line,
    Line,
    Line,
    Line,
    Line,
  ];
  const half = range(1, (p + 1) / 2);
  const at = (i: number, t: number): number => (t - 1) * count + i;
  const each = (name: string, body: (g: Codelet, i: number, t: number) => void): Stage[] =>
    layer(name, count, (g, i) => half.forEach((t) => body(g, i, t)));
  const total = (g: Codelet, terms: Element[]): Element => terms.reduce((a, b) => add(g, a, b));
  return [
    ...layer("first", count, (g, i) => points.set(g, i, read(g, i, 0))),
    ...layer("twiddle", count, (g, i) =>
      range(1, p).forEach((t) => points.set(g, at(i, t + 1), read(g, i, t))),
    ),
    ...each("fold", (g, i, t) => {
      const [a, b] = [points.get(g, at(i, t + 1)), points.get(g, at(i, p - t + 1))];
      sums.set(g, at(i, t), add(g, a, b));
      differences.set(g, at(i, t), subtract(g, a, b));
    }),
    ...each("waves", (g, i, u) => {
      const root = (t: number): Complex => turn(sign * t * u, p);
      const cosines = half.map((t) => multiply(g, sums.get(g, at(i, t)), [root(t).re]));
      const sines = half.map((t) => multiply(g, differences.get(g, at(i, t)), [root(t).im]));
      evens.set(g, at(i, u), total(g, [points.get(g, i), ...cosines]));
      odds.set(g, at(i, u), total(g, sines));
    }),
    ...layer("total", count, (g, i) =>
      write(g, i, 0, total(g, [points.get(g, i), ...half.map((t) => sums.get(g, at(i, t)))])),
    ),
    ...[add, subtract].flatMap((join, side) =>
      each("unfold", (g, i, u) => {
        const [re = 0, im = 0] = odds.get(g, at(i, u));
        write(g, i, side ? p - u : u, join(g, evens.get(g, at(i, u)), [g.neg(im), re]));
      }),
    ),
  ];
}
