import { Complex } from "../../algebra/complex.ts";
import { pi } from "../../algebra/elementary.ts";
import { parseDecimal, withinDoubles } from "../../algebra/expression.ts";
import { Scalar } from "../../algebra/scalar.ts";
import { quoted } from "../../messages.ts";
import { refuse } from "../source.ts";
import type { Cursor } from "./cursor.ts";

/** 2pi, as the options take it, where no operator beside it leaves a doubt. */
const TIMES_PI = /(?<![/^*] *[-+]?[\d.]+)pi\b(?! *(?:\^|\*\*))/y;
const HEX_FLOAT = /^0x([\da-f]*)\.?([\da-f]*)p([-+]?\d{1,4})$/i;

/** The numeral at the cursor, if there is one, with its suffix. */
export function readNumber(cursor: Cursor): Complex | undefined {
  const { language, code } = cursor;
  const found = cursor.match(language.number);
  if (!found) return undefined;
  const next = code[cursor.at] ?? "";
  if (language.inner === "unknown" && next === "p" && cursor.match(TIMES_PI))
    return valueOf(found[1]!, cursor).scale(pi());
  if (/[\w.]/.test(next) && !(language.juxtaposes && /[A-Z]/.test(next))) {
    const [rest] = /^(?:\w|\.(?=\w))*/.exec(code.slice(cursor.at, cursor.at + 40))!;
    if (rest) refuse(`${quoted(found[0] + rest)} is not a number in ${language.name}`);
  }
  const value = valueOf(found[1]!, cursor);
  return found[2] ? new Complex(Scalar.ZERO, value.re) : value;
}

function valueOf(written: string, { language }: Cursor): Complex {
  if (/^0\d+$/.test(written) && language.leadingZero !== "decimal") {
    if (language.leadingZero && !/[89]/.test(written))
      return new Complex(Scalar.of(BigInt(`0o${written}`)));
    refuse(`${quoted(written)} may be octal or decimal. Drop the leading zero`);
  }
  const plain = parseDecimal(written);
  if (plain) return plain;
  const text = written.length > 1000 ? "" : written.replace(/[_']|`[\d.]*/g, "");
  if (/^0(?:x[\da-f]+|b[01]+|o[0-7]+)$/i.test(text)) {
    return withinDoubles(new Complex(Scalar.of(BigInt(text))), written);
  }
  const [, whole, fraction, exponent] = HEX_FLOAT.exec(text) ?? [];
  if (exponent) {
    const shift = BigInt(exponent) - BigInt(4 * fraction!.length);
    const digits = BigInt(`0x0${whole}${fraction}`);
    const value = shift < 0n ? Scalar.of(digits, 1n << -shift) : Scalar.of(digits << shift);
    return withinDoubles(new Complex(value), written);
  }
  return parseDecimal(text.replace(/d|\*\^/i, "e")) ?? refuse(`${quoted(written)} is not a number`);
}

/** Whether C gives an expression an integer type. */
export function isWhole(expression: string): boolean {
  const whole = /\b0x[\da-f]+|\b(?:u?int\w*|short|long|unsigned|signed)\b|_|[iu]\d+/gi;
  return /^[-+*/()\s\duUlLb']*$/.test(expression.replace(whole, "0"));
}
