import type { Machine } from "../../program/machine.ts";
import type { Register } from "../code.ts";
import type { Digit } from "./arithmetic.ts";
import type { Emitter } from "./emitter.ts";
import { Word } from "./word.ts";

const [BITS, SPARE] = [52, 12];

/**
 * Words of 52 bits in lanes of 64, where either half of a product is one instruction. Only products
 * wrap around, so this serves the moduli whose sums never need to.
 */
export class Word52 extends Word {
  constructor(code: Emitter, machine: Machine) {
    super(code, BITS, machine);
  }

  override low(a: Register, b: Register): Register {
    return this.code.emit("addLow52", this.constant(0n), a, b);
  }

  override plusTimes(sum: Register, a: Register, constant: bigint): Register {
    const result = this.code.emit("addLow52", sum, a, this.constant(constant));
    return this.code.integerIn(sum) === 0n ? result : this.and(result, this.radix - 1n);
  }

  override times(a: Register, constant: bigint): Register {
    return constant === 1n ? a : super.times(a, constant);
  }

  override product(a: Register, b: Register): [high: Register, low: Register] {
    return [this.code.emit("high52", a, b), this.low(a, b)];
  }

  /** A whole lane modulo q, by a quotient that is estimated from its top 52 bits. */
  narrowed(a: Register, q: bigint): Digit {
    const lane = this.radix << BigInt(SPARE);
    const k = this.high(this.shift(a, -SPARE), this.constant(lane / q));
    return { register: this.plusTimes(a, k, -q), size: q + (lane % q) + (1n << BigInt(SPARE)) };
  }
}
