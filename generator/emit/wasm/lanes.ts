import { remember, times } from "../../arrays.ts";

/** The shape of a 128-bit vector. */
export interface Shape {
  readonly name: "f32x4" | "f64x2";
  readonly array: string;
  readonly lanes: number;
  /** Of one lane. */
  readonly bytes: number;
}

export const SHAPES = {
  f32: { name: "f32x4", array: "Float32Array", lanes: 4, bytes: 4 },
  f64: { name: "f64x2", array: "Float64Array", lanes: 2, bytes: 8 },
} as const satisfies Record<string, Shape>;

/** The operands of a load or a store, for a slot that is `offset` from where a pointer is. */
export type Address = (offset: number) => string;

/**
 * Moves values between memory, where one iteration's slots are neighbours, and vectors, where
 * one slot's iterations are. Lane l of the slot at `offset` is at `offset + l·stride`.
 */
export class Lanes {
  private readonly known = new Map<string, string>();

  constructor(
    private readonly shape: Shape,
    /** How many lanes hold an iteration. The rest hold anything, and are never stored. */
    private readonly active: number,
    /** Gives an expression a local of its own. */
    private readonly bind: (expression: string) => string,
  ) {}

  /** `first` is the start of the run of neighbouring slots that this one is loaded with. */
  load(at: Address, stride: number, first: number, offset: number): string {
    const { lanes, bytes } = this.shape;
    const vector = (from: number): string => this.once(`(v128.load ${at(from)})`);
    if (stride === 0) return this.once(`(v128.load${8 * bytes}_splat ${at(offset)})`);
    if (stride === 1 || this.active === 1) return vector(offset);
    if (stride === -1) return this.reverse(vector(offset - lanes + 1));
    if (Math.abs(stride) === 2) {
      const lowest = first + Math.min(0, stride * (lanes - 1));
      const picks = times(lanes, (lane) => offset + lane * stride - lowest);
      return this.shuffle(vector(lowest), vector(lowest + lanes), picks);
    }
    const rows = times(
      lanes,
      (lane) => () => vector(first + Math.min(lane, this.active - 1) * stride),
    );
    return this.column(rows, offset - first);
  }

  /** Stores a run of neighbouring slots, the first at `offset`. */
  store(at: Address, stride: number, offset: number, values: readonly string[]): string[] {
    const { lanes } = this.shape;
    const [a, b] = values as [string, string];
    if (stride === 1) return this.part(at, offset, a, 0, this.active);
    if (stride === -1 && this.active === lanes) {
      return this.part(at, offset - lanes + 1, this.reverse(a), 0, lanes);
    }
    if (values.length === 2 && Math.abs(stride) === 2 && this.active === lanes) {
      // Reversing and then zipping is two plain instructions; the same in one shuffle takes three.
      const [first, second] = stride > 0 ? [a, b] : [this.reverse(a), this.reverse(b)];
      const start = offset + Math.min(0, stride * (lanes - 1));
      return [0, 1].flatMap((half) =>
        this.part(at, start + half * lanes, this.zip(first, second, (half * lanes) / 2), 0, lanes),
      );
    }
    const rows = times(lanes, (i) => () => values[Math.min(i, values.length - 1)]!);
    return times(this.active, (lane) => {
      const to = offset + lane * stride;
      if (values.length === 1) return this.part(at, to, a, lane, 1);
      if (values.length > 2 || lanes === 2)
        return this.part(at, to, this.column(rows, lane), 0, values.length);
      return this.part(at, to, this.zip(a, b, lane), 2 * (lane % 2), 2);
    }).flat();
  }

  /** The longest run of neighbouring slots that moves as one. */
  runLength(stride: number): number {
    return Math.max(1, Math.min(Math.abs(stride), this.shape.lanes));
  }

  /** Stores `count` lanes, from lane `from` on. */
  private part(at: Address, offset: number, vector: string, from: number, count: number): string[] {
    const { lanes, bytes } = this.shape;
    if (count === lanes) return [`(v128.store ${at(offset)} ${vector})`];
    const width = Math.min(count, 2);
    const operands = at(offset).replace(" ", ` ${from / width} `);
    const head = `(v128.store${8 * bytes * width}_lane ${operands} ${vector})`;
    return count === 3 ? [head, ...this.part(at, offset + 2, vector, 2, 1)] : [head];
  }

  /** One column of a square of vectors. Whole transposes share their shuffles. */
  private column(rows: readonly (() => string)[], i: number): string {
    const pair = (first: number): string => this.zip(rows[first]!(), rows[first + 1]!(), i);
    if (rows.length === 2) return pair(0);
    return this.shuffle(pair(0), pair(2), i % 2 === 0 ? [0, 1, 4, 5] : [2, 3, 6, 7]);
  }

  /** a and b interleaved: the half of them that has lane i. */
  private zip(a: string, b: string, i: number): string {
    if (this.shape.lanes === 2) return this.shuffle(a, b, [i, 2 + i]);
    return this.shuffle(a, b, i < 2 ? [0, 4, 1, 5] : [2, 6, 3, 7]);
  }

  private reverse(a: string): string {
    return this.shuffle(a, a, times(this.shape.lanes, (lane) => lane).reverse());
  }

  private shuffle(a: string, b: string, picks: readonly number[]): string {
    const { bytes } = this.shape;
    const order = picks.flatMap((lane) => times(bytes, (byte) => lane * bytes + byte));
    return this.once(`(i8x16.shuffle ${order.join(" ")} ${a} ${b})`);
  }

  private once(expression: string): string {
    return remember(this.known, expression, () => this.bind(expression));
  }
}
