import { bitLength } from "../../algebra/integers.ts";
import { invert, nextModulusWithRoot } from "../../algebra/modular.ts";
import { ORIGIN } from "../../program/affine.ts";
import {
  copy,
  interleaved,
  planes,
  slice,
  type Signal,
  type Sink,
  type Source,
} from "../../program/signals.ts";
import type { Stage } from "../../program/stages.ts";
import { newVersion } from "../../program/versions.ts";
import { modulo } from "../../program/walk.ts";
import type { Convolver } from "../convolution/convolvers.ts";
import { constant } from "./ntt.ts";
import { residueTable } from "./tables.ts";

/** `count` primes with roots of this order, as small as can be for their product to pass `bound`. */
export function primesPast(bound: bigint, count: number, order: number): bigint[] {
  const primes: bigint[] = [];
  for (let p = 1n << BigInt(Math.ceil(bitLength(bound) / count)); primes.length < count;)
    primes.push((p = nextModulusWithRoot(order, p)));
  return primes;
}

/**
 * A wrapped product modulo any q, from the product of the integers themselves, which is found modulo
 * some primes and put together by Garner's form of the Chinese remainder theorem. `offset` is a
 * multiple of q that keeps those integers from being negative.
 */
export function byPrimes(
  q: bigint,
  length: number,
  offset: bigint,
  inner: readonly (readonly [prime: bigint, Convolver])[],
): Convolver {
  const primes = inner.map(([p]) => p);
  const weights = primes.map((_, i) => primes.slice(0, i).reduce((all, p) => all * p, 1n));
  const size = inner[0]![1].size;
  const scratch = (name: string): Signal =>
    interleaved(newVersion({ name: name + length, length }), 1);
  const reduced = (x: Source, then: (residues: Source) => Stage[]): Stage[] => {
    const residues = scratch("residues");
    return [...modulo(q, copy("reduce", length, x, residues.set)), ...then(residues.get)];
  };
  return {
    formula: `${inner[0]![1].formula}, modulo ${primes.length > 1 ? `${primes.length} primes` : "a prime"} of ${bitLength(primes.at(-1)!)} bits`,
    spreads: true,
    size: primes.length * size,
    parts: 1,
    prepare: (h, u) =>
      reduced(h, (residues) =>
        inner.flatMap(([, each], i) => each.prepare(residues, slice(u, i * size))),
      ),
    apply: (x, u, y) =>
      reduced(x, (residues) => {
        // The integer is Σ weights[i]·digits[i], and each prime gives one more digit.
        const digits = primes.map((_, i) => scratch(`digit${i}Of`));
        const sum =
          (count: number, modulus: bigint): Source =>
          (g, k) => [
            g.dot(
              weights.slice(0, count).map((weight) => constant(weight, modulus)),
              digits.slice(0, count).map(({ get }) => get(g, k)[0]!),
            ),
          ];
        const stages = inner.flatMap(([p, each], i) => {
          const remainders = scratch(`digit${i}Of`);
          const raise = residueTable(`offset${i}Of${length}`, 1, () => offset % p);
          const digit: Source = (g, k) => {
            const whole = g.add(remainders.get(g, k)[0]!, offset > 0n ? g.load(raise, ORIGIN) : 0);
            return [
              g.scale(constant(invert(weights[i]!, p), p), g.sub(whole, sum(i, p)(g, k)[0]!)),
            ];
          };
          const spectrum = u && slice(u, i * size);
          if (i === 0 && offset === 0n) return each.apply(residues, spectrum, digits[0]!.set);
          return [
            ...each.apply(residues, spectrum, remainders.set),
            ...modulo(p, copy("digit", length, digit, digits[i]!.set)),
          ];
        });
        return [...stages, ...modulo(q, copy("combine", length, sum(primes.length, q), y))];
      }),
  };
}

const HALF_WORD = 2n ** 16n;

/** The same convolver modulo p, with each value of its prepared filter as two of 16 bits. */
export function withSpectrumInHalves(p: bigint, inner: Convolver): Convolver {
  const { size } = inner;
  const [whole, low] = [planes(`spectrum${size}`, size, 1), planes(`lowHalves${size}`, size, 1)];
  const high: Source = (g, i) => [
    g.scale(constant(invert(HALF_WORD, p), p), g.sub(whole.get(g, i)[0]!, low.get(g, i)[0]!)),
  ];
  const both =
    (u: Sink): Sink =>
    (g, i, z) =>
      [u, low.set].forEach((to) => to(g, i, z));
  const joined =
    (u: Source): Source =>
    (g, i) => [g.add(u(g, i)[0]!, g.scale(constant(HALF_WORD, p), u(g, i.plus(size))[0]!))];
  return {
    ...inner,
    size: 2 * size,
    prepare: (h, u) => [
      ...inner.prepare(h, whole.set),
      ...modulo(HALF_WORD, copy("lowHalves", size, whole.get, both(u))),
      ...modulo(p, copy("highHalves", size, high, slice(u, size))),
    ],
    apply: (x, u, y) => inner.apply(x, u && joined(u), y),
  };
}
