import type { Scalar } from "../../algebra/scalar.ts";
import { times } from "../../arrays.ts";
import type { Computation, Type } from "../../lower/code.ts";
import type { ElementType } from "../../program/ports.ts";
import { bytesOf } from "./memory.ts";

const OPERATORS = {
  add: "add",
  subtract: "sub",
  multiply: "mul",
  negate: "neg",
} as const;

/** One instruction on vectors. `constant` gives the load of sixteen bytes from the module's data. */
export function printComputation(
  computation: Computation,
  { element, lanes }: Type,
  operands: readonly string[],
  constant: (bytes: Uint8Array, meaning: string) => string,
): string {
  const [shape, size] = [`${element.replace("u", "i")}x${lanes}`, bytesOf(element)];
  const [a, b, c] = operands;
  /** Every other piece of `bytes`, from the first or the second, of two vectors end to end. */
  const alternate = (first: number, bytes: number, x?: string, y?: string): string =>
    `(i8x16.shuffle ${times(16, (i) => i + bytes * (Math.floor(i / bytes) + first)).join(" ")} ${x} ${y})`;
  switch (computation.op) {
    case "constant": {
      const { value } = computation;
      return value.isZero
        ? "(v128.const i64x2 0 0)"
        : constant(splat(value, element), element[0] === "u" ? String(value) : String(value.value));
    }
    case "add":
    case "subtract":
    case "multiply":
    case "negate":
      return `(${shape}.${OPERATORS[computation.op]} ${operands.join(" ")})`;
    case "fma": {
      const { negated } = computation;
      return `(${shape}.relaxed_${negated === "product" ? "nmadd" : "madd"} ${a} ${b} ${negated === "addend" ? `(${shape}.neg ${c})` : c})`;
    }
    case "shuffle": {
      const order = computation.picks.flatMap((lane) => times(size, (byte) => lane * size + byte));
      return `(i8x16.shuffle ${order.join(" ")} ${operands.join(" ")})`;
    }
    case "high": {
      const wide = (half: string): string =>
        `(i${16 * size}x${lanes / 2}.extmul_${half}_${shape}_u ${a} ${b})`;
      return alternate(1, size, wide("low"), wide("high"));
    }
    case "partial": {
      const [x, y] = computation.halves.map((half, i) =>
        alternate(half, 4, operands[i], operands[i]),
      );
      return `(i64x2.extmul_low_i32x4_u ${x} ${y})`;
    }
    case "and":
      return `(v128.and ${a} ${b})`;
    case "minimum":
      return `(${shape}.min_u ${a} ${b})`;
    case "below":
      return `(${shape}.lt_${computation.signed ? "s" : "u"} ${a} ${b})`;
    case "shift":
      return `(${shape}.${computation.by > 0 ? "shl" : "shr_u"} ${a} (i32.const ${Math.abs(computation.by)}))`;
    default:
      throw new Error(`WebAssembly has no ${computation.op} for ${element}`);
  }
}

function splat(value: Scalar, element: ElementType): Uint8Array {
  const [vector, size] = [new DataView(new ArrayBuffer(16)), bytesOf(element)];
  if (element[0] === "u")
    return Uint8Array.from(times(16, (i) => Number((value.num >> BigInt(8 * (i % size))) & 255n)));
  for (let at = 0; at < 16; at += size) {
    if (size === 4) vector.setFloat32(at, value.toFloat32(), true);
    else vector.setFloat64(at, value.value, true);
  }
  return new Uint8Array(vector.buffer);
}
