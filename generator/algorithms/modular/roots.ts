import { isPowerOfTwo } from "../../algebra/integers.ts";
import { findRoot, invert, power, primesOf, reduce } from "../../algebra/modular.ts";
import { nttOf, type Ntt } from "./ntt.ts";

/** The n roots of zⁿ − α modulo q, if they all exist and can be found. */
export function rootsOf(n: number, alpha: bigint, q: bigint): Ntt | undefined {
  const a = reduce(alpha, q);
  if (a === 1n || a === q - 1n) {
    const root = findRoot(a === 1n ? n : 2 * n, q);
    return root === undefined ? undefined : nttOf(n, q, root, a !== 1n);
  }
  const root = isPowerOfTwo(n) && primesOf(q)?.[0] === q ? findRoot(n, q) : undefined;
  if (root === undefined || power(a, (q - 1n) / BigInt(n), q) !== 1n) return undefined;
  return { n, q, root, shift: radical(n, a, q) };
}

/**
 * An nth root of a modulo a prime, for n a power of two. A power of a is right but for a factor whose
 * order is a power of two, and the logarithm of that is found bit by bit, as by Tonelli and Shanks.
 */
function radical(n: number, a: bigint, q: bigint): bigint {
  const twos = (q - 1n) & (1n - q);
  const odd = (q - 1n) / twos;
  let nonSquare = 2n;
  while (power(nonSquare, (q - 1n) / 2n, q) === 1n) nonSquare++;
  const generator = power(nonSquare, odd, q);
  const guess = odd === 1n ? 1n : power(a, invert(BigInt(n), odd), q);
  const missing = (a * power(guess, -n, q)) % q;
  let logarithm = 0n;
  for (let bit = 1n; bit < twos; bit *= 2n)
    if (power(missing * power(generator, -logarithm, q), twos / (2n * bit), q) !== 1n)
      logarithm += bit;
  return (guess * power(generator, logarithm / BigInt(n), q)) % q;
}
