import {
  statementsIn,
  type Control,
  type Instruction,
  type Register,
  type Statement,
  type Type,
} from "../lower/code.ts";
import { variableFor } from "../lower/registers.ts";
import { atom, type Expression } from "./expression.ts";

export type Store = Extract<Instruction, { op: "store" }>;

/** How a language with infix expressions spells each statement. */
export interface Syntax {
  value(instruction: Exclude<Instruction, Store>, operands: Expression[]): Expression;
  store(instruction: Store, value: Expression): string;
  declare(name: string, value: Expression, type: Type): string;
  /** `block` gives the lines of the statements inside it. */
  control(statement: Control, block: (statements: readonly Statement[]) => string[]): string[];
  /** Whether it writes an operand more than once, which must then have a name. */
  repeatsOperands(instruction: Instruction): boolean;
  /** Whether it must not wait to be written where it is used. */
  staysInPlace?(instruction: Instruction): boolean;
  /** No store can change an input, so a load is written wherever it is used. */
  readonly inputsAreCopies?: boolean;
}

/** A value that is used once is written where it is used, if that keeps the text under this length. */
const LONGEST_EXPRESSION = 72;

/** The lines of one function's body. */
export function printStatements(body: readonly Statement[], syntax: Syntax): string[] {
  const uses = new Map<Register, number>();
  for (const statement of statementsIn(body))
    for (const arg of "args" in statement ? statement.args : [])
      uses.set(arg, (uses.get(arg) ?? 0) + 1);
  const [values, taken] = [new Map<Register, Expression>(), new Set<string>()];
  let temporaries = 0;

  const block = (statements: readonly Statement[]): string[] => {
    const lines: string[] = [];
    // Values that are still expressions, waiting to be written where they are used.
    const pending = new Map<Register, Type>();
    const declare = (register: Register, label?: string): void => {
      const name = label && !taken.has(label) ? label : `t${temporaries++}`;
      lines.push(syntax.declare(name, values.get(register)!, pending.get(register)!));
      values.set(register, atom(name));
      taken.add(name);
      pending.delete(register);
    };
    const take = (instruction: Instruction): Expression[] => {
      const { args } = instruction;
      const length = (register: Register): number => values.get(register)!.text.length;
      for (const register of args.toSorted((a, b) => length(b) - length(a))) {
        const isLong = args.reduce((sum, each) => sum + length(each), 0) > LONGEST_EXPRESSION;
        if (pending.has(register) && (isLong || syntax.repeatsOperands(instruction)))
          declare(register);
      }
      for (const register of args) pending.delete(register);
      return args.map((register) => values.get(register)!);
    };

    for (const statement of statements) {
      if (!("args" in statement)) {
        for (const register of pending.keys()) declare(register);
        for (const line of syntax.control(statement, block)) lines.push(line);
      } else if (statement.op === "store") {
        const [value] = take(statement);
        // An expression that is still waiting may read the variable that this overwrites.
        if (variableFor(statement.slot)) for (const register of pending.keys()) declare(register);
        lines.push(syntax.store(statement, value!));
      } else {
        const { to, type } = statement;
        values.set(to, syntax.value(statement, take(statement)));
        if (statement.op === "constant" || ("slot" in statement && syntax.inputsAreCopies))
          continue;
        pending.set(to, type);
        // A load stays in its place, which is before any store that could overwrite it.
        if ("slot" in statement && !variableFor(statement.slot))
          declare(to, statement.op === "load" ? statement.label : undefined);
        else if (uses.get(to)! > 1 || syntax.staysInPlace?.(statement)) declare(to);
      }
    }
    return lines;
  };
  return block(body);
}
