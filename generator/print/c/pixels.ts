import { times } from "../../arrays.ts";
import type { Type } from "../../lower/code.ts";
import { ELEMENT_BYTES } from "../../program/ports.ts";
import { atom, type Expression } from "../expression.ts";
import { shuffled } from "./shuffles.ts";
import { literal } from "./text.ts";
import type { Unit } from "./unit.ts";

// Between bytes and floats. Each spelling is the one that GCC 12 turns into the fewest instructions.

/** A vector of bytes as floats. */
export function fromPixels({ text }: Expression, type: Type, unit: Unit): Expression {
  const { element, lanes } = type;
  const name = `KS_${element.toUpperCase()}X${lanes}_OF_PIXELS`;
  const words = unit.vector(`i32x${lanes}`, "int32_t", 4, lanes);
  const widened = `((${words}){${times(lanes, (l) => `b[${l}]`).join(", ")}})`;
  const lines = [
    `#define ${name}(v) __extension__({`,
    `  const ${unit.type({ element: "u8", lanes })} b = (v);`,
    `  __builtin_convertvector(${widened}, ${unit.type(type)});`,
    "})",
  ];
  unit.library.share(name, lines.join(" \\\n"));
  return atom(`${name}(${text})`);
}

/** As many bytes as the value has lanes, rounded to nearest and clamped. */
export function toPixels({ text }: Expression, type: Type, unit: Unit): Expression {
  if (type.lanes === 1) return atom(`${unit.library.use("toPixel")}(${text})`);
  const name = `KS_PIXELS_OF_${type.element.toUpperCase()}X${type.lanes}`;
  unit.library.share(name, `#define ${name}(v) \\\n  ${narrowed(rounded(type, unit), type, unit)}`);
  return atom(`${name}(${text})`);
}

/**
 * Words whose lowest bytes are the pixels of v. Adding 2^23 to a float, or 2^52 to a double, rounds
 * it to nearest. A mask makes what is negative 0, and the sign of 255 − v makes what is too large 255.
 */
function rounded(type: Type, unit: Unit): string {
  const size = ELEMENT_BYTES[type.element]!;
  const words = unit.vector(`i${8 * size}x${type.lanes}`, `int${8 * size}_t`, size, type.lanes);
  const [zero, most, shift] = [0, 255, size === 4 ? 2 ** 23 : 2 ** 52].map((value) =>
    literal(value, type.element),
  );
  const positive = `(${unit.type(type)})((${words})(v) & (${words})((v) > ${zero}))`;
  return `((${words})(${positive} + ${shift}) | ((${words})(${most} - (v)) >> ${8 * size - 1}))`;
}

function narrowed(words: string, { element, lanes }: Type, unit: Unit): string {
  const size = ELEMENT_BYTES[element]!;
  const convert = (of: string, to: "u8" | "u16"): string =>
    `__builtin_convertvector(${of}, ${unit.type({ element: to, lanes })})`;
  if (size * lanes !== 32) return convert(size * lanes < 32 ? convert(words, "u16") : words, "u8");
  const bytes = `(${unit.type({ element: "u8", lanes: 32 })})${words}`;
  return shuffled(
    bytes,
    bytes,
    times(lanes, (l) => l * size),
  ).text;
}
