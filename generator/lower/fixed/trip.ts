import { remember } from "../../arrays.ts";
import { isInRegisters, type Buffer, type Slot } from "../../program/buffers.ts";
import type { Sweep } from "../../program/stages.ts";
import type { Scheduled } from "../schedule.ts";
import { absolute, type Atom, type Polynomials } from "./bounds.ts";
import { Exponents, isProduct } from "./exponents.ts";
import { exponentFor, MARGIN, rangeOf, TYPE_OF_BITS, type Format } from "./format.ts";
import type { Formats } from "./formats.ts";
import { termByTerm, withoutUnused } from "./order.ts";
import { Pairs } from "./pairs.ts";
import { Products } from "./products.ts";
import { roundedInto, saturatingSum } from "./results.ts";
import { accumulated } from "./sums.ts";
import { isTable } from "./tables.ts";
import { isPlain, multiplied, scaled, type Term } from "./terms.ts";
import { Words, type FixedOperation, type Signed, type Word } from "./words.ts";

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

export function fixedTrip(study: Study, formats: Formats): FixedTrip {
  return new TripWriter(study, formats).write();
}

/** Follows the schedule of a sweep. Each value stays a list of terms for as long as it can. */
class TripWriter {
  private readonly words = new Words();
  private readonly loads: Slot[];
  private readonly stores: Slot[];
  private readonly results: Word[][] = [];
  private readonly pairs: Pairs;
  private readonly exponents: Exponents;
  private readonly products: Products;
  private readonly values = new Map<number, readonly Term[]>([[0, []]]);
  private readonly made = new Map<string, Word>();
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
    this.products = new Products(this.words, this.pairs, sweep, this.loads, formats);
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
    const parts = this.products.parts(terms, needed, reach);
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
    const [earlier, products] = this.products.sorted(terms, 0, false);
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
    const { words, formats, exponents, study } = this;
    const { buffer } = study.sweep.stores[slot]!;
    const format = formats.of(buffer);
    if (terms.length === 0) return words.constant(0, format.exponent);
    const reach = formats.roundsOnce
      ? study.polynomials.bounds(absolute(study.polynomials.stored[slot]!)).size
      : exponents.reachOf(register);
    const parts = this.products.parts(terms, exponents.of(register), reach);
    if (parts.length === 1 && this.isCopy(parts[0]!, format)) return parts[0]!.word;
    if (!formats.roundsOnce && exponents.isSaturating(register)) {
      const both = parts.map(({ sign, word }) => ({
        sign,
        word: this.aligned(word, exponents.of(register)),
      }));
      const sum = saturatingSum(words, both, format);
      if (sum) return sum;
    }
    return roundedInto(words, parts, format, formats.mayOverflow(buffer));
  }

  /** Whether it was loaded from the same format, and so needs nothing done to it. */
  private isCopy({ sign, word }: Signed, { bits, exponent }: Format): boolean {
    const from = this.loads[word.slot ?? -1]?.buffer;
    return sign > 0 && word.exponent === exponent && from?.element === TYPE_OF_BITS[bits];
  }
}

/** The slot of one word of a sum. The second is in registers of its own. */
function limbIn(slots: Slot[], slot: number, limb: number): number {
  const { buffer, at } = slots[slot]!;
  return limb === 0
    ? slot
    : slots.push({ buffer: { ...buffer, name: `${buffer.name}High` }, at }) - 1;
}
