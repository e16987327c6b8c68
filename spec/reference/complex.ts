// The references are the formulas, typed out. They share no code with the generator.

export type C = [re: number, im: number];

export const add = (a: C, b: C): C => [a[0] + b[0], a[1] + b[1]];
export const mul = (a: C, b: C): C => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
export const times = (s: number, a: C): C => [s * a[0], s * a[1]];
export const sum = (terms: C[]): C => terms.reduce(add, [0, 0]);
export const cis = (angle: number): C => [Math.cos(angle), Math.sin(angle)];

/** z^p, by the principal logarithm. */
export const pow = (z: C, p: number): C =>
  times(Math.hypot(...z) ** p, cis(Math.atan2(z[1], z[0]) * p));

export const toPairs = (slots: ArrayLike<number>): C[] =>
  Array.from({ length: slots.length / 2 }, (_, j) => [slots[2 * j], slots[2 * j + 1]]);
export const fromReals = (x: ArrayLike<number>): C[] => Array.from(x, (re) => [re, 0]);
export const upTo = (n: number): number[] => Array.from({ length: n }, (_, i) => i);
