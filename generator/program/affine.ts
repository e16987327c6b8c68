import { remember } from "../arrays.ts";
import type { Buffer } from "./buffers.ts";

/** An integer that is known only when the kernel runs: a counter, a parameter, or a formula. */
export interface Variable {
  /** Parameters have names. Counters get theirs in lowering. */
  readonly name?: string;
  readonly formula?: Formula;
  /** A counter stays below this. */
  readonly count?: number;
  /** Set in lowering: it is a position in this buffer, which a machine may keep as an address. */
  readonly into?: Buffer;
}

/** What an Index cannot say. Quotients and remainders are of integers that are not negative. */
export type Formula =
  | {
      readonly op: "min" | "max" | "times" | "quotient" | "remainder";
      readonly a: Index;
      readonly b: Index;
    }
  | { readonly op: "lookup"; readonly buffer: Buffer; readonly a: Index };

const NO_STRIDES: ReadonlyMap<Variable, number> = new Map();

/** offset + Σ stride·variable: a position in an array. */
export class Index {
  private constructor(
    readonly offset: number,
    readonly strides: ReadonlyMap<Variable, number>,
  ) {}

  static of(value: Index | number): Index {
    return typeof value === "number" ? new Index(value, NO_STRIDES) : value;
  }

  static variable(variable: Variable): Index {
    return new Index(0, new Map([[variable, 1]]));
  }

  /** The position, where no variable moves it. */
  get constant(): number | undefined {
    return this.strides.size === 0 ? this.offset : undefined;
  }

  stride(variable: Variable | undefined): number {
    return (variable && this.strides.get(variable)) ?? 0;
  }

  plus(other: Index | number): Index {
    const { offset, strides } = Index.of(other);
    if (strides.size === 0) return new Index(this.offset + offset, this.strides);
    const sum = new Map(this.strides);
    for (const [variable, stride] of strides) {
      const total = this.stride(variable) + stride;
      if (total === 0) sum.delete(variable);
      else sum.set(variable, total);
    }
    return new Index(this.offset + offset, sum);
  }

  times(factor: number): Index {
    if (factor === 0) return Index.of(0);
    if (factor === 1) return this;
    const strides = [...this.strides].map(([variable, by]) => [variable, by * factor] as const);
    return new Index(this.offset * factor + 0, new Map(strides));
  }

  minus(other: Index | number): Index {
    return this.plus(Index.of(other).times(-1));
  }

  /** from − this: the position that counts back from `from`. */
  before(from: Index | number): Index {
    return this.times(-1).plus(from);
  }

  /** Whether the two stay the same distance apart. */
  movesWith(other: Index): boolean {
    return (
      this.strides.size === other.strides.size &&
      [...this.strides].every(([variable, stride]) => other.stride(variable) === stride)
    );
  }

  /** The terms whose variables pass the test, without the offset. */
  terms(keep: (variable: Variable) => boolean): Index {
    return new Index(0, new Map([...this.strides].filter(([variable]) => keep(variable))));
  }

  /** The least and the most that it can be. No variable is negative. */
  range(): [least: number, most: number] {
    const ends: [number, number] = [this.offset, this.offset];
    for (const [{ count = Infinity }, stride] of this.strides)
      ends[stride < 0 ? 0 : 1] += stride * (count - 1);
    return ends;
  }

  /** Whether it is a multiple of n whatever its variables are. */
  isMultipleOf(n: number): boolean {
    return [this.offset, ...this.strides.values()].every((by) => by % n === 0);
  }
}

export const ORIGIN: Index = Index.of(0);

const FOLDS = {
  min: Math.min,
  max: Math.max,
  times: (a: number, b: number): number => a * b,
  quotient: (a: number, b: number): number => Math.floor(a / b),
  remainder: (a: number, b: number): number => a % b,
};

/** `op` of two indices, worked out now as far as it can be. */
export function derive(op: keyof typeof FOLDS, left: Index | number, right: Index | number): Index {
  const [a, b] = [Index.of(left), Index.of(right)];
  if (a.constant !== undefined && b.constant !== undefined)
    return Index.of(FOLDS[op](a.constant, b.constant));
  if (op === "times" && a.constant !== undefined) return b.times(a.constant);
  if (op === "times" && b.constant !== undefined) return a.times(b.constant);
  return Index.variable({ formula: { op, a, b } });
}

/** The same value, which a sweep takes as an argument. Sweeps that differ only in those are one function. */
export function argument(value: Index): Index {
  return Index.variable({ formula: { op: "times", a: value, b: Index.of(1) } });
}

/** The integer at a position in a buffer of positions. */
export function lookup(buffer: Buffer, at: Index | number): Index {
  return Index.variable({ formula: { op: "lookup", buffer, a: Index.of(at) } });
}

/** Σ digit·weight, for digits from the first. */
export function fromDigits(digits: readonly Index[], weight: (digit: number) => number): Index {
  return digits.reduce((sum, digit, d) => sum.plus(digit.times(weight(d))), ORIGIN);
}

/** The variables of an index, and those inside their formulas. */
export function variablesOf(index: Index): Variable[] {
  const found: Variable[] = [];
  for (const variable of index.strides.keys()) {
    const { formula } = variable;
    found.push(variable);
    if (formula) found.push(...variablesOf(formula.a));
    if (formula && "b" in formula) found.push(...variablesOf(formula.b));
  }
  return found;
}

/** Whether a variable is the counter, or is computed from it. */
export function follows(variable: Variable, counter: Variable): boolean {
  if (!variable.formula) return variable === counter;
  return variablesOf(Index.variable(variable)).includes(counter);
}

/** Replaces variables, inside formulas too. A formula that indices share stays shared. */
export function substitution(
  valueOf: (variable: Variable) => Index | undefined,
): (index: Index) => Index {
  const known = new Map<Variable, Index>();
  const replace = (variable: Variable): Index => {
    const [value, { formula }] = [valueOf(variable), variable];
    if (value || !formula) return value ?? Index.variable(variable);
    if (formula.op === "lookup") return lookup(formula.buffer, apply(formula.a));
    return derive(formula.op, apply(formula.a), apply(formula.b));
  };
  const apply = (index: Index): Index =>
    [...index.strides].reduce(
      (sum, [variable, by]) =>
        sum.plus(remember(known, variable, () => replace(variable)).times(by)),
      Index.of(index.offset),
    );
  return apply;
}
