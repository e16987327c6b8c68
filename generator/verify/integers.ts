import { bitLength } from "../algebra/integers.ts";
import { reduce } from "../algebra/modular.ts";
import type { Random } from "../algebra/random.ts";
import { times } from "../arrays.ts";
import type { Domain } from "../program/ports.ts";
import { type Elements, filled, mismatch } from "./elements.ts";
import { onResidues } from "./reference/residues.ts";
import { Boxed, PRIME } from "./ring.ts";
import { Fault, type Slots } from "./runner.ts";

/** A wrong kernel passes all its trials with a chance of about one in 2^CERTAINTY. */
const CERTAINTY = 40;

const ARRAYS = { f64: Float64Array, u16: Uint16Array, u32: Uint32Array, u64: BigUint64Array };

/** A long input is drawn from this many values, because making a random bigint is slow. */
const POOL = 4096;

/** The least and the greatest input that an exact kernel must take. The first release asked for |x| < Q. */
export function inputRange({ type, modulus }: Domain, released: boolean): [bigint, bigint] {
  if (type === "u16" || type === "u32" || type === "u64")
    return [0n, (1n << BigInt(type.slice(1))) - 1n];
  if (modulus === undefined) return [-(2n ** 80n), 2n ** 80n];
  const size = released ? modulus : type === "f64" ? 2n ** 31n : modulus << 40n;
  const most = (size > modulus ? size : modulus) - 1n;
  return [-most, most];
}

/** Integers, residues, or the elements of a ring. */
export function integers(domain: Domain, released: boolean): Elements<bigint> {
  const { type, modulus } = domain;
  const q = modulus ?? PRIME;
  const [least, most] = inputRange(domain, released);
  const elementOf = (value: bigint): unknown =>
    type === "ring"
      ? new Boxed(value)
      : type === "bigint" || type === "u64"
        ? value
        : Number(value);
  const array = (length: number): Slots =>
    type in ARRAYS
      ? new ARRAYS[type as keyof typeof ARRAYS](length)
      : new Array(length).fill(elementOf(0n));
  const valueOf = (element: unknown): bigint => {
    const value = element instanceof Boxed ? element.value : BigInt(element as number | bigint);
    return value >= 0n && value < q ? value : reduce(value, q);
  };
  // Only plain integers come back unreduced.
  const agrees = (got: unknown, wanted: bigint): boolean =>
    modulus === undefined
      ? (type === "ring" ? got instanceof Boxed : typeof got === "bigint") &&
        valueOf(got) === wanted
      : got === elementOf(wanted);
  const any = (random: Random): bigint =>
    least + (random.bits(bitLength(most) + 32) % (most - least + 1n));

  return {
    numbers: onResidues(q),
    dirt: type === "f64" ? NaN : elementOf(most),
    array,
    draw(length, random, trial) {
      // After one trial of any values come the ends of the range, where sums overflow first.
      const ends = [undefined, [least, most], [most], [least, most, most - 1n, q - 1n]][trial];
      if (!ends && length <= POOL) return filled(array(length), () => elementOf(any(random)));
      const pool = (ends ?? [least, most, ...times(POOL, () => any(random))]).map(elementOf);
      return filled(array(length), () => random.pick(pool));
    },
    valueOf,
    scaled: (slots, scales) =>
      filled(array(slots.length), (k) => elementOf((valueOf(slots[k]) * valueOf(scales[k])) % q)),
    // A wrong polynomial of degree 2 is right by chance in 2 trials of q at most (Schwartz and Zippel).
    suffice: ({ length }) => (length - 3) * Math.max(0.4, bitLength(q) - 2) >= CERTAINTY,
    judge: () => (readings, nameOf) => {
      for (const { got, wanted } of readings) {
        for (let k = 0; k < wanted.length; k++) {
          if (agrees(got[k], wanted[k]!)) continue;
          const modulo = modulus === undefined ? ` modulo ${q}` : "";
          throw new Fault(mismatch(nameOf(k), got[k], wanted[k]) + modulo);
        }
      }
      return undefined;
    },
  };
}
