import { Scalar } from "../../algebra/scalar.ts";
import { remember } from "../../arrays.ts";
import type { FixedType } from "../../program/ports.ts";
import type { Register, WordAction } from "../code.ts";
import type { Operation } from "../operations.ts";
import { fits, rangeOf, TYPE_OF_BITS, type Format } from "./format.ts";

/** An operation, with the type of its register. One that `isPair` reads or writes two slots. */
export type FixedOperation = Exclude<Operation, { op: "fence" }> & {
  readonly element: FixedType;
  readonly isPair?: boolean;
};

/** A register, and what is proved of it. */
export interface Word extends Format {
  readonly register: Register;
  readonly bits: 32 | 64;
  readonly size: number;
  /** The rounding in this sweep has added offset ± slack to it. */
  readonly offset: number;
  readonly slack: number;
  /** Estimates of its mean square, and of the variance of that rounding. */
  readonly power: number;
  readonly noise: number;
  /** The load that it still is, bit for bit. */
  readonly slot?: number;
}

export interface Signed {
  readonly sign: number;
  readonly word: Word;
}

type Facts = Omit<Word, "register">;

export const UNROUNDED = { offset: 0, slack: 0, noise: 0 };

/**
 * Integer arithmetic that cannot overflow. Each operation works out the size of its result, and
 * takes 64 bits if 32 would not hold that.
 */
export class Words {
  readonly operations: FixedOperation[] = [];
  private registers = 0;
  private readonly halves = new Map<string, [Word, Word]>();

  emit(action: WordAction, args: readonly Word[], facts: Facts): Word {
    const [to, element] = [this.register(), TYPE_OF_BITS[facts.bits]];
    this.operations.push({ ...action, to, args: args.map(({ register }) => register), element });
    return { ...facts, register: to, slot: undefined };
  }

  register(): Register {
    return ++this.registers;
  }

  load(slot: number, { bits, exponent }: Format, size: number, power: number): Word {
    const [to, width] = [this.register(), bits === 64 ? 64 : 32] as const;
    this.operations.push({ op: "load", to, args: [], slot, element: TYPE_OF_BITS[width] });
    return { ...UNROUNDED, register: to, bits: width, exponent, size, power, slot };
  }

  store(slot: number, { register, bits }: Word): void {
    this.operations.push({ op: "store", slot, args: [register], element: TYPE_OF_BITS[bits] });
  }

  constant(units: number, exponent: number, least: 32 | 64 = 32): Word {
    const size = Math.abs(units) * 2 ** exponent;
    const bits = widthFor(size, exponent, least);
    const value = Scalar.of(BigInt(units));
    return this.emit({ op: "constant", value }, [], {
      ...UNROUNDED,
      bits,
      exponent,
      size,
      power: size * size,
    });
  }

  resized(word: Word, bits: 32 | 64): Word {
    if (word.bits === bits) return word;
    if (bits === 32 && !fits(word.size, { ...word, bits }))
      throw new Error("a value outgrows 32 bits");
    return this.emit({ op: "resize" }, [word], { ...word, bits });
  }

  /** In 32 bits, if they hold it. */
  shortened(word: Word): Word {
    return fits(word.size, { ...word, bits: 32 }) ? this.resized(word, 32) : word;
  }

  /** At another exponent. To a coarser one it rounds down, and the offset says so. */
  at(word: Word, exponent: number): Word {
    const by = word.exponent - exponent;
    if (by === 0) return word;
    if (by > 0) {
      const wide = this.resized(word, widthFor(word.size, exponent, word.bits));
      return this.emit({ op: "shift", by }, [wide], { ...wide, exponent });
    }
    const lost = 2 ** exponent - 2 ** word.exponent;
    return this.emit({ op: "shift", by: Math.max(by, 1 - word.bits) }, [word], {
      ...word,
      exponent,
      size: word.size + lost,
      offset: word.offset - lost / 2,
      slack: word.slack + lost / 2,
      noise: word.noise + (4 ** exponent - 4 ** word.exponent) / 12,
    });
  }

  /** a ± b, which have one exponent. `exactSize` bounds it apart from this sweep's rounding. */
  plus(a: Word, sign: number, b: Word, exactSize = Infinity): Word {
    const facts = factsOfSum(a, sign, b, exactSize);
    const bits = widthFor(facts.size, a.exponent, Math.max(a.bits, b.bits));
    const args = [this.resized(a, bits), this.resized(b, bits)];
    return this.emit({ op: sign > 0 ? "add" : "subtract" }, args, { ...facts, bits });
  }

  /** Exact. Both have 32 bits. */
  times(a: Word, b: Word, least: 32 | 64): Word {
    const facts = factsOfProduct(a, b);
    const bits = widthFor(facts.size, facts.exponent, least);
    return this.emit({ op: bits === 32 ? "multiply" : "product" }, [a, b], { ...facts, bits });
  }

  /** Its low bits, which keep its error, and the rest. The two add up to it. */
  split(word: Word, bits: number): [low: Word, high: Word] {
    return remember(this.halves, `${word.register} ${word.exponent}`, () => {
      const mask = this.constant(2 ** bits - 1, word.exponent);
      const low = this.emit({ op: "and" }, [word, mask], { ...word, size: mask.size, power: 0 });
      return [low, { ...this.at(word, word.exponent + bits), ...UNROUNDED }];
    });
  }

  positive({ sign, word }: Signed): Word {
    return sign > 0 ? word : this.plus(this.constant(0, word.exponent, word.bits), -1, word);
  }

  /** Plus a constant that is no part of its meaning, and so counts as an offset. */
  nudged(word: Word, units: number): Word {
    if (units === 0) return word;
    const sum = this.plus(word, units, this.constant(Math.abs(units), word.exponent, word.bits));
    return { ...sum, offset: word.offset + units * 2 ** word.exponent, power: word.power };
  }

  /** Ready to be shifted to an exponent: with half a unit of that added, and its offset taken away. */
  centred(word: Word, exponent: number, offset = word.offset): Word {
    const half = 2 ** Math.max(exponent, word.exponent) / 2;
    return this.nudged(word, Math.floor((half - offset) / 2 ** word.exponent));
  }

  rounded(word: Word, exponent: number): Word {
    return this.at(this.centred(word, exponent), exponent);
  }

  /** Ties go to even. Where few bits are dropped, ties are common, and rounding them up is a bias. */
  roundedEvenly(word: Word, exponent: number): Word {
    const unit = 2 ** word.exponent;
    const oddness = {
      ...UNROUNDED,
      ...word,
      size: unit,
      offset: unit / 2,
      slack: unit / 2,
      power: 0,
    };
    const isOdd = this.emit({ op: "and" }, [this.at(word, exponent), this.constant(1, 0)], oddness);
    const sum = this.plus(this.nudged(word, 2 ** (exponent - word.exponent - 1) - 1), 1, isOdd);
    return this.at(sum, exponent);
  }

  /** In a format whose exponent is no coarser. What that cannot hold becomes its nearest end. */
  saturated(word: Word, format: Format): Word {
    const { exponent } = format;
    if (fits(word.size, format)) return this.resized(this.at(word, exponent), 32);
    const shift =
      word.bits === 32 && format.bits === 32 ? Math.min(31, word.exponent - exponent) : 0;
    const operand = shift > 0 ? word : this.shortened(this.at(word, exponent));
    const [from, bits] = [TYPE_OF_BITS[operand.bits], format.bits as 16 | 32];
    const facts = { ...operand, bits: 32, exponent, size: rangeOf(format) } as const;
    return this.emit({ op: "saturate", from, bits, shift }, [operand], facts);
  }
}

export function factsOfSum(a: Facts, sign: number, b: Facts, exactSize = Infinity): Facts {
  const [offset, slack] = [a.offset + Math.sign(sign) * b.offset, a.slack + b.slack];
  return {
    bits: a.bits,
    exponent: a.exponent,
    size: Math.min(a.size + b.size, exactSize + Math.abs(offset) + slack),
    offset,
    slack,
    power: a.power + b.power,
    noise: a.noise + b.noise,
  };
}

export function factsOfProduct(a: Facts, b: Facts): Facts {
  const [offA, offB] = [errorOf(a), errorOf(b)];
  return {
    bits: 32,
    exponent: a.exponent + b.exponent,
    size: a.size * b.size,
    offset: 0,
    slack: offA * b.size + (a.size + offA) * offB,
    power: a.power * b.power,
    noise: noiseOf(a) * b.power + a.power * noiseOf(b),
  };
}

/** The most that this sweep's rounding has changed it by. */
export function errorOf({ offset, slack }: Facts): number {
  return Math.abs(offset) + slack;
}

/** The mean square of that change. */
export function noiseOf({ offset, noise }: Facts): number {
  return offset * offset + noise;
}

function widthFor(size: number, exponent: number, least: number): 32 | 64 {
  if (least === 32 && fits(size, { bits: 32, exponent })) return 32;
  if (fits(size, { bits: 64, exponent })) return 64;
  throw new Error("a value outgrows 64 bits");
}
