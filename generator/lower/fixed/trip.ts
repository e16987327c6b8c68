import { groupBy, remember } from "../../arrays.ts";
import { isInRegisters, type Buffer, type Slot } from "../../program/buffers.ts";
import type { Sweep } from "../../program/stages.ts";
import type { Scheduled } from "../schedule.ts";
import { absolute, type Atom, type Polynomials } from "./bounds.ts";
import { Exponents, isProduct } from "./exponents.ts";
import {
  exponentFor,
  MARGIN,
  powerIn,
  quantised,
  rangeOf,
  TYPE_OF_BITS,
  type Format,
} from "./format.ts";
import type { Formats } from "./formats.ts";
import { termByTerm, withoutUnused } from "./order.ts";
import { Pairs } from "./pairs.ts";
import { accumulated, accumulatorFor, roundedOnce, type Product } from "./sums.ts";
import { isTable } from "./tables.ts";
import { factsOfSum, Words, type FixedOperation, type Signed, type Word } from "./words.ts";

/** A sweep, with all that is known of its values before they are rounded. */
export interface Study {
  readonly sweep: Sweep;
  readonly steps: readonly Scheduled[];
  readonly atoms: readonly Atom[];
  readonly polynomials: Polynomials;
}

/** One trip in integers. A long sum takes two slots, so it has its own lists of them. */
export interface FixedTrip extends Pick<Sweep, "loads" | "stores"> {
  readonly operations: readonly FixedOperation[];
  /** What each of the sweep's own stores is given. */
  readonly results: readonly (readonly Word[])[];
}

/** A table is loaded only where it is used, since its format follows from that use. */
type Factor = Word | { readonly table: number };

/** by·a, or by·a·b. A value is a list of these until it is needed in one register. */
interface Term {
  readonly by: number;
  readonly a: Factor;
  readonly b?: Factor;
}

/** Dropping this many bits or fewer, one value in eight or more is a tie. */
const FEW_BITS = 3;

export function fixedTrip(study: Study, formats: Formats): FixedTrip {
  return new TripWriter(study, formats).write();
}

class TripWriter {
  private readonly words = new Words();
  private readonly loads: Slot[];
  private readonly stores: Slot[];
  private readonly results: Word[][] = [];
  private readonly pairs: Pairs;
  private readonly exponents: Exponents;
  private readonly values = new Map<number, readonly Term[]>([[0, []]]);
  private readonly made = new Map<string, Word>();
  /** The bits of a factor. A pass in a 16-bit array could not keep what wider products would give. */
  private readonly factorBits: 16 | 32;

  constructor(
    private readonly study: Study,
    private readonly formats: Formats,
  ) {
    const { sweep, steps, polynomials } = study;
    const held = ({ buffer, at }: Slot): Slot => ({ buffer: formats.held(buffer), at });
    [this.loads, this.stores] = [sweep.loads.map(held), sweep.stores.map(held)];
    const isDual = formats.machine.multiplier === "dual";
    this.pairs = new Pairs(this.words, this.loads, this.stores, formats.machine.multiplier);
    this.factorBits = formats.factorBitsOf(sweep);
    const formatOf = (store: number): Format => formats.of(sweep.stores[store]!.buffer);
    this.exponents = new Exponents(
      steps,
      polynomials,
      formatOf,
      (k) => isDual || formatOf(k).bits === 32,
    );
  }

  write(): FixedTrip {
    const { steps, sweep } = this.study;
    const canCarry = (store: number): boolean => {
      const { buffer } = sweep.stores[store]!;
      return this.formats.of(buffer).bits === 16 && !this.formats.mayOverflow(buffer);
    };
    const halves = this.formats.roundsOnce
      ? new Map<number, number>()
      : this.exponents.halves(canCarry);
    for (const step of steps) {
      if (step.op === "store") this.store(step.slot, step.from);
      else if (step.op === "load")
        this.values.set(step.to, this.load(step.slot, halves.get(step.slot)));
      else this.compute(step);
    }
    this.pairs.joinStores();
    const { loads, stores, results } = this;
    const [used, onlyAdds] = [
      withoutUnused(this.words.operations),
      stores.every(({ buffer }) => isInRegisters(buffer)),
    ];
    return { loads, stores, results, operations: onlyAdds ? termByTerm(used) : used };
  }

  private load(slot: number, half = 0): Term[] {
    const [{ buffer }, { size, power }] = [
      this.study.sweep.loads[slot]!,
      this.study.atoms[slot]!.bounds,
    ];
    if (isTable(buffer)) return [{ by: 1, a: { table: slot } }];
    if (isInRegisters(buffer)) {
      return this.formats.accumulatorOf(buffer).limbs.map((limb, i) => ({
        by: 1,
        a: this.words.load(limbIn(this.loads, slot, i), limb, limb.size, power),
      }));
    }
    const format = this.formats.of(buffer);
    const word = this.words.load(slot, format, Math.min(size, rangeOf(format)), power);
    return [{ by: 1, a: this.words.nudged(word, Math.trunc(half / 2 ** format.exponent)) }];
  }

  private compute(step: Exclude<Scheduled, { op: "load" | "store" }>): void {
    const [{ to }, { roundsOnce }] = [step, this.formats];
    const operand = (register: number): readonly Term[] =>
      isProduct(step) && !roundsOnce ? [this.factor(register)] : this.values.get(register)!;
    const a = operand(step.a);
    if (step.op === "scale") this.values.set(to, scaled(a, step.by.value));
    else if (step.op === "multiply") this.values.set(to, multiplied(a, operand(step.b)));
    else this.values.set(to, [...a, ...scaled(operand(step.b), step.op === "add" ? 1 : -1)]);
    if (!roundsOnce && !this.exponents.isOpen(to) && !this.exponents.isSaturating(to))
      this.settle(to);
  }

  /** Puts a value in one register, with as many bits as the sums ahead of it leave room for. */
  private settle(register: number): Term {
    const terms = this.values.get(register)!;
    if (terms.length === 1 && isPlain(terms[0]!)) return terms[0]!;
    const [needed, reach] = [this.exponents.of(register), this.exponents.reachOf(register)];
    const parts = this.parts(terms, needed, reach);
    const exponent = Math.max(needed, Math.min(...parts.map(({ word }) => word.exponent)));
    const [first, ...rest] = parts
      .toSorted((p, q) => q.sign - p.sign)
      .map(({ sign, word }) => ({ sign, word: this.aligned(word, exponent) }));
    const sum = rest.reduce(
      (partial, { sign, word }) => this.words.plus(partial, sign * first!.sign, word, reach),
      first!.word,
    );
    const settled = { by: first!.sign, a: sum };
    this.values.set(register, [settled]);
    return settled;
  }

  /** A value that is ready for a multiplier. */
  private factor(register: number): Term {
    const { by, a } = this.settle(register);
    if ("table" in a) return { by, a };
    // A sum of two 16-bit values may keep its last bit, and a constant then has one less.
    const isTooLong = this.factorBits === 16 ? a.size > 2 ** (a.exponent + 16) : a.bits > 32;
    const exponent = isTooLong ? exponentFor(MARGIN * a.size, this.factorBits) : a.exponent;
    if (!isTooLong && Math.abs(a.offset) < 2 ** a.exponent) return { by, a };
    const ready = (): Word => this.words.resized(this.words.rounded(a, exponent), 32);
    return { by, a: remember(this.made, `factor ${a.register} ${exponent}`, ready) };
  }

  private aligned(word: Word, exponent: number): Word {
    return remember(this.made, `${word.register} ${word.exponent} ${exponent}`, () =>
      this.words.shortened(this.words.at(word, exponent)),
    );
  }

  /** The terms as words that add up to them exactly. Constants are scaled to suit the `needed` exponent. */
  private parts(terms: readonly Term[], needed: number, reach: number): Signed[] {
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
  private sorted(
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
    return remember(this.made, `table ${factor.table}`, () => {
      const [slot, { tables }, bits] = [
        this.study.sweep.loads[factor.table]!,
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

  private store(slot: number, from: number): void {
    const { buffer } = this.study.sweep.stores[slot]!;
    const terms = scaled(this.values.get(Math.abs(from))!, Math.sign(from));
    const limbs = isInRegisters(buffer)
      ? this.partialSum(terms, buffer)
      : [this.result(terms, slot, Math.abs(from))];
    limbs.forEach((word, i) => this.words.store(limbIn(this.stores, slot, i), word));
    this.results[slot] = limbs;
  }

  private partialSum(terms: readonly Term[], buffer: Buffer): Word[] {
    const accumulator = this.formats.accumulatorOf(buffer);
    const [earlier, products] = this.sorted(terms, 0, false);
    const start = accumulator.limbs.flatMap(({ exponent, size }) => {
      const [first, ...rest] = earlier.filter(({ word }) => word.exponent === exponent);
      return first
        ? rest.reduce(
            (sum, { sign, word }) => this.words.plus(sum, sign, word, size),
            this.words.positive(first),
          )
        : [];
    });
    const sums = accumulated(this.words, this.pairs, products, accumulator, start);
    return sums.map((word, i) => this.words.resized(word, accumulator.limbs[i]!.bits));
  }

  /** A value in the format of the slot that it goes to. */
  private result(terms: readonly Term[], slot: number, register: number): Word {
    const { buffer } = this.study.sweep.stores[slot]!;
    const [{ words, formats }, format] = [this, this.formats.of(buffer)];
    if (terms.length === 0) return words.constant(0, format.exponent);
    const reach = formats.roundsOnce
      ? this.study.polynomials.bounds(absolute(this.study.polynomials.stored[slot]!)).size
      : this.exponents.reachOf(register);
    const parts = this.parts(terms, this.exponents.of(register), reach);
    const [{ sign, word: only }, isAlone] = [parts[0]!, parts.length === 1];

    const isCopy =
      isAlone && sign > 0 && only.slot !== undefined && only.exponent === format.exponent;
    if (
      isCopy &&
      only.size <= rangeOf(format) &&
      this.loads[only.slot]!.buffer.element === TYPE_OF_BITS[format.bits]
    )
      return only;
    const sum =
      !formats.roundsOnce &&
      this.exponents.isSaturating(register) &&
      this.saturatingSum(parts, register, format);
    if (sum) return words.at(sum, format.exponent);
    const dropped = format.exponent - only.exponent;
    const isBiased = isAlone && formats.mayOverflow(buffer) && dropped > 0 && dropped <= FEW_BITS;
    const rounded = isBiased
      ? words.roundedEvenly(words.positive(parts[0]!), format.exponent)
      : roundedOnce(words, parts, format.exponent);
    return words.saturated(rounded, format);
  }

  private saturatingSum(
    parts: readonly Signed[],
    register: number,
    format: Format,
  ): Word | undefined {
    const [first, second] = parts.toSorted((p, q) => q.sign - p.sign) as [Signed, Signed];
    const [a, b] = [first, second].map(({ word }) =>
      this.aligned(word, this.exponents.of(register)),
    ) as [Word, Word];
    const centred = this.words.centred(a, format.exponent, a.offset + second.sign * b.offset);
    if (first.sign < 0 || centred.bits > 32 || b.bits > 32) return undefined;
    const facts = { ...factsOfSum(centred, second.sign, b), size: rangeOf(format) };
    return this.words.emit(
      { op: "saturatingSum", subtracts: second.sign < 0 },
      [centred, b],
      facts,
    );
  }
}

function scaled(terms: readonly Term[], by: number): Term[] {
  return terms.map((term) => ({ ...term, by: term.by * by }));
}

function multiplied(left: readonly Term[], right: readonly Term[]): Term[] {
  if (![...left, ...right].every(isPlain))
    throw new Error("an exact sum has a term of three factors");
  return left.flatMap((p) => right.map((q) => ({ by: p.by * q.by, a: p.a, b: q.a })));
}

function isPlain({ by, b }: Term): boolean {
  return !b && powerIn(by) !== undefined;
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

/** The slot of one word of a sum. The second is in registers of its own. */
function limbIn(slots: Slot[], slot: number, limb: number): number {
  const { buffer, at } = slots[slot]!;
  return limb === 0
    ? slot
    : slots.push({ buffer: { ...buffer, name: `${buffer.name}High` }, at }) - 1;
}
