import { primeFactors } from "../algebra/integers.ts";
import { range, remember } from "../arrays.ts";

/** The largest radices that get a butterfly. Beyond them, its search and its code grow too long. */
const [LARGEST_PRIME, LARGEST_COMPOSITE] = [31, 16];

/** One pass of a transform of done·radix·span points. */
export interface Pass {
  readonly radix: number;
  /** The radix of the first pass. */
  readonly first: number;
  /** The product of the radices before it, and of those after it. */
  readonly done: number;
  readonly span: number;
}

export interface Factoring {
  readonly radices: readonly number[];
  readonly time: number;
}

/** The radices above 1 that divide n and have a butterfly, largest first. */
export function radicesIn(n: number): number[] {
  const primes = primeFactors(n).filter((p) => p > LARGEST_COMPOSITE && p <= LARGEST_PRIME);
  return [...range(2, LARGEST_COMPOSITE + 1), ...new Set(primes)]
    .filter((radix) => n % radix === 0)
    .reverse();
}

/** Whether butterflies alone can transform n points. */
export function isSmooth(n: number): boolean {
  return primeFactors(n).every((p) => p <= LARGEST_PRIME);
}

/**
 * The radices of a smooth n whose passes take the least time in all. Of equals, it puts the larger
 * radix first. `timeOf` is asked about hundreds of passes, so it should remember its prices.
 */
export function fastestRadices(n: number, timeOf: (pass: Pass) => number): Factoring {
  const known = new Map<string, Factoring>();
  const from = (done: number, first?: number): Factoring =>
    remember(known, `${done} ${first}`, () => {
      if (done === n) return { radices: [], time: 0 };
      const ways = radicesIn(n / done).map((radix) => {
        const pass = { radix, first: first ?? radix, done, span: n / done / radix };
        const rest = from(done * radix, pass.first);
        return { radices: [radix, ...rest.radices], time: timeOf(pass) + rest.time };
      });
      // Sums of the same passes in another order differ by their rounding alone.
      return ways.reduce((best, way) => (way.time < best.time * (1 - 1e-9) ? way : best));
    });
  return from(1);
}
