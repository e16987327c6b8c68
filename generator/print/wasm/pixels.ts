import { Scalar } from "../../algebra/scalar.ts";
import { times } from "../../arrays.ts";
import type { Type } from "../../lower/code.ts";
import { bytesOf } from "./memory.ts";
import { printComputation } from "./vectors.ts";

/** The vectors that `toPixels` adds to the module's data. */
export const PIXEL_CONSTANTS = 2;

/** The first bytes of a vector, as floats. */
export function fromPixels(bytes: string, { element }: Type): string {
  const convert = element === "f32" ? "f32x4.convert_i32x4_s" : "f64x2.convert_low_i32x4_s";
  return `(${convert} (i32x4.extend_low_i16x8_u (i16x8.extend_low_i8x16_u ${bytes})))`;
}

/**
 * Floats as the first bytes of a vector. Adding 2^23 to a clamped float, or 2^52 to a double,
 * rounds it to nearest and leaves the result in its lowest byte.
 */
export function toPixels(
  floats: string,
  type: Type,
  constant: (bytes: Uint8Array, meaning: string) => string,
): string {
  const [shape, size] = [`${type.element}x${type.lanes}`, bytesOf(type.element)];
  const [zero, most, shift] = [0, 255, size === 4 ? 2 ** 23 : 2 ** 52].map((value) =>
    printComputation(
      { op: "constant", value: Scalar.of(value), to: 0, args: [] },
      type,
      [],
      constant,
    ),
  );
  const rounded = `(${shape}.add (${shape}.pmin (${shape}.pmax ${zero} ${floats}) ${most}) ${shift})`;
  return `(i8x16.swizzle ${rounded} (v128.const i8x16 ${times(16, (i) => (i * size) % 16).join(" ")}))`;
}
