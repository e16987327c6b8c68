import type { StoredType } from "../../program/ports.ts";

/** How an array of one element type is spelled. */
export interface ArrayType {
  readonly element: string;
  readonly type: string;
  /** A new array. Its contents are zeros if it is asked for them, or if that is free. */
  make(length: number | string, zeros?: boolean): string;
}

function typed(type: string, element = "number"): ArrayType {
  return { element, type, make: (length) => `new ${type}(${length})` };
}

export const ARRAYS: Readonly<Record<StoredType | "position", ArrayType>> = {
  f64: typed("Float64Array"),
  f32: typed("Float32Array"),
  u8: typed("Uint8ClampedArray"),
  u16: typed("Uint16Array"),
  u32: typed("Uint32Array"),
  u64: typed("BigUint64Array", "bigint"),
  q15: typed("Int16Array"),
  q31: typed("Int32Array"),
  q63: typed("BigInt64Array", "bigint"),
  position: typed("Int32Array"),
  bigint: {
    element: "bigint",
    type: "bigint[]",
    make: (length, zeros) => `new Array<bigint>(${length})${zeros ? ".fill(0n)" : ""}`,
  },
  ring: { element: "T", type: "T[]", make: (length) => `new Array<T>(${length})` },
};
