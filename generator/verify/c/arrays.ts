import type { Kernel } from "../../model/kernel.ts";

export type Values =
  | Float64Array
  | Float32Array
  | Uint16Array
  | Uint32Array
  | BigUint64Array
  | Int16Array
  | Int32Array;

interface Maker {
  new (length: number): Values;
  new (bytes: ArrayBuffer): Values;
}

/** The element types that C has: the arrays that hold them here, and their names there. */
export const C_ARRAYS: Readonly<Partial<Record<Kernel["type"], Maker>>> = {
  f64: Float64Array,
  f32: Float32Array,
  u16: Uint16Array,
  u32: Uint32Array,
  u64: BigUint64Array,
  q15: Int16Array,
  q31: Int32Array,
};

export const C_NAMES: Readonly<Partial<Record<Kernel["type"], string>>> = {
  f64: "double",
  f32: "float",
  u16: "uint16_t",
  u32: "uint32_t",
  u64: "uint64_t",
  q15: "int16_t",
  q31: "int32_t",
};
