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

  override times(a: Register, constant: bigint): Register {
    return constant === 1n ? a : this.low(a, this.constant(constant));
  }

  override lessTimes(a: Register, k: Register, q: bigint): Register {
    return this.and(this.code.emit("addLow52", a, k, this.constant(-q)), this.radix - 1n);
  }

  override product(a: Register, b: Register): [high: Register, low: Register] {
    return [this.code.emit("high52", a, b), this.low(a, b)];
  }

  /** A whole lane modulo q, by a quotient that is estimated from its top 52 bits. */
  narrowed(a: Register, q: bigint): Digit {
    const lane = this.radix << BigInt(SPARE);
    const k = this.high(this.shift(a, -SPARE), this.constant(lane / q));
    return { register: this.lessTimes(a, k, q), size: q + (lane % q) + (1n << BigInt(SPARE)) };
  }
}
