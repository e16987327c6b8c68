import { bitLength } from "../../algebra/integers.ts";
import { times } from "../../arrays.ts";
import type { Computation, Type } from "../../lower/code.ts";
import { largestSize } from "../../lower/integers/arithmetic.ts";
import { isPort } from "../../program/buffers.ts";
import { ELEMENT_BYTES, type ElementType } from "../../program/ports.ts";
import { proceduresOf } from "../../program/program.ts";
import { sweepsOf } from "../../program/walk.ts";
import { atom, bracketed, infix, SIGNS, type Expression } from "../expression.ts";
import type { CArithmetic, CScope } from "./arithmetic.ts";
import { FIXED_POINT } from "./fixed.ts";
import type { Unit } from "./unit.ts";
import { addLow52, high32, high52, highHalves, onX86, roughHigh, type X86 } from "./x86.ts";

// Nothing here may branch on a word, divide one, or index by one: that is what keeps constant time.

type Typed = Computation & { type: Type };

function cast(type: string, a: Expression): Expression {
  return { text: `(${type})${bracketed(a, 2)}`, binding: 1 };
}

function call(name: string, ...args: (Expression | string)[]): Expression {
  return atom(
    `${name}(${args.map((arg) => (typeof arg === "string" ? arg : arg.text)).join(", ")})`,
  );
}

/** In brackets, since these bind less tightly than a reader expects. */
function loosely(a: Expression, sign: "&" | "<", b: Expression): Expression {
  return atom(`(${bracketed(a, 2)} ${sign} ${bracketed(b, 2)})`);
}

/** What lone words and vectors spell alike. */
function operator(computation: Typed, [a, b]: Expression[]): Expression {
  const { op } = computation;
  if (op === "constant") return atom(`${computation.value}u`);
  if (op === "add" || op === "subtract" || op === "multiply") return infix(a!, SIGNS[op], b!);
  if (op === "and") return loosely(a!, "&", b!);
  if (op !== "shift") throw new Error(`C has no ${op} for ${computation.type.element}`);
  return infix(a!, computation.by > 0 ? "<<" : ">>", atom(String(Math.abs(computation.by))));
}

/** Whether a comparison only asks for the top bit of its first operand. */
function asksSign(computation: Typed, scope: CScope): boolean {
  const isSigned = computation.op === "below" && computation.signed;
  return isSigned && scope.constantIn(computation.args[1]!)?.isZero === true;
}

/** Code for vectors also runs on lone words, where a loop is too short to fill any. */
function lone(computation: Typed, operands: Expression[], scope: CScope): Expression {
  const [{ op, type }, { unit }] = [computation, scope];
  const [a, b, c] = operands as [Expression, Expression, Expression];
  const [name, bits] = [unit.type(type), 8 * ELEMENT_BYTES[type.element]!];
  const helper = (template: string, ...args: (Expression | string)[]): Expression =>
    call(unit.library.use(template), ...args);
  const masking = (template: string, ...args: Expression[]): Expression => {
    scope.declare(`const ${name} zero = ${helper("hidden_zero").text};`);
    return helper(template, ...args, "zero");
  };
  switch (computation.op) {
    case "minimum":
      return masking("minimum", a, b);
    case "below":
      if (asksSign(computation, scope)) return masking("mask_if_negative", a);
      return masking(computation.signed ? "mask_if_below_signed" : "mask_if_below", a, b);
    case "high":
      return helper(`high_product${bits}`, a, b);
    case "roughHigh":
      return helper("rough_high", a, b, c);
    case "partial": {
      const half = (word: Expression, i: number): Expression =>
        cast("uint32_t", computation.halves[i] ? infix(cast(name, word), ">>", atom("32")) : word);
      return helper("whole_product32", ...operands.map(half), "0");
    }
    case "addLow52":
      return helper("add_low52", a, b, c);
    case "high52":
      return helper("high52", a, b);
  }
  if (op === "multiply" && bits === 64) return helper("low_product64", a, b);
  if (computation.op === "shift" && computation.by > 0 && bits === 64)
    return helper("low_product64", a, `${1n << BigInt(computation.by)}u`);
  if (bits > 16 || op === "constant") return operator(computation, operands);
  // C takes a uint16_t for an int, in which a product could overflow.
  const first = op === "multiply" || op === "shift" ? cast("uint32_t", a) : a;
  return cast(name, operator(computation, [first, b]));
}

/** The name of a vector with this constant in every lane. */
function stored(value: bigint, type: Type, { unit, declare }: CScope): Expression {
  const [{ library }, { lanes }] = [unit, type];
  const each = `KS_EACH${lanes}`;
  library.share(each, `#define ${each}(a) {${times(lanes, () => "a").join(",")}}`);
  const name = `k${value}x${lanes}`;
  declare(`${library.use("KS_STORED")} ${unit.type(type)} ${name} = ${each}(${value}u);`);
  return atom(name);
}

function vector(computation: Typed, given: Expression[], scope: CScope): Expression {
  const [{ type, args }, { unit }] = [computation, scope];
  const [name, bytes, { lanes }] = [unit.type(type), ELEMENT_BYTES[type.element]!, type];
  const fastest = (instruction: X86): string => onX86(instruction, 8 * bytes * lanes, unit);
  const constants = args.map((arg) => scope.constantIn(arg)?.num);
  const operands = given.map((operand, i) =>
    constants[i] ? stored(constants[i], type, scope) : scope.spread(operand, type),
  );
  const [a, b] = operands as [Expression, Expression];
  switch (computation.op) {
    case "minimum":
      return call(fastest(bytes === 2 ? "pminuw" : bytes === 4 ? "pminud" : "pminuq"), name, a, b);
    case "below": {
      if (!computation.signed) return cast(name, loosely(a, "<", b));
      const signed = signedType(type, unit);
      return cast(
        name,
        asksSign(computation, scope)
          ? infix(cast(signed, a), ">>", atom(String(8 * bytes - 1)))
          : loosely(cast(signed, a), "<", cast(signed, b)),
      );
    }
    case "high":
      if (bytes === 4) {
        const upper = constants[1] ? b : call(highHalves(lanes / 2, unit), b);
        return call(high32(lanes, unit), a, b, upper);
      }
      return cast(
        name,
        call(fastest("pmulhuw"), unit.type({ element: "u32", lanes: lanes / 2 }), a, b),
      );
    case "partial": {
      const half = (word: Expression, i: number): Expression =>
        computation.halves[i] ? call(highHalves(lanes, unit), word) : word;
      return call(fastest("pmuludq"), name, ...operands.map(half));
    }
    case "roughHigh":
      return call(roughHigh(lanes, unit), ...operands);
    case "addLow52":
      return call(addLow52(lanes, unit), ...operands);
    case "high52":
      return call(high52(lanes, unit), a, b);
    default:
      return operator(computation, operands);
  }
}

const REPEATING: readonly string[] = ["minimum", "high", "roughHigh", "partial", "high52"];

const words: CArithmetic = {
  value: (computation, operands, scope) =>
    (computation.type.lanes === 1 ? lone : vector)(computation, operands, scope),
  repeatsOperands: ({ op, type }) => type.lanes > 1 && REPEATING.includes(op),
};

/** How C computes in each type of machine integer. */
export const INTEGERS: Readonly<Partial<Record<ElementType, CArithmetic>>> = {
  u16: words,
  u32: words,
  u64: words,
  ...FIXED_POINT,
};

function signedType({ element, lanes }: Type, unit: Unit): string {
  const bytes = ELEMENT_BYTES[element]!;
  const scalar = `int${8 * bytes}_t`;
  return lanes === 1 ? scalar : unit.vector(`i${8 * bytes}x${lanes}`, scalar, bytes, lanes);
}

/** Between the caller's doubles and words. It goes by signed words, since inputs may be negative. */
export function convertResidue(value: Expression, from: Type, to: Type, unit: Unit): Expression {
  const convert = (a: Expression, type: string): Expression =>
    to.lanes === 1 ? cast(type, a) : call("__builtin_convertvector", a, type);
  return to.element === "f64"
    ? convert(cast(signedType(from, unit), value), unit.type(to))
    : cast(unit.type(to), convert(value, signedType(to, unit)));
}

/** Stops a compiler whose doubles are too short for the residues that the caller's arrays hold. */
export function checkOfDoubles({ code: { program } }: Unit): string[] {
  if (program.domain.type !== "f64" || program.domain.modulus === undefined) return [];
  const moduli = sweepsOf(program.entries.flatMap(proceduresOf).flatMap(({ stages }) => stages))
    .filter(({ stores }) => stores.some(({ buffer }) => isPort(buffer)))
    .map(({ modulus }) => modulus!);
  const bits = bitLength(largestSize([program.domain.modulus, ...moduli]) - 1n);
  const message = `A double here is too short for residues of ${bits} bits. Generate with --type u32.`;
  return [`#if DBL_MANT_DIG < ${bits}\n#error "${message}"\n#endif`];
}
