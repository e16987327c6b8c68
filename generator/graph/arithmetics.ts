import { reduce, residue } from "../algebra/modular.ts";
import type { Scalar } from "../algebra/scalar.ts";
import { remember } from "../arrays.ts";
import type { Arithmetic } from "./evaluate.ts";

/** Doubles, rounding as the emitted code does. */
export const doubles: Arithmetic<number> = {
  zero: 0,
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  neg: (a) => -a,
  scale: (by, a) => by.value * a,
  mul: (a, b) => a * b,
};

/** Extended precision: a bigint v stands for v / 2^bits. */
export function fixedPoint(bits: bigint): Arithmetic<bigint> {
  const constants = new Map<Scalar, bigint>();
  return {
    zero: 0n,
    add: (a, b) => a + b,
    sub: (a, b) => a - b,
    neg: (a) => -a,
    scale: (by, a) => (remember(constants, by, () => by.toFixedPoint(bits)) * a) >> bits,
    mul: (a, b) => (a * b) >> bits,
  };
}

/** Exact arithmetic modulo q. */
export function residues(q: bigint): Arithmetic<bigint> {
  const constants = new Map<Scalar, bigint>();
  return {
    zero: 0n,
    add: (a, b) => (a + b) % q,
    sub: (a, b) => reduce(a - b, q),
    neg: (a) => reduce(-a, q),
    scale: (by, a) => (remember(constants, by, () => residue(by, q)) * a) % q,
    mul: (a, b) => (a * b) % q,
  };
}

/** Whole vectors in place of elements. A graph of A run on them computes A ⊗ I. */
export function vectors<T>(on: Arithmetic<T>, length: number): Arithmetic<T[]> {
  return {
    zero: new Array<T>(length).fill(on.zero),
    add: (a, b) => a.map((v, i) => on.add(v, b[i]!)),
    sub: (a, b) => a.map((v, i) => on.sub(v, b[i]!)),
    neg: (a) => a.map((v) => on.neg(v)),
    scale: (by, a) => a.map((v) => on.scale(by, v)),
    mul: (a, b) => a.map((v, i) => on.mul(v, b[i]!)),
  };
}

/** Floats, rounding as C and WebAssembly do. */
export const singles: Arithmetic<number> = {
  ...doubles,
  add: (a, b) => Math.fround(a + b),
  sub: (a, b) => Math.fround(a - b),
  scale: (by, a) => Math.fround(Math.fround(by.value) * a),
  mul: (a, b) => Math.fround(a * b),
};
