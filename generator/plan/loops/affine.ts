/** An integer that is only known when the kernel runs: a loop's counter, or a parameter. */
export interface Variable {
  /** Parameters have names. Counters get theirs when they are printed. */
  readonly name?: string;
}

/** offset + Σ stride·variable: a position in an array. */
export class Index {
  private constructor(
    readonly offset: number,
    readonly strides: ReadonlyMap<Variable, number>,
  ) {}

  static of(value: Index | number): Index {
    return typeof value === "number" ? new Index(value, new Map()) : value;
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
    const sum = new Map(this.strides);
    for (const [variable, stride] of strides) sum.set(variable, this.stride(variable) + stride);
    return new Index(this.offset + offset, new Map([...sum].filter(([, stride]) => stride !== 0)));
  }

  times(factor: number): Index {
    if (factor === 0) return Index.of(0);
    const strides = [...this.strides].map(([variable, by]) => [variable, by * factor] as const);
    return new Index(this.offset * factor + 0, new Map(strides));
  }

  /** This, with `value` in place of the variable. */
  with(variable: Variable, value: Index): Index {
    return this.plus(Index.variable(variable).before(value).times(this.stride(variable)));
  }

  /** from − this. */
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
}
