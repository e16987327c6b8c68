import type { Computation, Type } from "../../lower/code.ts";
import type { FixedType } from "../../program/ports.ts";
import { atom, bracketed, infix, SIGNS, type Expression } from "../expression.ts";
import type { CArithmetic } from "./arithmetic.ts";
import type { Unit } from "./unit.ts";

type Typed = Computation & { type: Type };

function cast(type: string, a: Expression): Expression {
  return { text: `(${type})${bracketed(a, 2)}`, binding: 1 };
}

function call(name: string, ...operands: readonly Expression[]): Expression {
  return atom(`${name}(${operands.map(({ text }) => text).join(", ")})`);
}

function spell(computation: Typed, operands: Expression[], unit: Unit): Expression {
  const [a, b] = operands as [Expression, Expression];
  const helper = (name: string, ...args: Expression[]): Expression =>
    call(unit.library.use(name), ...args);
  switch (computation.op) {
    case "constant":
      return atom(String(computation.value));
    case "add":
    case "subtract":
    case "multiply":
      return infix(a, SIGNS[computation.op], b);
    case "and":
      return atom(`(${bracketed(a, 2)} & ${bracketed(b, 2)})`);
    case "shift": {
      // C leaves a left shift of a negative value undefined.
      const { by } = computation;
      return by > 0
        ? infix(a, "*", atom(String(1n << BigInt(by))))
        : infix(a, ">>", atom(String(-by)));
    }
    case "resize":
      return cast(unit.type(computation.type), a);
    case "product":
      return unit.code.program.machine.multiplier === "narrow"
        ? helper("long_product", a, b)
        : infix(cast("int64_t", a), "*", b);
    case "saturate": {
      const { from, bits, shift } = computation;
      if (shift > 0) return helper("scale_up", a, atom(String(shift)));
      const word = from === "q63" ? helper("saturate32", a) : a;
      return bits === 16 ? helper("saturate16", word) : word;
    }
    case "saturatingSum":
      return helper(computation.subtracts ? "saturating_subtract" : "saturating_add", a, b);
    case "pair":
      return helper("KS_PAIR", a, b, atom(String(computation.shift)));
    case "dual":
      return call(dualProduct(computation, operands.length > 2, unit), ...operands);
    default:
      throw new Error(`C has no ${computation.op} for fixed point`);
  }
}

/** Defines the macro for one of Arm's twelve dual multiplications, whose names say what each does. */
function dualProduct(
  { crossed, subtracts, type }: Extract<Typed, { op: "dual" }>,
  accumulates: boolean,
  { library }: Unit,
): string {
  const [sign, isLong] = [subtracts ? "s" : "a", type.element === "q63"];
  const mnemonic = `sm${accumulates ? "l" : "u"}${sign}${isLong ? "l" : ""}d${crossed ? "x" : ""}`;
  const [name, parameters] = [
    `KS_${mnemonic.toUpperCase()}`,
    accumulates ? "(a, b, sum)" : "(a, b)",
  ];
  const halves = ["KS_LOW", "KS_HIGH"].map((half) => library.use(half));
  const [first, second] = halves.map((half, i) => `${half}(a) * ${halves[crossed ? 1 - i : i]}(b)`);
  const start = accumulates ? `${isLong ? "(int64_t)" : ""}(sum) + ` : "";
  const lines = [
    `#if defined(${library.use("KS_HAS_DSP")})`,
    `#define ${name}${parameters} __builtin_arm_${mnemonic}${parameters}`,
    "#else",
    `#define ${name}${parameters} (${start}${first} ${subtracts ? "-" : "+"} ${second})`,
    "#endif",
  ];
  return library.share(name, lines.join("\n"));
}

const spelling: CArithmetic = {
  value: (computation, operands, { unit }) => spell(computation, operands, unit),
  repeatsOperands: () => false,
};

/** How C computes in fixed point. */
export const FIXED_POINT: Readonly<Record<FixedType, CArithmetic>> = {
  q15: spelling,
  q31: spelling,
  q63: spelling,
};
