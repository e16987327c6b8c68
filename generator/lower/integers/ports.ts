import { ELEMENT_BYTES, isWord } from "../../program/ports.ts";
import type { Program } from "../../program/program.ts";
import type { Register } from "../code.ts";
import { largestSize, type Digit, type Reducer, type Residue } from "./arithmetic.ts";
import { wordOf } from "./choice.ts";
import type { Emitter } from "./emitter.ts";
import { Exact } from "./exact.ts";

/** Kernels on doubles take every integer below this in size, and below the modulus. */
export const DOUBLE_INPUTS = 2n ** 31n;

const HALF = 32;

/** Takes residues from the caller's arrays, which may hold any value of their type, and back. */
export class Ports {
  /** The arrays hold big integers, which doubles take in two halves. */
  private readonly inHalves: boolean;

  constructor(
    private readonly program: Pick<Program, "domain" | "machine">,
    private readonly q: bigint,
    private readonly arithmetic: Reducer,
    private readonly code: Emitter,
  ) {
    const { type } = program.domain;
    this.inHalves = program.machine.element === "f64" && (type === "u64" || type === "bigint");
  }

  read(loaded: Register): Residue {
    const { program, q, arithmetic, code } = this;
    const { type } = program.domain;
    const size =
      type === "f64" || type === "bigint"
        ? largestSize([type === "f64" ? DOUBLE_INPUTS : 0n, program.domain.modulus!, q]) - 1n
        : (1n << BigInt(8 * ELEMENT_BYTES[type]!)) - 1n;
    if (type === "f64" && isWord(program.machine.element)) {
      // A double is loaded as a signed word.
      const multiple = q * (size / q + 1n);
      const register = wordOf(program.machine, code).raisedIfNegative(loaded, multiple);
      return arithmetic.accept([{ register, size: multiple - 1n }], HALF);
    }
    if (!this.inHalves) return arithmetic.accept([{ register: loaded, size }], HALF);
    const [whole, most] =
      type === "u64"
        ? [loaded, size]
        : [code.emit({ op: "reduce", modulus: q, final: true }, loaded), q - 1n];
    const upper = most >> BigInt(HALF);
    const sizes = upper > 0n ? [(1n << BigInt(HALF)) - 1n, upper] : [most];
    return arithmetic.accept(
      sizes.map((each, i) => ({
        register: code.emit({ op: "half", high: i > 0 }, whole),
        size: each,
      })),
      HALF,
    );
  }

  write(value: Residue): Register {
    const digits = this.arithmetic.canonical(value);
    if (!this.inHalves) return digits[0]!.register;
    const exact = new Exact(this.code);
    const halves: [Digit, Digit] = [exact.constant(0n), exact.constant(0n)];
    const put = (digit: Digit, at: number): void => {
      const half = at < HALF ? 0 : 1;
      halves[half] = exact.addTimes(halves[half], 1n << BigInt(at - half * HALF), digit);
    };
    digits.forEach((digit, i) => {
      const at = i * this.arithmetic.digitBits;
      if (at >= HALF || digit.size >> BigInt(HALF - at) === 0n) return put(digit, at);
      const [low, high] = exact.split(digit, HALF - at, true);
      put(low, at);
      put(high, HALF);
    });
    return this.code.emit("join", halves[0].register, halves[1].register);
  }
}
