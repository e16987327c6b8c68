import { Fault } from "../../runner.ts";
import { COUNT, DOUBLE, FLOAT, INT, isBig, numeric, type CValue, type Numeric } from "./types.ts";

type Scalar = CValue<Numeric>;

export const COMPARISONS: readonly string[] = ["<", "<=", ">", ">=", "==", "!="];

export function literalOf(token: string): Scalar {
  if (/^(?!0x).*[.e]/i.test(token)) {
    const value = Number(token.replace(/f$/i, ""));
    if (Number.isNaN(value)) throw new Fault(`${token} is not a number`);
    const isFloat = /f$/i.test(token);
    return { type: isFloat ? FLOAT : DOUBLE, js: String(isFloat ? Math.fround(value) : value) };
  }
  const [, digits, suffix] = /^(.*?)([ul]*)$/i.exec(token)!;
  const [value, isLong] = [BigInt(digits!), /l/i.test(suffix!)];
  const isUnsigned =
    /u/i.test(suffix!) || (/^0x/i.test(token) && [32, 64].includes(value.toString(2).length));
  const type = isUnsigned
    ? numeric("unsigned", isLong || value >= 2n ** 32n ? 64 : 32)
    : isLong || value >= 2n ** 53n
      ? numeric("signed", 64)
      : value < 2n ** 31n
        ? INT
        : COUNT;
  return { type, js: `${value}${isBig(type) ? "n" : ""}` };
}

/** An exact result, rounded or wrapped to a type. */
function narrowed(js: string, type: Numeric): Scalar {
  const { kind, bits } = type;
  const wrap = (): string => {
    if (type === FLOAT) return `fround(${js})`;
    if (kind === "float" || type.isCount) return `(${js})`;
    if (isBig(type)) return `BigInt.as${kind === "signed" ? "Int" : "Uint"}N(${bits}, ${js})`;
    const shift = kind === "signed" ? ">>" : ">>>";
    return bits === 32 ? `((${js}) ${shift} 0)` : `((${js}) << ${32 - bits} ${shift} ${32 - bits})`;
  };
  return { type, js: wrap() };
}

export function castTo({ type: from, js }: Scalar, to: Numeric): Scalar {
  if (from === to) return { type: to, js };
  const whole = from.kind === "float" && to.kind !== "float" ? `Math.trunc(${js})` : js;
  const fits =
    from.kind !== "float" &&
    from.bits < to.bits &&
    (from.kind === "unsigned" || to.kind !== "unsigned");
  if (isBig(to)) {
    const big = isBig(from) ? js : /^\d+$/.test(js) ? `${js}n` : `BigInt(${whole})`;
    return fits ? { type: to, js: big } : narrowed(big, to);
  }
  if (!isBig(from)) return fits ? { type: to, js } : narrowed(whole, to);
  const isWrapped = to.kind !== "float" && !to.isCount;
  return narrowed(`Number(${isWrapped ? `BigInt.asIntN(32, ${js})` : js})`, to);
}

function promoted(type: Numeric): Numeric {
  return type.bits < 32 ? INT : type;
}

/** C's usual arithmetic conversions. */
export function commonType(a: Numeric, b: Numeric): Numeric {
  const rank = ({ kind, bits, isCount }: Numeric): number =>
    (kind === "float" ? 1000 : 0) + bits + (kind === "unsigned" ? 1 : isCount ? -1 : 0);
  return promoted(rank(a) >= rank(b) ? a : b);
}

export function binary(left: Scalar, sign: string, right: Scalar): Scalar {
  if (sign === "&&" || sign === "||")
    return { type: INT, js: `(${left.js} ${sign} ${right.js} ? 1 : 0)` };
  const isShift = sign === "<<" || sign === ">>";
  const type = isShift ? promoted(left.type) : commonType(left.type, right.type);
  const [a, b] = [castTo(left, type).js, castTo(right, type).js];
  if (COMPARISONS.includes(sign)) return { type: INT, js: `(${a} ${sign} ${b} ? 1 : 0)` };
  const isBitwise = isShift || "&|^".includes(sign);
  if (type.kind === "float" && (isBitwise || sign === "%"))
    throw new Fault(`floats have no ${sign}`);
  if (type.kind === "signed" && !type.isCount && ["+", "-", "*", "<<"].includes(sign)) {
    const [end, n] = [2n ** BigInt(type.bits - 1), isBig(type) ? "n" : ""];
    // To shift a negative number to the left is undefined too.
    const [exact, least] =
      sign === "<<" ? [`${a} * 2${n} ** ${b}`, 0] : [`${a} ${sign} ${b}`, -end];
    return { type, js: `signed(${exact}, ${least}${n}, ${end}${n})` };
  }
  if (type.kind === "float" || isBig(type)) return narrowed(`${a} ${sign} ${b}`, type);

  // JavaScript's own bit operations keep 32 bits, which is enough for a small mask.
  if (type.isCount && isBitwise && !(sign === "&" && /^\d{1,9}$/.test(b)))
    return castTo(binary(castTo(left, numeric("signed", 64)), sign, right), COUNT);
  if (sign === "/") return narrowed(`Math.trunc(${a} / ${b})`, type);
  if (sign === "*" && !type.isCount) return narrowed(`Math.imul(${a}, ${b})`, type);
  return narrowed(`${a} ${sign === ">>" && type.kind === "unsigned" ? ">>>" : sign} ${b}`, type);
}

export function unary(sign: string, operand: Scalar): Scalar {
  if (sign === "!") return { type: INT, js: `(${operand.js} ? 0 : 1)` };
  const { type, js } = castTo(operand, promoted(operand.type));
  if (sign === "+") return { type, js };
  return type.kind === "float" ? { type, js: `(${sign}${js})` } : narrowed(sign + js, type);
}
