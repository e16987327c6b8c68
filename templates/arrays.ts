/** A new typed array: `A<ArrayBuffer>`, as Web Audio's types ask, spelled for any TypeScript. */
export type Fresh<A> = A extends { slice(): infer Copy extends A } ? Copy : A;

/** A typed array or a plain one. */
export interface Writable<T> {
  [index: number]: T;
  set?(values: ArrayLike<T>, at: number): void;
}

/** Copies all of `values` to y, from `at` on. */
export function copyInto<T>(y: Writable<T>, values: ArrayLike<T>, at: number): void {
  if (y.set) y.set(values, at);
  else for (let i = 0; i < values.length; i++) y[at + i] = values[i]!;
}

/** Copies `length` values. Either array may be a plain one. */
export function copyPart<T>(
  to: { [i: number]: T },
  at: number,
  from: ArrayLike<T>,
  start: number,
  length: number,
): void {
  if (ArrayBuffer.isView(to) && ArrayBuffer.isView(from)) {
    const [target, source] = [to, from] as unknown as [Float64Array, Float64Array];
    target.set(source.subarray(start, start + length), at);
  } else for (let i = 0; i < length; i++) to[at + i] = from[start + i]!;
}

/** Whether it is a Uint8ClampedArray, of this realm or of another. */
export function clamps(y: object): boolean {
  return Object.prototype.toString.call(y) === "[object Uint8ClampedArray]";
}

/** Whether writing to y surely leaves x as it is. Two views of one buffer may overlap. */
export function areApart(x: object, y: object): boolean {
  return ArrayBuffer.isView(x) && ArrayBuffer.isView(y) ? x.buffer !== y.buffer : x !== y;
}
