import { groupBy, remember } from "../../arrays.ts";
import { isInRegisters, type Slot } from "../../program/buffers.ts";
import type { Sweep } from "../../program/stages.ts";
import { exponentFor, powerIn, quantised, rangeOf } from "./format.ts";
import type { Formats } from "./formats.ts";
import type { Pairs } from "./pairs.ts";
import { accumulated, accumulatorFor, type Product } from "./sums.ts";
import { isPlain, type Factor, type Term } from "./terms.ts";
import type { Signed, Word, Words } from "./words.ts";

/** Multiplies the terms of one sweep out, and rounds its constants and tables to suit. */
export class Products {
  private readonly loaded = new Map<number, Word>();
  private readonly factorBits: 16 | 32;

  /** `loads` are the trip's own. That of a table is replaced, once its format is known. */
  constructor(
    private readonly words: Words,
    private readonly pairs: Pairs,
    private readonly sweep: Sweep,
    private readonly loads: Slot[],
    private readonly formats: Formats,
  ) {
    this.factorBits = formats.factorBitsOf(sweep);
  }

  /** The terms as words that add up to them exactly. Constants are scaled to suit the `needed` exponent. */
  parts(terms: readonly Term[], needed: number, reach: number): Signed[] {
    const [plain, products] = this.sorted(terms, needed);
    const sums = [...groupBy(products, ({ a, b }) => a.exponent + b.exponent)].flatMap(
      ([exponent, group]) => {
        const sign = this.pairs.leadingSign(group);
        const signed = group.map((each) => ({ ...each, sign: each.sign * sign }));
        const demand = { size: reach, exponent, terms: group.length, factorBits: this.factorBits };
        const accumulator = accumulatorFor(demand, this.pairs.multiplier);
        return accumulated(this.words, this.pairs, signed, accumulator).map((word) => ({
          sign,
          word,
        }));
      },
    );
    return [...plain, ...sums];
  }

  /** A power of two is a shift, unless that would drop bits from a sum that is to be exact. */
  sorted(
    terms: readonly Term[],
    needed: number,
    isCopy = terms.length === 1,
  ): [Signed[], Product[]] {
    const [plain, products] = [[] as Signed[], [] as Product[]];
    for (const term of terms) {
      const [{ by, a, b }, sign, power] = [term, Math.sign(term.by), powerIn(term.by)];
      const isShift = !this.formats.roundsOnce || (isCopy && power === 0) || this.isPartialSum(a);
      if (isPlain(term) && isShift) plain.push({ sign, word: relabelled(this.wordOf(a), power!) });
      else if (b) {
        const [data, other] = "table" in a || this.isLater(a, b) ? [b, a] : [a, b];
        const first = relabelled(this.wordOf(data), power!);
        products.push({ sign, a: first, b: this.wordOf(other, needed - first.exponent) });
      } else {
        const first = this.wordOf(a);
        products.push({ sign, a: first, b: this.constant(Math.abs(by), needed - first.exponent) });
      }
    }
    return [plain, products];
  }

  /** The exponent of a constant factor: `wished` lands its product where no shift is needed. */
  private exponentOfFactor(size: number, bits: number, wished: number): number {
    const { constantExponent } = this.formats;
    // The high word of a 64-bit product is as free as a 32-bit product.
    return (
      constantExponent ??
      Math.max(exponentFor(size, bits), wished - (this.factorBits === 32 ? 32 : 0))
    );
  }

  private constant(value: number, wished: number): Word {
    const exponent = this.exponentOfFactor(value, 32, wished);
    const word = this.words.constant(quantised(value, { bits: 32, exponent }), exponent);
    const slack = Math.abs(word.size - value);
    return { ...word, slack, noise: slack * slack };
  }

  private wordOf(factor: Factor, wished = -Infinity): Word {
    if (!("table" in factor)) return factor;
    return remember(this.loaded, factor.table, () => {
      const [slot, { tables }, bits] = [
        this.sweep.loads[factor.table]!,
        this.formats,
        this.factorBits,
      ];
      const { size, power } = tables.boundsOf(slot);
      // A twiddle of 1 may be held as the value just under it. Other tables are shared, so they keep one format.
      const exponent = slot.buffer.pairs
        ? this.exponentOfFactor(size * (1 - 2 ** -bits), bits, wished)
        : this.exponentOfFactor(size, bits, -Infinity);
      const { buffer, slack, noise } = tables.inFormat(slot.buffer, { bits, exponent });
      this.loads[factor.table] = { buffer, at: slot.at };
      const most = Math.min(size + slack, rangeOf({ bits, exponent }));
      return { ...this.words.load(factor.table, { bits, exponent }, most, power), slack, noise };
    });
  }

  /** Products are paired by their first factors, so those must all come from one array. */
  private isLater(a: Word, b: Factor): boolean {
    if ("table" in b || a.slot === undefined || b.slot === undefined) return false;
    return this.loads[a.slot]!.buffer.name > this.loads[b.slot]!.buffer.name;
  }

  private isPartialSum(factor: Factor): boolean {
    return (
      !("table" in factor) &&
      factor.slot !== undefined &&
      isInRegisters(this.loads[factor.slot]!.buffer)
    );
  }
}

/** The same register, taken as 2^power times as much. */
function relabelled(word: Word, power: number): Word {
  const [by, { exponent, size, offset, slack }] = [2 ** power, word];
  const squares = { power: word.power * by * by, noise: word.noise * by * by };
  return {
    ...word,
    ...squares,
    exponent: exponent + power,
    size: size * by,
    offset: offset * by,
    slack: slack * by,
  };
}
