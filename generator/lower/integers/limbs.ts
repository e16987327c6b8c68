import { bitLength } from "../../algebra/integers.ts";
import { balance } from "../../algebra/modular.ts";
import { Scalar } from "../../algebra/scalar.ts";
import { times } from "../../arrays.ts";
import { LIMB_BITS } from "../../program/residue-traits.ts";
import type { Register } from "../code.ts";
import { larger, residueBound, type Digit, type Reducer, type Residue } from "./arithmetic.ts";
import type { Exact } from "./exact.ts";

/** Reduction takes multiples of the modulus from a column, which must stay exact. */
const LARGEST_COLUMN = 2n ** 48n;

/** A residue is a few doubles of either sign: its digits, with no carries until they are needed. */
export class Limbs implements Reducer {
  readonly digits: number;
  readonly digitBits: number;
  readonly reducedSize: bigint;
  readonly description: string;
  private readonly base: bigint;
  private readonly zero: Digit;

  constructor(
    private readonly exact: Exact,
    private readonly q: bigint,
  ) {
    this.digits = Math.ceil(bitLength(q) / LIMB_BITS);
    this.digitBits = Math.ceil(bitLength(q) / this.digits);
    this.base = 1n << BigInt(this.digitBits);
    this.reducedSize = this.base;
    this.zero = exact.constant(0n);
    this.description = `${this.digits} limbs of ${this.digitBits} bits in doubles, with Barrett reduction`;
  }

  accept(digits: readonly Digit[], bits: number): Residue {
    const columns = times(this.digits, () => this.zero);
    digits.forEach((digit, i) => {
      const [at, shift] = [Math.floor((i * bits) / this.digitBits), (i * bits) % this.digitBits];
      columns[at] = this.exact.addTimes(columns[at] ?? this.zero, 1n << BigInt(shift), digit);
    });
    return { digits: Array.from(columns, (column) => column ?? this.zero) };
  }

  add(a: Residue, b: Residue): Residue {
    return this.columnwise(a, b, (x, y) => this.exact.add(x, y));
  }

  subtract(a: Residue, b: Residue): Residue {
    return this.columnwise(a, b, (x, y) => this.exact.subtract(x, y));
  }

  negate(a: Residue): Residue {
    return { digits: a.digits.map((digit) => this.exact.negate(digit)) };
  }

  scale(a: Residue, by: bigint): Residue {
    return this.multiply(a, { digits: this.tabulate(by).map((c) => this.exact.constant(c)) });
  }

  multiply(a: Residue, b: Residue): Residue {
    const [{ exact }, n] = [this, this.digits];
    for (const operand of [a, b]) this.reduce(operand, LARGEST_COLUMN);
    while (BigInt(n) * residueBound(a) * residueBound(b) > LARGEST_COLUMN)
      this.shrink(larger(a, b));
    const columns = times(2 * n - 1, () => this.zero);
    a.digits.forEach((x, i) =>
      b.digits.forEach(
        (y, j) => (columns[i + j] = exact.add(columns[i + j]!, exact.multiply(y, x))),
      ),
    );
    while (columns.length > n && columns.at(-1)!.size === 0n) columns.pop();
    return { digits: columns };
  }

  reduce(a: Residue, most: bigint): void {
    if (a.digits.length > this.digits || residueBound(a) > most) this.shrink(a);
  }

  canonical(a: Residue): readonly Digit[] {
    if (a.isCanonical) return a.digits;
    // It is now less than q in size, and with no other digit negative, the top one has its sign.
    const floored = this.carried(this.divided(a.digits), true);
    const [, sign] = this.exact.split(floored.at(-1)!, this.digitBits + 2, true);
    const raised = this.limbsOf(this.q).map((limb, i) =>
      this.exact.addTimes(floored[i]!, -limb, sign),
    );
    return this.carried(raised, true).map((digit) => ({ ...digit, size: this.base - 1n }));
  }

  tabulate(constant: bigint): bigint[] {
    return this.limbsOf(balance(constant, this.q));
  }

  prepare(a: Residue): readonly Digit[] {
    this.shrink(a);
    return a.digits;
  }

  fromTable(slots: readonly Register[]): Residue {
    return { digits: slots.map((register) => ({ register, size: (this.base * 3n) / 4n })) };
  }

  private limbsOf(value: bigint): bigint[] {
    let rest = value;
    return times(this.digits, (i) => {
      const limb = i === this.digits - 1 ? rest : balance(rest, this.base);
      rest = (rest - limb) / this.base;
      return limb;
    });
  }

  private columnwise(a: Residue, b: Residue, op: (x: Digit, y: Digit) => Digit): Residue {
    while (residueBound(a) + residueBound(b) > LARGEST_COLUMN) this.shrink(larger(a, b));
    const length = Math.max(a.digits.length, b.digits.length);
    return { digits: times(length, (i) => op(a.digits[i] ?? this.zero, b.digits[i] ?? this.zero)) };
  }

  private shrink(a: Residue): void {
    a.digits = this.bounded(this.carried(this.divided(a.digits)), (this.q * 5n) / 8n);
    a.isCanonical = false;
  }

  /** Long division, from the top column down. The columns that are left sum to 5q/8 at most. */
  private divided(digits: readonly Digit[]): Digit[] {
    const [{ exact, q, base }, limbs] = [this, this.limbsOf(this.q)];
    for (let columns = [...digits]; ;) {
      const first = columns.length - this.digits;
      const divisor = q * base ** BigInt(first);
      const weights = columns.map((_, i) => base ** BigInt(i));
      // Columns too light to move the quotient by a tenth between them are left out of its estimate.
      const terms = columns.flatMap(({ register, size }, i) =>
        80n * size * weights[i]! > divisor
          ? exact.estimate(Scalar.of(weights[i]!, divisor), register)
          : [],
      );
      if (terms.length > 0) {
        const total = columns.reduce((sum, { size }, i) => sum + size * weights[i]!, 0n);
        const estimate = terms.reduce((sum, term) => exact.code.emit("add", sum, term));
        const k = { register: exact.nearest(estimate), size: total / divisor + 1n };
        columns = columns.map((column, i) => exact.addTimes(column, -(limbs[i - first] ?? 0n), k));
      }
      const left = (divisor * 5n) / 8n;
      columns = this.bounded(columns, left);
      if (first === 0) return columns;
      const top = columns.pop()!;
      columns.push(exact.addTimes(columns.pop()!, base, top));
      columns = this.bounded(columns, left);
    }
  }

  /** The top column can only be as large as the whole, and what the others may cancel of it. */
  private bounded(columns: readonly Digit[], whole: bigint): Digit[] {
    const top = columns.at(-1)!;
    const size = columns.slice(0, -1).reduce((most, { size }) => (most + size) / this.base, whole);
    return columns.with(-1, { ...top, size: size < top.size ? size : top.size });
  }

  private carried(columns: readonly Digit[], floor = false): Digit[] {
    const digits = [...columns];
    for (let i = 0; i < digits.length - 1; i++) {
      const [low, high] = this.exact.split(digits[i]!, this.digitBits, floor);
      [digits[i], digits[i + 1]] = [low, this.exact.add(digits[i + 1]!, high)];
    }
    return digits;
  }
}
