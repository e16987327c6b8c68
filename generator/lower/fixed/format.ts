import type { FixedType } from "../../program/ports.ts";

// Sizes here are real numbers, in which full scale is 1.

export type Bits = 16 | 32 | 64;

/** A signed integer v of so many bits stands for v·2^exponent. */
export interface Format {
  readonly bits: Bits;
  readonly exponent: number;
}

export const TYPE_OF_BITS: Readonly<Record<Bits, FixedType>> = { 16: "q15", 32: "q31", 64: "q63" };

/** Room for what rounding adds to a size, where a format is chosen before that is known. */
export const MARGIN = 1 + 2 ** -8;

export function formatOfType(type: FixedType): Format {
  return type === "q15" ? { bits: 16, exponent: -15 } : { bits: 32, exponent: -31 };
}

/** The size at which a format ends. It holds the negative of this, and not this itself. */
export function rangeOf({ bits, exponent }: Format): number {
  return 2 ** (exponent + bits - 1);
}

export function fits(size: number, format: Format): boolean {
  return size < rangeOf(format);
}

/** The finest exponent at which so many bits hold any value up to this size. */
export function exponentFor(size: number, bits: number): number {
  let exponent = 1 - bits;
  if (size === 0) return exponent;
  while (size >= 2 ** (exponent + bits - 1)) exponent++;
  while (size < 2 ** (exponent + bits - 2)) exponent--;
  return exponent;
}

/** k, if a factor is ±2^k. */
export function powerIn(factor: number): number | undefined {
  const power = exponentFor(Math.abs(factor), 2);
  return Math.abs(factor) === 2 ** power ? power : undefined;
}

/** The nearest integer that the format has. */
export function quantised(value: number, { bits, exponent }: Format): number {
  const units = Math.sign(value) * Math.round(Math.abs(value) / 2 ** exponent) + 0;
  return Math.max(-(2 ** (bits - 1)), Math.min(units, 2 ** (bits - 1) - 1));
}
