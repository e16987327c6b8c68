import { remember } from "../arrays.ts";
import { bigGcd, primeFactors } from "./integers.ts";
import type { Scalar } from "./scalar.ts";

/** The remainder in [0, q). */
export function reduce(a: bigint, q: bigint): bigint {
  return ((a % q) + q) % q;
}

/** The remainder of least size, so that q − 1 is the free constant −1. */
export function balance(a: bigint, q: bigint): bigint {
  const r = reduce(a, q);
  return 2n * r > q ? r - q : r;
}

export function invert(a: bigint, q: bigint): bigint {
  let [r, nextR, s, nextS] = [reduce(a, q), q, 1n, 0n];
  while (nextR !== 0n) {
    const quotient = r / nextR;
    [r, nextR, s, nextS] = [nextR, r - quotient * nextR, nextS, s - quotient * nextS];
  }
  if (r !== 1n) throw new RangeError(`${a} has no inverse modulo ${q}`);
  return reduce(s, q);
}

export function power(base: bigint, exponent: bigint | number, q: bigint): bigint {
  if (exponent < 0) return power(invert(base, q), -exponent, q);
  let result = 1n;
  for (let e = BigInt(exponent), b = reduce(base, q); e > 0n; e >>= 1n, b = (b * b) % q) {
    if (e & 1n) result = (result * b) % q;
  }
  return result;
}

export function hasResidue(c: Scalar, q: bigint): boolean {
  return c.exact && bigGcd(c.den, q) === 1n;
}

export function residue(c: Scalar, q: bigint): bigint {
  return reduce(c.den === 1n ? c.num : c.num * invert(c.den, q), q);
}

const WITNESSES = [2n, 3n, 5n, 7n, 11n, 13n, 17n, 19n, 23n, 29n, 31n, 37n, 41n];

/** Miller and Rabin's test. */
export function isProbablePrime(q: bigint): boolean {
  if (q < 2n) return false;
  if (WITNESSES.some((p) => q % p === 0n)) return WITNESSES.includes(q);
  return WITNESSES.every((witness) => {
    let exponent = q - 1n;
    while (exponent % 2n === 0n) exponent /= 2n;
    let x = power(witness, exponent, q);
    if (x === 1n) return true;
    for (; exponent < q - 1n; exponent *= 2n, x = (x * x) % q) if (x === q - 1n) return true;
    return false;
  });
}

const factored = new Map<bigint, { primes?: readonly bigint[] }>();

/** The distinct primes of q, or undefined if two or more are too large to find by trial. */
export function primesOf(q: bigint): readonly bigint[] | undefined {
  return remember(factored, q, () => ({ primes: byTrial(q) })).primes;
}

function byTrial(q: bigint): bigint[] | undefined {
  const primes: bigint[] = [];
  let rest = q;
  for (let p = 2n; rest > 1n; p++) {
    if ((p === 2n || primes.at(-1) === p - 1n) && isProbablePrime(rest)) return [...primes, rest];
    if (p > 2n ** 20n) return undefined;
    if (rest % p === 0n) primes.push(p);
    while (rest % p === 0n) rest /= p;
  }
  return primes;
}

/** Whether `root` has order n modulo every prime of q, which makes its transform invertible. */
export function isPrincipalRoot(root: bigint, n: number, q: bigint): boolean {
  const isUnit = (p: number): boolean => bigGcd(power(root, n / p, q) - 1n, q) === 1n;
  return power(root, n, q) === 1n && primeFactors(n).every(isUnit);
}

/** A principal nth root of unity: one for each prime power of q, joined by Chinese remainders. */
export function findRoot(n: number, q: bigint): bigint | undefined {
  if (n === 1) return 1n;
  const primes = primesOf(q);
  if (!primes?.every((p) => (p - 1n) % BigInt(n) === 0n)) return undefined;
  return primes.reduce((root, p) => {
    let part = p;
    while (q % (part * p) === 0n) part *= p;
    const exponent = ((part / p) * (p - 1n)) / BigInt(n);
    let base = 2n;
    while (!isPrincipalRoot(power(base, exponent, part), n, part)) base++;
    return (root + power(base, exponent, part) * (q / part) * invert(q / part, part)) % q;
  }, 0n);
}

/** The first prime above q that has nth roots of unity. */
export function nextModulusWithRoot(n: number, q: bigint): bigint {
  let candidate = (q / BigInt(n)) * BigInt(n) + 1n;
  while (candidate <= q || !isProbablePrime(candidate)) candidate += BigInt(n);
  return candidate;
}
