export function lengthError(
  kernel: string,
  argument: string,
  array: ArrayLike<unknown>,
  expected: number,
  hint = "",
): RangeError {
  const message = `${kernel}: ${argument} has length ${array.length}, expected ${expected}.`;
  return new RangeError(hint ? `${message} ${hint}` : message);
}

/** How many items of `length` slots an array holds. */
export function itemsIn(
  kernel: string,
  argument: string,
  array: ArrayLike<unknown>,
  length: number,
): number {
  if (array.length % length === 0) return array.length / length;
  throw new RangeError(
    `${kernel}: ${argument} has length ${array.length}, expected a multiple of ${length}.`,
  );
}

/** Whether `count` elements of `width` slots each, `stride` elements apart, lie in the array. */
export function fits(
  array: ArrayLike<unknown>,
  offset: number,
  stride: number,
  count: number,
  width: number,
): boolean {
  const last = offset + (count - 1) * stride * width;
  return (
    Number.isInteger(offset) &&
    Number.isInteger(stride) &&
    Math.min(offset, last) >= 0 &&
    Math.max(offset, last) + width <= array.length
  );
}

export function strideError(
  kernel: string,
  argument: string,
  array: ArrayLike<unknown>,
  offset: number,
  stride: number,
  count: number,
  width: number,
): RangeError {
  const last = offset + (count - 1) * stride * width;
  return new RangeError(
    `${kernel}: ${argument} has length ${array.length}, but offset ${offset} and stride ${stride} ` +
      `must be integers and reach slots ${Math.min(offset, last)} to ${Math.max(offset, last) + width - 1}.`,
  );
}
