import { Complex } from "../../algebra/complex.ts";
import { bitLength, primeFactors } from "../../algebra/integers.ts";
import { residue } from "../../algebra/modular.ts";
import type { Scalar } from "../../algebra/scalar.ts";
import { range, remember } from "../../arrays.ts";
import type { Planner } from "../../model/loops.ts";
import type { Machine } from "../../program/machine.ts";
import { ELEMENT_BYTES, isWord, type ElementType } from "../../program/ports.ts";
import { residueCosts } from "../../program/residue-time.ts";
import { MOST_FOR_LIMBS } from "../../program/residue-traits.ts";
import { folded, type Convolver, type Window } from "../convolution/convolvers.ts";
import { isSmooth } from "../radices.ts";
import { byPrimes, primesPast, withSpectrumInHalves } from "./by-primes.ts";
import { byRoots } from "./by-roots.ts";
import { constant, type Ntt } from "./ntt.ts";
import { rootsOf } from "./roots.ts";
import { blocksOf, fromCyclic, wholeLength } from "./windows.ts";

// The ways to a modular product by transforms: every length, width of leaf and number of primes.

/** The product modulo zⁿ − α. */
export interface Wrap {
  readonly n: number;
  readonly alpha: Scalar;
}

export interface Needs {
  readonly type: ElementType;
  readonly modulus: bigint;
  /** Where the filter comes from: with each call, from the generator, from Prepare, or from x. */
  readonly filter: "passed" | "known" | "prepared" | "itself";
}

export type Way = (planner: Planner) => Convolver;

/** A way, with the time of its butterflies and products alone. */
interface Estimated {
  readonly time: number;
  readonly make: Way;
}

/** The longest products that the leaves of a transform do by the definition. */
const WIDEST_LEAF = 16;

/** Of the hundreds of ways, so many are built and priced in full. */
const MOST_PRICED = 4;

/** Larger primes take seconds each to find. */
const MOST_PRIME_BITS = 640;

export function waysByTransforms(machine: Machine, needs: Needs, product: Window | Wrap): Way[] {
  const ways = new Ways(machine, needs);
  return ("m" in product ? ways.linear(product) : ways.wrapped(product))
    .sort((a, b) => a.time - b.time)
    .slice(0, MOST_PRICED)
    .map(({ make }) => make);
}

class Ways {
  private readonly roots = new Map<string, Ntt | undefined>();

  constructor(
    private readonly machine: Machine,
    private readonly needs: Needs,
  ) {}

  wrapped({ n, alpha }: Wrap): Estimated[] {
    const { modulus: q } = this.needs;
    const a = residue(alpha, q);
    return [
      ...range(1, WIDEST_LEAF + 1)
        .filter((width) => n % width === 0 && n > width && isSmooth(n / width))
        .flatMap((width) => this.circular(n / width, width, a, n, 1)),
      ...this.linear({ n, m: n, from: 0, count: 2 * n - 1 }).map(({ time, make }) => ({
        time,
        make: (planner: Planner) => folded(make(planner), n, 1, new Complex(constant(a, q))),
      })),
    ];
  }

  linear(window: Window): Estimated[] {
    const [whole, terms] = [wholeLength(window), Math.min(window.n, window.m)];
    const shortest = this.needs.filter === "itself" ? whole : Math.min(whole, 2 * window.m);
    return range(1, bitLength(BigInt(whole)) + 2).flatMap((bits) =>
      range(1, WIDEST_LEAF + 1).flatMap((width) => {
        const length = width * 2 ** bits;
        if (length < shortest || length > 2 * whole) return [];
        const cyclic = this.circular(2 ** bits, width, 1n, terms, blocksOf(window, length));
        return cyclic.map(({ time, make }) => ({
          time,
          make: (planner: Planner) => fromCyclic(make(planner), length, window),
        }));
      }),
    );
  }

  /** Modulo z^(n·width) − α, for some blocks of x. No output is a sum of more than `terms` products. */
  private circular(
    n: number,
    width: number,
    alpha: bigint,
    terms: number,
    blocks: number,
  ): Estimated[] {
    const { type, modulus: q, filter } = this.needs;
    const isAhead = filter === "known" || filter === "prepared";
    const over = (planner: Planner, points: Ntt, label: string): Convolver =>
      byRoots(planner, { points, width, isAhead, label });
    const points = remember(this.roots, `${n} ${alpha}`, () => rootsOf(n, alpha, q));
    if (points)
      return [{ time: this.estimate(q, n, width, blocks), make: (each) => over(each, points, "") }];
    if (alpha !== 1n && alpha !== q - 1n) return [];

    const sums = BigInt(terms) * q * q;
    const [sign, offset, order] = alpha === 1n ? [1n, 0n, n] : [-1n, sums, 2 * n];
    const bits = bitLength(sums + offset);
    const fewest = Math.ceil(bits / this.mostPrimeBits());
    // Smaller primes take more transforms, but may have cheaper arithmetic.
    return range(fewest, fewest + 4).map((count) => {
      const size = (1n << BigInt(Math.ceil(bits / count))) + 16n * BigInt(order) + 1n;
      const make: Way = (planner) =>
        byPrimes(
          q,
          n * width,
          offset,
          primesPast(sums + offset, count, order).map((p, i) => {
            const inner = over(planner, rootsOf(n, sign, p)!, `Prime${i}`);
            const isCut = filter === "prepared" && type === "u16" && p > 2n ** 16n;
            return [p, isCut ? withSpectrumInHalves(p, inner) : inner];
          }),
        );
      return { time: count * this.estimate(size, n, width, blocks), make };
    });
  }

  /** A prime, which is a little over this many bits, must fit the registers and a prepared filter. */
  private mostPrimeBits(): number {
    const [{ type, modulus, filter }, { element }] = [this.needs, this.machine];
    if (modulus > 2n ** 64n) return MOST_PRIME_BITS;
    if (filter === "prepared") return type === "u64" || type === "bigint" ? 62 : 30;
    if (!isWord(element)) return bitLength(MOST_FOR_LIMBS) - 2;
    return Math.max(32, 8 * ELEMENT_BYTES[element]!) - 2;
  }

  private estimate(q: bigint, n: number, width: number, blocks: number): number {
    const { sum, scale, product, reduction } = residueCosts(this.machine, q);
    const { lanes, costs } = this.machine;
    // For each value: a prime radix p takes about p/2 products, and each transform moves it too.
    const butterflies = primeFactors(n).reduce((all, p) => all + (p === 2 ? 0.5 : p / 2), 0);
    const access = costs.load + costs.store;
    const transform = butterflies * (scale + reduction + 2 * sum + access) + 2 * access;
    const transforms = 2 * blocks + (this.needs.filter === "passed" ? 1 : 0);
    const leaf = width * (product + sum) + (1 - 1 / width) * (scale + reduction);
    const vectors = width * Math.ceil(n / lanes);
    return transforms * (vectors * transform + 3 * costs.call) + blocks * vectors * leaf;
  }
}
