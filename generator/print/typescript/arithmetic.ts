import type { Scalar } from "../../algebra/scalar.ts";
import type { Computation, Register } from "../../lower/code.ts";
import type { ElementType } from "../../program/ports.ts";
import { atom, bracketed, infix, negated, SIGNS, type Expression } from "../expression.ts";
import type { Helpers } from "../templates.ts";

/** What the spelling of arithmetic needs from the function around it. */
export interface Scope {
  readonly helpers: Helpers;
  /** The name, or the digits, of a constant. */
  constant(value: Scalar): Expression;
  /** The constant that a register holds, if it holds one. */
  constantIn(register: Register): Scalar | undefined;
  /** The name of the modulus, or of the ring, which the function then declares or takes. */
  modulus(q: bigint): string;
  ring(): string;
}

type Spelling = (computation: Computation, operands: Expression[], scope: Scope) => Expression;

/** What numbers and bigints spell alike. */
function operator({ op }: Computation, [a, b]: Expression[]): Expression {
  if (op === "negate") return negated(a!);
  if (op === "add" || op === "subtract" || op === "multiply") return infix(a!, SIGNS[op], b!);
  throw new Error(`JavaScript has no ${op}`);
}

const numbers: Spelling = (computation, operands, scope) => {
  const [a, b] = operands.map(({ text }) => text);
  const use = (name: string): string => scope.helpers.use("words.ts", name);
  const half = (high: boolean): string => `${use("halves")}[${use(high ? "HIGH" : "LOW")}]`;
  // These stand in place: V8 allocates a big integer only if it must pass one to a function.
  switch (computation.op) {
    case "constant":
      return scope.constant(computation.value);
    case "reduce":
      return atom(
        `${scope.helpers.use("rings.ts", "reduced")}(${a}, ${scope.modulus(computation.modulus)})`,
      );
    case "half":
      return atom(`((${use("word")}[0] = ${a}), ${half(computation.high)}!)`);
    case "join":
      return atom(`((${half(false)} = ${a}), (${half(true)} = ${b}), ${use("word")}[0]!)`);
    default:
      return operator(computation, operands);
  }
};

/** k, for 2^k. A shift takes half the time of a product, and a fifth of that of a division. */
function shiftFor(factor: bigint | undefined): Expression | undefined {
  return factor && factor > 1n && (factor & (factor - 1n)) === 0n
    ? atom(`${factor.toString(2).length - 1}n`)
    : undefined;
}

const bigints: Spelling = (computation, operands, scope) => {
  const [a, b] = operands as [Expression, Expression];
  switch (computation.op) {
    case "constant":
      return { text: `${computation.value.num}n`, binding: computation.value.isNegative ? 1 : 2 };
    case "multiply": {
      const shift = shiftFor(scope.constantIn(computation.args[0]!)?.num);
      return shift ? infix(b, "<<", shift) : infix(a, "*", b);
    }
    case "divide": {
      const shift = shiftFor(computation.by);
      return shift ? infix(a, ">>", shift) : infix(a, "/", atom(`${computation.by}n`));
    }
    case "reduce": {
      const Q = scope.modulus(computation.modulus);
      if (!computation.final) return { text: `${bracketed(a, 1)} % ${Q}`, binding: 1 };
      return atom(`${scope.helpers.use("rings.ts", "residue")}(${a.text}, ${Q})`);
    }
    default:
      return operator(computation, operands);
  }
};

const ring: Spelling = (computation, operands, scope) => {
  const args = [
    ...operands.map(({ text }) => text),
    ...(computation.op === "divide" ? [computation.by] : []),
  ];
  return atom(`${scope.ring()}.${computation.op.slice(0, 3)}(${args.join(", ")})`);
};

export const ARITHMETIC: Readonly<Partial<Record<ElementType, Spelling>>> = {
  f64: numbers,
  bigint: bigints,
  ring,
};
