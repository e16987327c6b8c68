import { isPrime, primeFactors, primePowers } from "../../algebra/integers.ts";
import { times } from "../../arrays.ts";
import type { Operand } from "../../graph/builder.ts";
import type { Step } from "../../plan/problem.ts";
import { plus } from "../complex.ts";
import { solveHankel } from "../hankel/problem.ts";
import { realDft, type RealDft } from "./problems.ts";
import { unitsOf } from "./rader.ts";
import { bins, fold, pack, unpack, type Spectrum } from "./spectrum.ts";

/**
 * Winograd's module for a power of an odd prime p. Samples and bins at multiples of p make DFTs of
 * n/p points; the rest is Rader's map, most of whose constants then turn out to be zero.
 */
export function primePower({ n, nestable }: RealDft): Step[] {
  if (n % 2 === 0 || isPrime(n) || primePowers(n).length !== 1) return [];
  const p = primeFactors(n)[0]!;
  const m = n / p;
  return [
    {
      method: "winograd",
      formula: `DFTs of ${m} points for the multiples of ${p}, and correlations for the units`,
      run(g, x, solve) {
        const shorter = (v: Operand[]): Spectrum => unpack(g, solve(realDft(m, nestable), v));
        const units = unitsOf(g, x);
        const size = units.order.length;
        const X = units.bins(
          solveHankel(solve, [{ type: "cyclic", n: size }], true, units.even, units.cosines),
          solveHankel(solve, [{ type: "negacyclic", n: size }], true, units.odd, units.sines),
        );
        const Multiples = shorter(times(m, (j) => x[p * j]!));

        // Aliasing the folded samples, and not x, shares the folds with the units.
        const alias = (part: 0 | 1): Operand[] =>
          times(m, (r) => {
            const from = r === 0 ? bins(p).map((t) => t * m) : times(p, (t) => r + t * m);
            return 2 * r > m || (r === 0 && part === 1)
              ? 0
              : g.sum(from.map((j) => fold(g, x, j)[part]));
          });
        const [Even, Odd] = [shorter(alias(0)), shorter(alias(1))];
        return pack(n, (k) =>
          k % p === 0 ? { re: Even(k / p).re, im: Odd(k / p).im } : plus(g, X[k]!, Multiples(k)),
        );
      },
    },
  ];
}
