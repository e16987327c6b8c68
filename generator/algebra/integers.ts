import { range } from "../arrays.ts";

/** The remainder in [0, n), whatever the sign of a. */
export function mod(a: number, n: number): number {
  return ((a % n) + n) % n;
}

export function gcd(a: number, b: number): number {
  return b === 0 ? Math.abs(a) : gcd(b, a % b);
}

export function product(factors: readonly number[]): number {
  return factors.reduce((a, b) => a * b, 1);
}

/** Prime factors, ascending, with repeats. */
export function primeFactors(n: number): number[] {
  const factors: number[] = [];
  for (let p = 2; p * p <= n; p++) for (; n % p === 0; n /= p) factors.push(p);
  return n > 1 ? [...factors, n] : factors;
}

/** The coprime prime powers whose product is n. */
export function primePowers(n: number): number[] {
  const factors = primeFactors(n);
  return [...new Set(factors)].map((p) => product(factors.filter((q) => q === p)));
}

export function isPrime(n: number): boolean {
  return primeFactors(n).length === 1;
}

export function isPowerOfTwo(n: number): boolean {
  return n > 0 && (n & (n - 1)) === 0;
}

/** Every ordered way to write n = a·b with a, b > 1. */
export function splits(n: number): [number, number][] {
  return range(2, Math.floor(n / 2) + 1)
    .filter((a) => n % a === 0)
    .map((a) => [a, n / a]);
}

/** 1, g, g², … for the least g that generates the units modulo an odd prime power n. */
export function generatorPowers(n: number): number[] {
  const units = n - n / primeFactors(n)[0]!;
  for (let g = 2; ; g++) {
    if (gcd(g, n) !== 1) continue;
    const powers = [1];
    for (let power = g % n; power !== 1; power = (power * g) % n) powers.push(power);
    if (powers.length === units) return powers;
  }
}

export function bigAbs(a: bigint): bigint {
  return a < 0n ? -a : a;
}

export function bigGcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return bigAbs(a);
}

export function bitLength(a: bigint): number {
  const hex = bigAbs(a).toString(16);
  return 4 * hex.length - (Math.clz32(parseInt(hex[0]!, 16)) - 28);
}
