import { bitLength } from "../../algebra/integers.ts";
import { balance } from "../../algebra/modular.ts";
import { Scalar } from "../../algebra/scalar.ts";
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
import { EXACT, type Exact } from "./exact.ts";

/** Up to here an estimate of a quotient is good enough to tell its floor. */
const SURELY_FLOORED = 2n ** 49n;

/** A residue is one double of either sign, which grows until it would no longer be exact. */
export class Doubles implements Reducer {
  readonly digits = 1;
  readonly digitBits: number;
  readonly reducedSize: bigint;
  readonly description: string;
  /** Any value up to this can be reduced. */
  private readonly limit: bigint;

  constructor(
    private readonly exact: Exact,
    private readonly q: bigint,
  ) {
    this.digitBits = bitLength(q);
    this.reducedSize = q / 2n + 4n;
    this.limit = q < 8n ? q << 50n : EXACT - 2n * q;
    const isSplit = this.reducedSize ** 2n > this.limit;
    this.description = `integers in doubles, with Barrett reduction${isSplit ? " of products that are taken in two exact halves" : ""}`;
  }

  accept(digits: readonly Digit[], bits: number): Residue {
    return digits
      .map((digit, i) => this.scale({ digits: [digit] }, 1n << BigInt(i * bits)))
      .reduce((sum, term) => this.add(sum, term));
  }

  add(a: Residue, b: Residue): Residue {
    while (residueBound(a) + residueBound(b) > this.limit) this.shrink(larger(a, b));
    return { digits: [this.exact.add(a.digits[0]!, b.digits[0]!)] };
  }

  subtract(a: Residue, b: Residue): Residue {
    while (residueBound(a) + residueBound(b) > this.limit) this.shrink(larger(a, b));
    return { digits: [this.exact.subtract(a.digits[0]!, b.digits[0]!)] };
  }

  negate(a: Residue): Residue {
    return { digits: [this.exact.negate(a.digits[0]!)] };
  }

  scale(a: Residue, by: bigint): Residue {
    const w = balance(by, this.q);
    return w === 1n ? a : this.product(a, { digits: [this.exact.constant(w)] }, w);
  }

  multiply(a: Residue, b: Residue): Residue {
    return a.factor ? this.product(b, a) : this.product(a, b);
  }

  reduce(a: Residue, most: bigint): void {
    if (residueBound(a) > most) this.shrink(a);
  }

  canonical(a: Residue): readonly Digit[] {
    if (a.isCanonical) return a.digits;
    this.reduce(a, SURELY_FLOORED);
    const [{ q }, { code }, x] = [this, this.exact, registerOf(a)];
    // Moved by a half, the quotient is never near a step, so its estimate falls on the right side.
    const register = this.nearest(
      x,
      code.emit("subtract", x, code.constant(Scalar.of(q - 1n, 2n))),
    );
    return [{ register, size: q - 1n }];
  }

  tabulate(constant: bigint): bigint[] {
    return [balance(constant, this.q)];
  }

  prepare(a: Residue): readonly Digit[] {
    return [{ register: this.nearest(registerOf(a)), size: this.reducedSize }];
  }

  fromTable(slots: readonly Register[]): Residue {
    return { ...single(slots[0]!, this.reducedSize), factor: slots };
  }

  /** a − q·k, for the integer k that is nearest to near/q. It is never −0. */
  private nearest(a: Register, near = a): Register {
    const [{ exact, q }, { code }] = [this, this.exact];
    const negated = exact.nearestNegated(exact.estimate(Scalar.of(1n, q), near));
    return code.emit("add", a, code.emit("multiply", code.constant(q), negated));
  }

  private shrink(a: Residue): void {
    a.digits = [{ register: this.nearest(registerOf(a)), size: this.reducedSize }];
    a.isCanonical = false;
  }

  /** `w` is the value of b, if that is a constant. */
  private product(a: Residue, b: Residue, w?: bigint): Residue {
    const least = (c: Residue): bigint =>
      residueBound(c) < this.reducedSize ? residueBound(c) : this.reducedSize;
    if (least(a) * least(b) > this.limit) return this.productInHalves(a, b, w);
    while (residueBound(a) * residueBound(b) > this.limit) this.shrink(larger(a, b));
    return { digits: [this.exact.multiply(b.digits[0]!, a.digits[0]!)] };
  }

  /**
   * a·b − k·q, where neither product fits. With b and q each cut into a multiple of 2^bits and the
   * rest, all four partial products have few enough digits, and so have their differences.
   */
  private productInHalves(a: Residue, b: Residue, w?: bigint): Residue {
    const [{ exact, q }, { code }] = [this, this.exact];
    const bits = Math.ceil(this.digitBits / 2);
    const base = 1n << BigInt(bits);
    this.reduce(b, q);
    this.reduce(a, EXACT / (4n * base));
    const halves = (c: bigint): [bigint, bigint] => [c - balance(c, base), balance(c, base)];
    const [x, y] = [registerOf(a), registerOf(b)];
    const upper = w === undefined ? exact.nearest(y, bits) : code.constant(halves(w)[0]);
    const lower = w === undefined ? code.emit("subtract", y, upper) : code.constant(halves(w)[1]);
    const ratio =
      w === undefined ? exact.estimate(Scalar.of(1n, q), y) : code.constant(Scalar.of(w, q));
    const k = exact.nearest(code.emit("multiply", ratio, x));
    const [high, low] = halves(q).map((part, i) => {
      const multiple = part === 1n ? k : code.emit("multiply", code.constant(part), k);
      return code.emit("subtract", code.emit("multiply", i === 0 ? upper : lower, x), multiple);
    });
    // The quotient is estimated in three roundings.
    return single(
      code.emit("add", high!, low!),
      q / 2n + 1n + ((residueBound(a) * residueBound(b)) >> 51n),
    );
  }
}
