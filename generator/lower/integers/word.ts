import { invert } from "../../algebra/modular.ts";
import { remember } from "../../arrays.ts";
import type { Machine } from "../../program/machine.ts";
import type { WordType } from "../../program/ports.ts";
import type { Register } from "../code.ts";
import type { Emitter } from "./emitter.ts";

const HALF = 32;
const LOW_HALF = (1n << BigInt(HALF)) - 1n;

/** Unsigned machine words, which wrap around, in the instructions that the machine has. */
export class Word {
  readonly radix: bigint;
  /** How far `roughHigh` may fall short. */
  readonly roughness: bigint;
  /** It takes its second factor once for each of these shifts. IFMA wants each half in its own place. */
  readonly roughShifts: readonly number[];
  /** Vectors of 64-bit words have no high product, but only the products of halves. */
  private readonly inHalves: boolean;
  /** Most of them have no minimum and no unsigned comparison either. */
  private readonly isSignedOnly: boolean;
  private readonly inverses = new Map<bigint, bigint>();

  constructor(
    readonly code: Emitter,
    readonly bits: number,
    readonly machine: Machine,
  ) {
    this.radix = 1n << BigInt(bits);
    this.inHalves = machine.lanes > 1 && bits === 64;
    this.isSignedOnly = this.inHalves && !machine.residues.hasIfma;
    this.roughness = this.inHalves ? 2n : 0n;
    this.roughShifts = this.inHalves && machine.residues.hasIfma ? [-HALF, 52 - HALF] : [0];
  }

  constant(value: bigint): Register {
    return this.code.constant(BigInt.asUintN(this.bits, value));
  }

  add(a: Register, b: Register): Register {
    if (this.isZero(a) || this.isZero(b)) return this.isZero(a) ? b : a;
    return this.folded(a, b, (x, y) => x + y) ?? this.code.emit("add", a, b);
  }

  subtract(a: Register, b: Register): Register {
    if (this.isZero(b)) return a;
    return this.folded(a, b, (x, y) => x - y) ?? this.code.emit("subtract", a, b);
  }

  and(a: Register, mask: bigint): Register {
    return this.folded(a, a, (x) => x & mask) ?? this.code.emit("and", a, this.constant(mask));
  }

  /** The word whose product with an odd number wraps around to 1. */
  inverse(odd: bigint): bigint {
    return remember(this.inverses, odd, () => invert(odd, this.radix));
  }

  /** To the left, or to the right if `by` is negative. */
  shift(a: Register, by: number): Register {
    if (by === 0) return a;
    return this.folded(a, a, (x) => x << BigInt(by)) ?? this.code.emit({ op: "shift", by }, a);
  }

  /** The low word of a product. */
  low(a: Register, b: Register): Register {
    return this.folded(a, b, (x, y) => x * y) ?? this.code.emit("multiply", a, b);
  }

  /** The same by a constant. */
  times(a: Register, constant: bigint): Register {
    return this.plusTimes(this.constant(0n), a, constant);
  }

  /** sum + a·constant. A constant of a few powers of two may be quicker by shifts. */
  plusTimes(sum: Register, a: Register, constant: bigint): Register {
    const { element, lanes, residues } = this.machine;
    const terms = signedBits(BigInt.asUintN(this.bits, constant), this.bits);
    const steps = terms.length - 1 + terms.filter(([, bit]) => bit > 0).length;
    if (terms.length <= 1 || steps < residues.products[element as WordType].low)
      return terms.reduce(
        (all, [sign, bit]) => this[sign > 0 ? "add" : "subtract"](all, this.shift(a, bit)),
        sum,
      );
    // Vectors add a negative product: GCC would compute a difference twice, once with each sign.
    return constant < 0n && lanes === 1 && !this.isZero(sum)
      ? this.subtract(sum, this.low(a, this.constant(-constant)))
      : this.add(sum, this.low(a, this.constant(constant)));
  }

  /** a modulo 2^bits, plus `by` for each 2^bits in it. That must not wrap around. */
  wrappedAt(a: Register, bits: number, by: bigint): Register {
    const [power, k] = [1n << BigInt(bits), this.shift(a, -bits)];
    if (!this.inHalves || by > LOW_HALF || bits < HALF) return this.plusTimes(a, k, by - power);
    return this.add(this.and(a, power - 1n), this.partial(k, 0, this.constant(by), 0));
  }

  high(a: Register, b: Register): Register {
    return this.product(a, b)[0];
  }

  /** The high word, short of it by up to `roughness`: it leaves out the carries from the low one. */
  roughHigh(a: Register, factor: readonly Register[]): Register {
    if (factor.length > 1) return this.code.emit("roughHigh", a, ...factor);
    const b = factor[0]!;
    if (!this.inHalves) return this.high(a, b);
    const crossed = [this.partial(a, 1, b, 0), this.partial(a, 0, b, 1)];
    return crossed.reduce(
      (sum, c) => this.add(sum, this.shift(c, -HALF)),
      this.partial(a, 1, b, 1),
    );
  }

  product(a: Register, b: Register): [high: Register, low: Register] {
    if (!this.inHalves) return [this.code.emit("high", a, b), this.low(a, b)];
    const part = (i: 0 | 1, j: 0 | 1): Register => this.partial(a, i, b, j);
    const first = this.add(part(1, 0), this.shift(part(0, 0), -HALF));
    const second = this.add(part(0, 1), this.and(first, LOW_HALF));
    return [
      this.add(this.add(part(1, 1), this.shift(first, -HALF)), this.shift(second, -HALF)),
      this.add(this.shift(second, HALF), this.and(part(0, 0), LOW_HALF)),
    ];
  }

  /** All ones, which is −1, where a < b; and else 0. */
  below(a: Register, b: Register): Register {
    const turned = (c: Register): Register =>
      this.isSignedOnly ? this.add(c, this.constant(this.radix / 2n)) : c;
    return this.code.emit({ op: "below", signed: this.isSignedOnly }, turned(a), turned(b));
  }

  /** a, and `back` more if its top bit is set. */
  raisedIfNegative(a: Register, back: bigint): Register {
    const isNegative = this.code.emit({ op: "below", signed: true }, a, this.constant(0n));
    return this.add(a, this.and(isNegative, back));
  }

  /** a − b, and `back` more if that is negative. */
  difference(a: Register, b: Register, back: bigint): Register {
    return this.add(this.subtract(a, b), this.and(this.below(a, b), back));
  }

  /** a − c where that is not negative, and else a, which must be below 2c. */
  lessIfAtLeast(a: Register, c: bigint): Register {
    const less = (): Register => this.code.emit("subtract", a, this.constant(c));
    // Compilers turn the minimum of lone words into a branch.
    if (this.machine.lanes > 1 && !this.isSignedOnly) return this.code.emit("minimum", a, less());
    if (2n * c > this.radix) return this.difference(a, this.constant(c), c);
    return this.raisedIfNegative(this.subtract(a, this.constant(c)), c);
  }

  /** The whole product of half i of a and half j of b. */
  private partial(a: Register, i: 0 | 1, b: Register, j: 0 | 1): Register {
    const known = this.code.integerIn(b);
    if (known === undefined) return this.code.emit({ op: "partial", halves: [i, j] }, a, b);
    const half = this.constant((known >> BigInt(j * HALF)) & LOW_HALF);
    return this.isZero(half) ? half : this.code.emit({ op: "partial", halves: [i, 0] }, a, half);
  }

  private isZero(a: Register): boolean {
    return this.code.integerIn(a) === 0n;
  }

  /** C would work on two constants in the type of their digits, which may be narrower than a word. */
  private folded(
    a: Register,
    b: Register,
    compute: (a: bigint, b: bigint) => bigint,
  ): Register | undefined {
    const [x, y] = [this.code.integerIn(a), this.code.integerIn(b)];
    return x === undefined || y === undefined ? undefined : this.constant(compute(x, y));
  }
}

/** The fewest powers of two, each with a sign, whose sum wraps around to a word. Positive ones lead. */
function signedBits(word: bigint, bits: number): [sign: number, bit: number][] {
  const terms: [number, number][] = [];
  for (let [rest, bit] = [word, 0]; bit < bits; rest >>= 1n, bit++) {
    if (rest % 2n === 0n) continue;
    const sign = 2n - (rest % 4n);
    terms.push([Number(sign), bit]);
    rest -= sign;
  }
  return terms.sort(([a], [b]) => b - a);
}
