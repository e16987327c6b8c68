import { Fault } from "../runner.ts";

/** An array, stored column by column. Without a size, it is one column. */
export interface Matrix {
  readonly re: Float64Array;
  readonly im?: Float64Array;
  readonly size?: readonly number[];
}

export type Value = number | Matrix;

export function matrix(value: Value): Matrix {
  return typeof value === "number" ? { re: Float64Array.of(value) } : value;
}

export function real(value: Value): number {
  if (typeof value !== "number") throw new Fault("it computes with a whole vector");
  return value;
}

export function sizeOf({ re, size = [re.length, 1] }: Matrix): readonly number[] {
  return size;
}

/** The same array with its axes in reverse order, so that rows lie where columns did. */
export function transposed(array: Matrix): Matrix {
  const size = sizeOf(array);
  const from = (at: number): number => {
    let index = 0;
    for (const n of [...size].reverse()) [index, at] = [index * n + (at % n), Math.floor(at / n)];
    return index;
  };
  const moved = (part: Float64Array): Float64Array => part.map((_, at) => part[from(at)]!);
  return { re: moved(array.re), im: array.im && moved(array.im), size: [...size].reverse() };
}

export function isVector(value: Value): boolean {
  return sizeOf(matrix(value)).length === 2 && sizeOf(matrix(value)).includes(1);
}

export const BUILT_IN: ReadonlyMap<string, (a: Value, b: Value) => Value> = new Map(
  Object.entries<(a: Value, b: Value) => Value>({
    zeros: (rows, columns) => ({ re: new Float64Array(columns === 1 ? real(rows) : 0) }),
    numel: (x) => matrix(x).re.length,
    size: (x) => ({ re: Float64Array.from(sizeOf(matrix(x))) }),
    isvector: (x) => Number(isVector(x)),
    isequal: (a, b) => Number(matrix(a).re.join() === matrix(b).re.join()),
    real: (x) => ({ re: matrix(x).re }),
    imag: (x) => ({ re: matrix(x).im ?? new Float64Array(matrix(x).re.length) }),
    complex: (re, im) => ({ re: matrix(re).re, im: matrix(im).re }),
    double: (x) => x,
    uint8: (x) => ({ re: matrix(x).re.map((v) => Math.min(255, Math.max(0, Math.round(v)))) }),
    reshape(x, size) {
      if (matrix(size).re.reduce((all, n) => all * n) !== matrix(x).re.length)
        throw new Fault("it reshapes an array to another number of elements");
      return { ...matrix(x), size: [...matrix(size).re] };
    },
    permute(x, order) {
      const axes = matrix(order).re;
      if (
        axes.length < sizeOf(matrix(x)).length ||
        axes.some((axis, i) => axis !== axes.length - i)
      )
        throw new Fault("it permutes an array other than by reversing its axes");
      return transposed(matrix(x));
    },
  }),
);
