import { bitLength } from "../../algebra/integers.ts";
import { reduce } from "../../algebra/modular.ts";
import type { Register } from "../code.ts";
import {
  larger,
  registerOf,
  residueBound,
  single,
  type Digit,
  type Reducer,
  type Residue,
} from "./arithmetic.ts";
import { dividedProduct, montgomeryProduct, multiplierFor, type Multiplier } from "./products.ts";
import type { Word } from "./word.ts";
import { Word52 } from "./word52.ts";

/** A residue is one unsigned word, which grows until it would wrap around. */
export class Words implements Reducer {
  readonly digits = 1;
  readonly digitBits: number;
  readonly reducedSize: bigint;
  readonly description: string;
  readonly prepare?: (a: Residue) => readonly Digit[];
  private readonly multiplier: Multiplier;
  /** A sum of two residues may not fit, so each sum is corrected as it is made. */
  private readonly isTight: boolean;
  private readonly largestProduct: bigint;

  constructor(
    private readonly word: Word,
    private readonly q: bigint,
  ) {
    this.digitBits = word.bits;
    this.reducedSize = q - 1n;
    this.isTight = 2n * q > word.radix;
    this.largestProduct = (2n + word.roughness) * q;
    const { name, prepare } = (this.multiplier = multiplierFor(word, q));
    this.description = `unsigned ${word.bits}-bit words, with ${name}`;
    this.prepare =
      prepare &&
      ((a) =>
        prepare(
          this.canonical(a)[0]!.register,
          this.canonical(this.scale(a, word.radix))[0]!.register,
        ).map((register) => ({ register, size: word.radix - 1n })));
  }

  accept(digits: readonly Digit[]): Residue {
    const [{ word, q }, { register, size }] = [this, digits[0]!];
    return word instanceof Word52 && size >= word.radix
      ? { digits: [word.narrowed(register, q)] }
      : { digits };
  }

  add(a: Residue, b: Residue): Residue {
    const { word, q } = this;
    this.align(a, b);
    if (this.isTight) {
      const [big, small] = larger(a, b) === a ? [a, b] : [b, a];
      this.shrink(small, q - 1n);
      return this.corrected(big, word.subtract(word.constant(q), registerOf(small)));
    }
    while (residueBound(a) + residueBound(b) >= word.radix) this.makeRoom(a, b);
    const [x, y] = [a.digits[0]!, b.digits[0]!];
    const [size, least] = [x.size + y.size, (x.least ?? 0n) + (y.least ?? 0n)];
    return { digits: [{ register: word.add(x.register, y.register), size, least }], owes: a.owes };
  }

  subtract(a: Residue, b: Residue): Residue {
    const { word, q } = this;
    this.align(a, b);
    if (this.isTight) {
      this.shrink(b, q);
      return this.corrected(a, registerOf(b));
    }
    // A multiple of q that is added first keeps the difference from being negative.
    const offset = (): bigint => {
      const lack = residueBound(b) - (a.digits[0]!.least ?? 0n);
      return lack > 0n ? q * ((lack + q - 1n) / q) : 0n;
    };
    while (residueBound(a) + offset() >= word.radix) this.makeRoom(a, b);
    const { register, size, least } = this.raised(a.digits[0]!, offset());
    const difference = word.subtract(register, registerOf(b));
    return {
      digits: [{ register: difference, size, least: least - residueBound(b) }],
      owes: a.owes,
    };
  }

  /** One multiple of q then serves all the differences, if the sums beside them still fit. */
  reserve(a: Residue, products: number): void {
    const offset = BigInt(products) * this.largestProduct;
    const room = this.word.radix - 1n - 2n * offset;
    if (a.owes || a.digits[0]!.least || room < this.largestProduct) return;
    this.shrink(a, room);
    a.digits = [this.raised(a.digits[0]!, offset)];
  }

  negate(a: Residue): Residue {
    return this.subtract({ ...single(this.word.constant(0n), 0n), owes: a.owes }, a);
  }

  scale(a: Residue, by: bigint): Residue {
    const { word, q, multiplier } = this;
    const w = reduce(a.owes ? by * word.radix : by, q);
    // A plain product is quicker, if it leaves room for some sums.
    if (8n * w * residueBound(a) < word.radix)
      return single(word.times(registerOf(a), w), w * residueBound(a));
    const factor = multiplier.tabulate(w).map((value) => word.constant(value));
    return { digits: [multiplier.times(a.digits[0]!, factor, w)] };
  }

  multiply(a: Residue, b: Residue): Residue {
    const { word, q } = this;
    const [data, { factor }] = b.factor ? [a, b] : [b, a];
    if (factor)
      return { digits: [this.multiplier.times(data.digits[0]!, factor)], owes: data.owes };
    for (const operand of [a, b]) this.settle(operand);
    if (residueBound(a) * residueBound(b) < word.radix)
      return single(word.low(registerOf(a), registerOf(b)), residueBound(a) * residueBound(b));
    const [big, small] = larger(a, b) === a ? [a, b] : [b, a];
    const isOdd = q % 2n === 1n;
    if (!isOdd || residueBound(a) * residueBound(b) >= q * word.radix) this.shrink(small, q - 1n);
    const product = isOdd ? montgomeryProduct : dividedProduct;
    return { digits: [product(word, q, registerOf(big), registerOf(small))], owes: isOdd };
  }

  reduce(a: Residue, most: bigint): void {
    this.settle(a);
    this.shrink(a, most);
  }

  canonical(a: Residue): readonly Digit[] {
    this.reduce(a, this.q - 1n);
    return a.digits;
  }

  tabulate(constant: bigint): bigint[] {
    return this.multiplier.tabulate(reduce(constant, this.q));
  }

  fromTable(factor: readonly Register[]): Residue {
    const { multiplier, word, q } = this;
    const value = multiplier.keepsFactor
      ? { register: factor[0]!, size: q - 1n }
      : multiplier.times({ register: word.constant(1n), size: 1n }, factor);
    return { digits: [value], factor };
  }

  /** a − b, for b up to q, and q more if that is negative. */
  private corrected(a: Residue, b: Register): Residue {
    const size = residueBound(a) < this.q ? this.q - 1n : residueBound(a);
    return { ...single(this.word.difference(registerOf(a), b, this.q), size), owes: a.owes };
  }

  private raised({ register, size, least = 0n }: Digit, by: bigint): Required<Digit> {
    const { word } = this;
    return { register: word.add(register, word.constant(by)), size: size + by, least: least + by };
  }

  /** Montgomery products are summed as they are, so that one correction serves them all. */
  private align(a: Residue, b: Residue): void {
    if (!a.owes !== !b.owes) this.settle(a.owes ? a : b);
  }

  private settle(a: Residue): void {
    if (a.owes) Object.assign(a, this.scale(a, 1n), { owes: false });
  }

  /**
   * Cuts the larger term of a sum that might wrap around. Beside a fresh product, half is enough for
   * several more. But sums of sums double at each step, so there it takes the most bits for its time.
   */
  private makeRoom(a: Residue, b: Residue): void {
    const [big, small] = larger(a, b) === a ? [a, b] : [b, a];
    const [digit, { code, machine }] = [big.digits[0]!, this.word];
    const isDoubling = residueBound(small) > this.largestProduct;
    const ways = [() => this.halved(digit), ...(isDoubling ? this.remainders(digit) : [])];
    const bitsGained = ({ size }: Digit): number => bitLength(digit.size / (size + 1n)) - 1;
    big.digits = [
      code.best(ways, machine, (time, result) => time / Math.max(0.9, bitsGained(result))),
    ];
  }

  private halved({ register, size }: Digit): Digit {
    const multiple = this.q * (size / (2n * this.q) + 1n);
    return { register: this.word.lessIfAtLeast(register, multiple), size: multiple - 1n };
  }

  /** Takes off an estimate of the quotient, if that saves time, and then halves what is left. */
  private shrink(a: Residue, most: bigint): void {
    const halving = (digit: Digit): Digit =>
      digit.size > most ? halving(this.halved(digit)) : digit;
    const digit = a.digits[0]!;
    const starts = [() => digit, ...(digit.size > 2n * most + 1n ? this.remainders(digit) : [])];
    const ways = starts.map((start) => () => halving(start()));
    a.digits = [this.word.code.best(ways, this.word.machine)];
  }

  /** Ways to a − k·q, for a k that is at most a/q. */
  private remainders(a: Digit): (() => Digit)[] {
    const { word, q, multiplier } = this;
    const bits = bitLength(q);
    const one = (): Register[] => multiplier.tabulate(1n).map((value) => word.constant(value));
    // Just below a power of two, the quotient by that power is nearly right.
    const power = 1n << BigInt(bits);
    const afterShift = power - 1n + (a.size / power) * (power - q);
    const byShift = (): Digit => ({
      register: word.wrappedAt(a.register, bits, power - q),
      size: afterShift,
    });
    // Granlund and Montgomery's reciprocal, which is rounded up, gives the very quotient of a small a.
    const scale = (word.radix * power) / 2n;
    const reciprocal = scale / q + 1n;
    const byReciprocal = (): Digit => {
      const k = word.shift(word.high(a.register, word.constant(reciprocal)), 1 - bits);
      return { register: word.plusTimes(a.register, k, -q), size: q - 1n };
    };
    return [
      () => multiplier.times(a, one(), 1n),
      ...(afterShift < a.size ? [byShift] : []),
      ...(a.size * (reciprocal * q - scale) < scale ? [byReciprocal] : []),
    ];
  }
}
