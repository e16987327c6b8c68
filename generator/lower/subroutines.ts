import { Scalar } from "../algebra/scalar.ts";
import { remember } from "../arrays.ts";
import { Index, variablesOf, type Variable } from "../program/affine.ts";
import { distinct, isInRegisters, type Buffer } from "../program/buffers.ts";
import { lookedUp } from "../program/walk.ts";
import { statementsIn, type Statement, type Subroutine } from "./code.ts";

/** Statements as a function that takes whatever they use and do not declare. */
export function subroutineOf(
  name: string,
  statements: readonly Statement[],
  integers?: readonly Variable[],
): Subroutine {
  const all = statementsIn(statements);
  const indices = all.flatMap(indicesOf);
  const touched = distinct([...all.flatMap(buffersOf), ...indices.flatMap(lookedUp)]);
  const declared = new Set(
    all.map((each) => (each.op === "let" ? each.variable : each.op === "for" && each.counter)),
  );
  const free = (): Variable[] =>
    [...new Set(indices.flatMap(variablesOf))].filter(
      (variable) => !variable.formula && !declared.has(variable),
    );
  return {
    name,
    arrays: touched.filter((buffer) => buffer.role && !isInRegisters(buffer)),
    integers: integers ?? free(),
    own: touched.filter(({ role }) => !role),
    statements,
  };
}

/** The private functions of a kernel. Those that differ only in name are one. */
export class Subroutines {
  private readonly known = new Map<string, Subroutine>();

  add(subroutine: Subroutine): Subroutine {
    const { name, integers, statements } = subroutine;
    const key = JSON.stringify([integers, statements], keyPart);
    return remember(this.known, key, () => ({ ...subroutine, name: `${name}_${this.known.size}` }));
  }

  all(): Subroutine[] {
    return [...this.known.values()];
  }
}

function keyPart(field: string, value: unknown): unknown {
  if (field === "buffer" || field === "into" || field === "callee")
    return (value as Buffer | undefined)?.name;
  if (value instanceof Index) return [value.offset, ...value.strides];
  if (value instanceof Scalar) return value.exact ? String(value) : value.value;
  return typeof value === "bigint" ? String(value) : value;
}

function buffersOf(statement: Statement): readonly Buffer[] {
  if ("slot" in statement) return [statement.slot.buffer];
  if (statement.op === "let") return statement.variable.into ? [statement.variable.into] : [];
  if (statement.op === "call") return statement.callee.arrays;
  return statement.op === "assign" ? [statement.buffer] : [];
}

export function indicesOf(statement: Statement): readonly Index[] {
  if ("slot" in statement) return [statement.slot.at];
  switch (statement.op) {
    case "let":
      return [statement.value];
    case "assign":
      return [statement.at, statement.value];
    case "for":
    case "walk":
      return [statement.count];
    case "if":
      return [statement.a, statement.b];
    case "call":
      return statement.values;
    default:
      return [];
  }
}
