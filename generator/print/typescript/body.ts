import type { Scalar } from "../../algebra/scalar.ts";
import {
  elementOf,
  statementsIn,
  type Code,
  type Control,
  type Statement,
  type Subroutine,
} from "../../lower/code.ts";
import { variableFor, variablesIn } from "../../lower/registers.ts";
import type { Formula, Index } from "../../program/affine.ts";
import type { Buffer, Slot } from "../../program/buffers.ts";
import { namedConstants } from "../constants.ts";
import { atom, bracketed, infix, negated, type Expression } from "../expression.ts";
import { printIndex } from "../positions.ts";
import { printStatements, type Syntax } from "../statements.ts";
import type { Helpers } from "../templates.ts";
import { ARITHMETIC, type Scope } from "./arithmetic.ts";
import { ARRAYS } from "./arrays.ts";

/** The statements of a function, after the constants and the arrays that they use. */
export function printBody(subroutine: Subroutine, code: Code, helpers: Helpers): string[] {
  const constants = code.element === "f64" ? namedConstants(subroutine) : undefined;
  const held = new Map(
    statementsIn(subroutine.statements).flatMap((each) =>
      each.op === "constant" ? [[each.to, each.value] as const] : [],
    ),
  );
  let modulus: string[] = [];
  const scope: Scope = {
    helpers,
    constant(value: Scalar) {
      const size = atom(constants?.get(value.abs())?.name ?? String(value.abs().value));
      return value.isNegative ? negated(size) : size;
    },
    constantIn: (register) => held.get(register),
    modulus(q) {
      modulus = [`const Q = ${q}n;`];
      return "Q";
    },
    ring: () => "ring",
  };

  const syntax: Syntax = {
    value: (instruction, operands) =>
      "slot" in instruction
        ? atom(variableFor(instruction.slot) ?? `${element(instruction.slot)}!`)
        : ARITHMETIC[instruction.type.element]!(instruction, operands, scope),
    store: ({ slot }, { text }) => `${variableFor(slot) ?? element(slot)} = ${text};`,
    declare: (name, { text }) => `const ${name} = ${text};`,
    control: (statement, block) => control(statement, block, code, helpers),
    repeatsOperands: ({ op }) => op === "join",
  };

  const lines = printStatements(subroutine.statements, syntax);
  const { own } = subroutine;
  return [
    ...(own.length > 0 ? [`const { ${own.map(({ name }) => name).join(", ")} } = arrays;`] : []),
    ...modulus,
    ...[...(constants ?? [])].map(
      ([size, { name, meaning }]) => `const ${name} = ${size.value}; // ${meaning}`,
    ),
    ...variablesIn(subroutine.statements).map(([name]) => `let ${name} = 0;`),
    ...lines,
  ];
}

/** What a function asks of its ring, if it has one and uses it. */
export function ringOf(
  { statements }: Subroutine,
  code: Code,
): "Ring" | "DividingRing" | undefined {
  if (code.element !== "ring") return undefined;
  const asked = statementsIn(statements).map((each) => {
    if (each.op === "call") return ringOf(each.callee, code);
    if (each.op === "divide") return "DividingRing";
    return "args" in each && !("slot" in each) ? "Ring" : undefined;
  });
  return asked.includes("DividingRing") ? "DividingRing" : asked.find(Boolean);
}

/** A private function. */
export function printSubroutine(subroutine: Subroutine, code: Code, helpers: Helpers): string {
  const { name, arrays, integers } = subroutine;
  const typeOf = (buffer: Buffer): string => {
    const { element, type } = ARRAYS[elementOf(buffer, code)];
    return buffer.role === "input" ? `ArrayLike<${element}>` : type;
  };
  const ring = ringOf(subroutine, code);
  const parameters = [
    ...(ring ? [`ring: ${ring}<T>`] : []),
    ...arrays.map((buffer) => `${buffer.name}: ${typeOf(buffer)}`),
    ...integers.map((variable) => `${variable.name}: number`),
  ];
  const head = `function ${name}${code.element === "ring" ? "<T>" : ""}(${parameters.join(", ")}): void {`;
  return [head, ...printBody(subroutine, code, helpers), "}"].join("\n");
}

function control(
  statement: Control,
  block: (statements: readonly Statement[]) => string[],
  code: Code,
  helpers: Helpers,
): string[] {
  switch (statement.op) {
    case "fence":
      return [`${helpers.use("fence.ts", "fence")}[0] = 0;`];
    case "let":
      return [`const ${statement.variable.name} = ${position(statement.value).text};`];
    case "assign":
      return [`${element(statement)} = ${position(statement.value).text};`];
    case "for": {
      const [{ name }, count] = [statement.counter, position(statement.count).text];
      const next = statement.step === 1 ? `${name}++` : `${name} += ${statement.step}`;
      return [
        `for (let ${name} = 0; ${name} < ${count}; ${next}) {`,
        ...block(statement.body),
        "}",
      ];
    }
    case "if": {
      const { a, b, apart, body, otherwise } = statement;
      const test =
        apart
          ?.map(([x, y]) => `${helpers.use("arrays.ts", "areApart")}(${x.name}, ${y.name})`)
          .join(" && ") ?? `${position(a).text} <= ${position(b).text}`;
      const rest = (): string[] => (otherwise.length > 0 ? ["} else {", ...block(otherwise)] : []);
      return [`if (${test}) {`, ...block(body), ...rest(), "}"];
    }
    case "call": {
      const { callee, values } = statement;
      const args = [
        ...(ringOf(callee, code) ? ["ring"] : []),
        ...callee.arrays.map(({ name }) => name),
        ...values.map((value) => position(value).text),
      ];
      return [`${callee.name}(${args.join(", ")});`];
    }
    case "walk":
      throw new Error("JavaScript has no pointers");
  }
}

function element({ buffer, at }: Slot): string {
  return `${buffer.name}[${position(at).text}]`;
}

function position(index: Index): Expression {
  return printIndex(index, formula);
}

function formula(of: Formula): Expression {
  if (of.op === "lookup") return atom(`${element({ buffer: of.buffer, at: of.a })}!`);
  const [a, b] = [position(of.a), position(of.b)];
  if (of.op === "min" || of.op === "max") return atom(`Math.${of.op}(${a.text}, ${b.text})`);
  if (of.op === "quotient") return atom(`(${bracketed(infix(a, "/", b), 2)} | 0)`);
  return infix(a, of.op === "times" ? "*" : "%", b);
}
