import type { Scalar } from "../../algebra/scalar.ts";
import { range } from "../../arrays.ts";
import {
  statementsIn,
  type Control,
  type Statement,
  type Subroutine,
  type Type,
} from "../../lower/code.ts";
import { codeLengthOf } from "../../lower/cut.ts";
import { holdersIn, variableFor, variablesIn } from "../../lower/registers.ts";
import type { Index } from "../../program/affine.ts";
import { isPort } from "../../program/buffers.ts";
import { isFixed } from "../../program/ports.ts";
import { namedConstants } from "../constants.ts";
import { atom, negated, type Expression } from "../expression.ts";
import { printStatements, type Syntax } from "../statements.ts";
import { floatSpelling, type CArithmetic, type CScope } from "./arithmetic.ts";
import { tuning } from "./flash.ts";
import { INTEGERS } from "./integers.ts";
import { position, printLoad, printPointer, printStore, splat, valueAt } from "./memory.ts";
import { shuffle, shuffled } from "./shuffles.ts";
import { braced, definition, indented, literal, wrappedList } from "./text.ts";
import type { Unit } from "./unit.ts";
import { usageOf } from "./usage.ts";

/** A longer function is never inlined: a compiler's time grows faster than a function's length. */
const LONGEST_INLINED = 400;

/** A private function. Only the caller's arrays can overlap, so the others are `restrict`. */
export function printSubroutine(subroutine: Subroutine, unit: Unit): string {
  const { arrays, written } = usageOf(subroutine);
  const parameters = [
    ...arrays.map((buffer) => {
      const alone = isPort(buffer) ? "" : `${unit.library.use("KS_RESTRICT")} `;
      return `${written.has(buffer.name) ? "" : "const "}${unit.held(buffer)} *${alone}${unit.array(buffer)}`;
    }),
    ...subroutine.integers.map(({ name }) => `ptrdiff_t ${name}`),
  ];
  const length = codeLengthOf(statementsIn(subroutine.statements), unit.code.program.machine);
  const storage =
    length > LONGEST_INLINED ? `${unit.library.use("KS_NOINLINE")} static` : "static inline";
  const head = `${fusing(unit)}${storage} void ${unit.global(subroutine.name)}`;
  return definition(head, parameters, printBody(subroutine, unit));
}

/** What starts the definition of a function: which instructions it may use, and that it may fuse. */
export function fusing(unit: Unit): string {
  const { fma, constantTables, small } = unit.code.program.machine;
  if (small) return `${tuning(unit)} `;
  const fuses = (unit.hasVectors || (fma && constantTables)) && !INTEGERS[unit.code.element];
  return unit.onProcessor() + (fuses ? `${unit.library.use("KS_FUSE")} ` : "");
}

export function printCall(callee: Subroutine, values: readonly string[], unit: Unit): string {
  const arrays = usageOf(callee).arrays.map((buffer) => unit.array(buffer));
  return wrappedList(`${unit.global(callee.name)}(`, [...arrays, ...values], ");");
}

/** The statements of a function, after the constants that they use. */
export function printBody(subroutine: Subroutine, unit: Unit): string[] {
  const { element } = unit.code;
  const constants = INTEGERS[element] ? undefined : namedConstants(subroutine);
  const held = new Map(
    statementsIn(subroutine.statements).flatMap((each) =>
      each.op === "constant" ? [[each.to, each.value] as const] : [],
    ),
  );
  const [top, lone] = [new Set<string>(), new Set<Expression>()];
  const scope: CScope = {
    unit,
    constant(value: Scalar) {
      const [named, digits] = [constants?.get(value.abs()), literal(value.abs().value, element)];
      if (named)
        top.add(
          `const ${unit.type({ element, lanes: 1 })} ${named.name} = ${digits}; // ${named.meaning}`,
        );
      const size = atom(named?.name ?? digits);
      return value.isNegative ? negated(size) : size;
    },
    constantIn: (register) => held.get(register),
    declare: (line) => void top.add(line),
    spread: (operand, type) =>
      type.lanes > 1 && lone.has(operand) ? splat(operand.text, type, unit) : operand,
  };
  const arithmetic = (type: Type): CArithmetic => INTEGERS[type.element] ?? floatSpelling;

  // Running sums in fixed point are in an order that spares registers.
  const addsUp = isFixed(element) && variablesIn(subroutine.statements).length > 0;
  const holderOf = holdersIn(subroutine.statements);
  const syntax: Syntax = {
    value(instruction, operands) {
      if ("slot" in instruction) {
        const [holder, { lanes }] = [holderOf(instruction.slot), instruction.type];
        if (!holder) return printLoad(instruction, unit);
        const { name, lane } = holder;
        return lanes < holder.lanes ? shuffled(name, name, range(lane, lane + lanes)) : atom(name);
      }
      const { type } = instruction;
      const needsVectors = instruction.op === "shuffle" || operands.every((a) => lone.has(a));
      const args = needsVectors ? operands.map((a) => scope.spread(a, type)) : operands;
      if (instruction.op === "shuffle")
        return shuffle(args[0]!.text, args[1]!.text, instruction.picks, unit);
      const value = arithmetic(type).value(instruction, args, scope);
      if (instruction.op === "constant") lone.add(value);
      return value;
    },
    store(store, value) {
      const [variable, whole] = [variableFor(store.slot), scope.spread(value, store.type)];
      return variable ? `${variable} = ${whole.text};` : printStore(store, whole, unit);
    },
    declare: (name, { text }, type) => `const ${unit.type(type)} ${name} = ${text};`,
    control: (statement, block) => control(statement, block, usageOf(subroutine).written, unit),
    staysInPlace: ({ op }) => addsUp && ["add", "subtract", "dual"].includes(op),
    repeatsOperands(instruction) {
      if (!("slot" in instruction))
        return arithmetic(instruction.type).repeatsOperands(instruction);
      if (instruction.op !== "store") return false;
      return instruction.count < instruction.type.lanes || instruction.slot.buffer.element === "u8";
    },
  };
  const lines = printStatements(subroutine.statements, syntax);
  const variables = variablesIn(subroutine.statements).map(
    ([name, type]) => `${unit.type(type)} ${name} = ${type.lanes > 1 ? "{0}" : "0"};`,
  );
  return [...top, ...variables, ...lines];
}

function control(
  statement: Control,
  block: (statements: readonly Statement[]) => string[],
  written: ReadonlySet<string>,
  unit: Unit,
): string[] {
  const at = (index: Index): string => position(index, unit).text;
  switch (statement.op) {
    case "let":
      if (statement.variable.into) return [printPointer(statement, written, unit)];
      return [`const ptrdiff_t ${statement.variable.name} = ${at(statement.value)};`];
    case "assign": {
      const { value } = statement;
      const narrowed = value.constant ?? `(int32_t)(${at(value)})`;
      return [`${valueAt(statement, unit)} = ${narrowed};`];
    }
    case "for": {
      const { counter, count, step, body } = statement;
      const next = step === 1 ? `${counter.name}++` : `${counter.name} += ${step}`;
      const head = `for (ptrdiff_t ${counter.name} = 0; ${counter.name} < ${at(count)}; ${next})`;
      return braced(head, block(body));
    }
    case "if": {
      const { a, b, apart, body, otherwise } = statement;
      const differ = apart?.map(([x, y]) => `${unit.array(x)} != ${unit.array(y)}`).join(" && ");
      const first = braced(`if (${differ ?? `${at(a)} <= ${at(b)}`})`, block(body));
      if (otherwise.length === 0) return first;
      return [...first.slice(0, -1), "} else {", ...indented(block(otherwise)), "}"];
    }
    case "call":
      return [printCall(statement.callee, statement.values.map(at), unit)];
    case "fence":
    case "walk":
      throw new Error(`no machine that runs C needs a ${statement.op}`);
  }
}
