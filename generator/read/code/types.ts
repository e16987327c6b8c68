import { Complex } from "../../algebra/complex.ts";
import { Scalar } from "../../algebra/scalar.ts";
import { quoted } from "../../messages.ts";
import { refuse } from "../source.ts";
import { type Evaluated, mapEntries } from "./language.ts";

/** With its bits, or with its bytes, as in NumPy's "u1". */
const SIZED =
  /(?:\b|(?<=_))(?:u?(?:int|q|fract|s|i)|u)(7|8|15|16|31|32|64|(?<=["'<][ui])[124])(?:_t|Array)?\b/i;
const UNSIZED = /\b(?:[us]?char|u?byte|u?short|int|long(?! double)|signed|unsigned|bool)\b/;
const DEFINITION =
  /\btypedef\s((?:[^;{]|\{[^{}]*\})*?)(\w+)\s*;|\b(?:using|struct) (\w+)\s*(=[^;]*|\{[^{}]*\})/g;
export const FLOATING = /float|double|real(?:32|64)|single/i;
/** By its name, or by the names of its fields. */
export const COMPLEX = /co?m?plx|complex|cpx|\b(?:re|real|r) *[,;] *(?:\w+ +)?(?:im|imag|i) *;/i;

/** The name of the integer type that `type` holds, if it holds one. */
export function integerIn(type: string): string | undefined {
  return (SIZED.exec(type) ?? UNSIZED.exec(type))?.[0];
}

/** A type, with what the file's `typedef`, `using` or `struct` says of its names. */
export function resolved(type: string, code: string): string {
  for (const [, before, name, alias, after] of [...code.matchAll(DEFINITION)].reverse()) {
    const [definition, isUsed] = [before ?? after!, type.split(/\W+/).includes(name ?? alias!)];
    const isElement = !definition.includes("{") || COMPLEX.test(definition);
    if (isUsed && isElement && !integerIn(type)) type += ` ${definition}`;
  }
  return type;
}

/** A value as an element type holds it. Floats keep all their digits; nothing is truncated. */
export function asDeclared(value: Evaluated, type: string, wraps?: boolean): Evaluated {
  const name = integerIn(type);
  if (!name) return value;
  const [digits, word] = [Number(SIZED.exec(type)?.[1]), wraps && !/long/.test(type) ? 32 : 64];
  const unsized = /(?:char|byte)\b/.test(type) ? 8 : /short\b/.test(type) ? 16 : word;
  const bits = digits ? 8 * (digits < 7 ? digits : Math.ceil(digits / 8)) : unsized;
  const hold = /^u/i.test(name) || /\bunsigned\b/.test(type) ? BigInt.asUintN : BigInt.asIntN;
  return mapEntries(value, (entry) => {
    const { num, isInteger } = entry.re;
    if (entry.isReal && isInteger && (name !== "bool" || num === 0n || num === 1n)) {
      if (hold(bits, num) === num) return entry;
      // 0xFFE0 is the usual way to write -32 in 16 bits.
      if (wraps && BigInt.asUintN(bits, num) === num)
        return new Complex(Scalar.of(hold(bits, num)));
    }
    refuse(`${entry.isReal ? entry.re.value : entry} does not fit the type ${quoted(name)}`);
  });
}
