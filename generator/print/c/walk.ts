import { remember } from "../../arrays.ts";
import type { Instruction, Statement } from "../../lower/code.ts";
import { derive, type Index, type Variable } from "../../program/affine.ts";
import type { Buffer } from "../../program/buffers.ts";
import type { TableValues } from "./contents.ts";

type Visitor = (instruction: Instruction) => void;

/** What only the caller knows: the value of its integers, such as a count, and whether y is x. */
export interface Caller {
  readonly integers: number;
  readonly isInPlace: boolean;
}

/** Follows loops, branches and calls while a header is printed. */
export class Tracer {
  private readonly values = new Map<Variable, number>();

  /** `contents` holds the arrays by name. `enter` gives what visits the instructions of one call. */
  constructor(
    private readonly contents: Map<string, TableValues>,
    private readonly enter: () => Visitor,
    private readonly caller: Caller = { integers: 0, isInPlace: false },
  ) {}

  arrayOf({ name }: Buffer): TableValues {
    return remember(this.contents, name, () => []);
  }

  valueOf({ offset, strides }: Index): number {
    let sum = offset;
    for (const [variable, by] of strides) sum += by * this.variable(variable);
    return sum;
  }

  run(statements: readonly Statement[], visit: Visitor = this.enter()): void {
    for (const statement of statements) {
      if ("type" in statement) visit(statement);
      else if (statement.op === "let")
        this.values.set(statement.variable, this.valueOf(statement.value));
      else if (statement.op === "assign")
        this.arrayOf(statement.buffer)[this.valueOf(statement.at)] = this.valueOf(statement.value);
      else if (statement.op === "for") {
        for (let i = 0, end = this.valueOf(statement.count); i < end; i += statement.step) {
          this.values.set(statement.counter, i);
          this.run(statement.body, visit);
        }
      } else if (statement.op === "if") {
        const { a, b, apart, body, otherwise } = statement;
        const holds = apart ? !this.caller.isInPlace : this.valueOf(a) <= this.valueOf(b);
        this.run(holds ? body : otherwise, visit);
      } else if (statement.op === "call") {
        const values = statement.values.map((value) => this.valueOf(value));
        statement.callee.integers.forEach((variable, i) => this.values.set(variable, values[i]!));
        this.run(statement.callee.statements);
      }
    }
  }

  private variable(variable: Variable): number {
    const { formula } = variable;
    if (!formula) return this.values.get(variable) ?? this.caller.integers;
    const a = this.valueOf(formula.a);
    if (formula.op === "lookup") return Number(this.arrayOf(formula.buffer)[a] ?? 0);
    return derive(formula.op, a, this.valueOf(formula.b)).offset;
  }
}
