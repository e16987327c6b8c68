export type ElementType = "f64" | "f32" | "bigint" | "ring" | "u16" | "u32" | "u64" | FixedType;

/** Signed integers that stand for fractions. Only sums inside a kernel are q63. */
export type FixedType = "q15" | "q31" | "q63";

export function isFixed(type: string | undefined): type is FixedType {
  return type === "q15" || type === "q31" || type === "q63";
}

/** Bytes that stand for floats: a load converts one, and a store rounds to nearest and clamps. */
export type PixelType = "u8";

/** What an array of values can hold. */
export type StoredType = ElementType | PixelType;

/** The machine integers, which hold residues. */
export type WordType = "u16" | "u32" | "u64";

export function isWord(type: ElementType): type is WordType {
  return type === "u16" || type === "u32" || type === "u64";
}

/** Of the types that have a fixed size. */
export const ELEMENT_BYTES: Partial<Record<StoredType, number>> = {
  u8: 1,
  f64: 8,
  f32: 4,
  u16: 2,
  u32: 4,
  u64: 8,
  q15: 2,
  q31: 4,
  q63: 8,
};

/** An array argument. A complex element takes two slots: re, then im. */
export interface Port {
  readonly name: string;
  /** In elements. */
  readonly length: number;
  readonly complex: boolean;
  /** What it holds, where that is not the kernel's own type. */
  readonly element?: PixelType;
}

export function slots(...ports: readonly Port[]): number {
  return ports.reduce((total, port) => total + port.length * (port.complex ? 2 : 1), 0);
}

/** The outside of one exported function. */
export interface Signature {
  readonly name: string;
  /** Lines of its doc comment: the formula, with sign and scale. */
  readonly summary: readonly string[];
  readonly inputs: readonly Port[];
  readonly output: Port;
  /** Added to the error for a wrong length. */
  readonly lengthHint?: string;
  /** The first input and the output hold any number of items end to end. Their ports are of one. */
  readonly takesItems?: boolean;
}

/** What a kernel computes with. */
export interface Domain {
  readonly type: ElementType;
  /** Every operation rounds to a float. Otherwise f32 is only stored, as scalar JavaScript has only doubles. */
  readonly inFloats?: boolean;
  /** Arithmetic is exact modulo this, on residues from 0. */
  readonly modulus?: bigint;
  /** The irrational constants are made of sines and cosines of multiples of 2π/period. */
  readonly period?: number;
}

/** Whether its arithmetic never rounds. */
export function isExact({ type, modulus }: Domain): boolean {
  return modulus !== undefined || type === "bigint" || type === "ring";
}

export function partsOf({ complex }: Port): number {
  return complex ? 2 : 1;
}
