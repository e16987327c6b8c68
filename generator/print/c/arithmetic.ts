import type { Scalar } from "../../algebra/scalar.ts";
import type { Computation, Register, Type } from "../../lower/code.ts";
import { atom, infix, negated, SIGNS, type Expression } from "../expression.ts";
import type { Unit } from "./unit.ts";

/** What the spelling of arithmetic needs from the function around it. */
export interface CScope {
  readonly unit: Unit;
  /** The name, or the digits, of a constant that is a float. */
  constant(value: Scalar): Expression;
  /** The constant that a register holds, if it holds one. */
  constantIn(register: Register): Scalar | undefined;
  /** Puts a line, once, at the top of the function. */
  declare(line: string): void;
  /** The operand as a whole vector. A constant is a lone value, which C's operators spread. */
  spread(operand: Expression, type: Type): Expression;
}

/** How C computes in one element type. Loads, stores and shuffles are alike for all. */
export interface CArithmetic {
  value(
    computation: Computation & { type: Type },
    operands: Expression[],
    scope: CScope,
  ): Expression;
  /** Whether it writes an operand more than once, which must then have a name. */
  repeatsOperands(computation: Computation & { type: Type }): boolean;
}

export const floatSpelling: CArithmetic = {
  repeatsOperands: () => false,
  value(computation, operands, scope) {
    const [a, b, c] = operands as [Expression, Expression, Expression];
    switch (computation.op) {
      case "constant":
        return scope.constant(computation.value);
      case "negate":
        return opposite(a);
      case "add":
      case "subtract":
      case "multiply":
        return infix(a, SIGNS[computation.op], b);
      case "fma": {
        const { type, negated: which } = computation;
        // fma() is in libm, which constant tables promise to do without.
        if (type.lanes === 1 && !scope.unit.code.program.machine.constantTables) {
          const args = [
            which === "product" ? opposite(a) : a,
            b,
            which === "addend" ? opposite(c) : c,
          ];
          const name = type.element === "f32" ? "fmaf" : "fma";
          return atom(`${name}(${args.map(({ text }) => text).join(", ")})`);
        }
        // Vectors have no fma(). Compilers fuse a product with the sum that it stands in.
        const product = infix(a, "*", b);
        if (which === "product") return infix(c, "-", product);
        return infix(product, which ? "-" : "+", c);
      }
      default:
        throw new Error(`C has no ${computation.op} for floats`);
    }
  },
};

function opposite(a: Expression): Expression {
  return /^-[\w.]+$/.test(a.text) ? atom(a.text.slice(1)) : negated(a);
}
