import type { Scalar } from "../algebra/scalar.ts";
import type { Index, Variable } from "../program/affine.ts";
import { isPort, type Buffer, type Slot } from "../program/buffers.ts";
import type { ElementType, StoredType } from "../program/ports.ts";
import type { Program } from "../program/program.ts";
import type { Assignment, Branch, Procedure } from "../program/stages.ts";
import type { FixedAction } from "./fixed/actions.ts";

/** A program as typed instructions for its machine. All that is left to do is to spell it. */
export interface Code {
  readonly program: Program;
  /** What registers hold, and so the kernel's own arrays. */
  readonly element: ElementType;
  /**
   * The kernel's own arrays, in the order in which to fill them and run their setups. Vectors are
   * read whole from these and from a filter's state, so each needs a vector's room after it.
   */
  readonly buffers: readonly Buffer[];
  readonly setups: ReadonlyMap<string, Subroutine>;
  /** The body of each procedure that an entry names. */
  readonly bodies: ReadonlyMap<Procedure, Subroutine>;
  /** What those call, callees first. */
  readonly subroutines: readonly Subroutine[];
}

/** One function. Every variable in it has a name or a formula. */
export interface Subroutine {
  readonly name: string;
  /** Its parameters: arrays, then integers. */
  readonly arrays: readonly Buffer[];
  readonly integers: readonly Variable[];
  /** The kernel's own arrays that it touches itself. */
  readonly own: readonly Buffer[];
  readonly statements: readonly Statement[];
  /** See Sweep.period. */
  readonly period?: number;
  /** In modular arithmetic, no value in it is larger in size than this. */
  readonly bound?: bigint;
}

/** A positive number. Each is assigned once in its subroutine. */
export type Register = number;

export interface Type {
  readonly element: ElementType;
  readonly lanes: number;
}

/** Work on registers alone. */
export type Computation = {
  readonly to: Register;
  readonly args: readonly Register[];
} & WordAction;

/** Machine integers are unsigned, and wrap around. */
export type WordAction =
  | FixedAction
  | { readonly op: "constant"; readonly value: Scalar }
  | { readonly op: "add" | "subtract" | "multiply" | "negate" }
  /** Exact, for integers and rings. */
  | { readonly op: "divide"; readonly by: bigint }
  /** a·b + c in one rounding, with the product or c negated first if it says so. */
  | { readonly op: "fma"; readonly negated?: "product" | "addend" }
  /** A big integer modulo `modulus`: to less than it in size, and not negative if it is `final`. */
  | { readonly op: "reduce"; readonly modulus: bigint; readonly final: boolean }
  /** Lane l is lane picks[l] of the two operands end to end. */
  | { readonly op: "shuffle"; readonly picks: readonly number[] }
  /** The high word of a product; a bitwise and; the lesser of two words. */
  | { readonly op: "high" | "and" | "minimum" }
  /** The whole product of one half of each operand. The low half is 0. */
  | { readonly op: "partial"; readonly halves: readonly [0 | 1, 0 | 1] }
  /** The high word of a·w, or up to 2 less, given b = w >> 32 and c = w << 20. */
  | { readonly op: "roughHigh" }
  /** For words of 52 bits: a plus the low word of b·c; and the high word of a·b. */
  | { readonly op: "addLow52" | "high52" }
  /** To the left, or to the right if `by` is negative. */
  | { readonly op: "shift"; readonly by: number }
  /** All ones where a < b, and else 0. */
  | { readonly op: "below"; readonly signed: boolean }
  /** Between a big integer of 64 bits and its halves as doubles. `join` takes the low one first. */
  | { readonly op: "half"; readonly high: boolean }
  | { readonly op: "join" };

/** Where the array holds another element type than the register, these convert. */
export type Access = { readonly slot: Slot; readonly args: readonly Register[] } & (
  | /** Reads the first `count` lanes. The rest may hold anything. */
    {
      readonly op: "load";
      readonly to: Register;
      readonly count: number;
      readonly label?: string;
      /** It must be loaded once, though a compiler may think that each use can load it for free. */
      readonly isShared?: true;
    }
    /** Reads one value into every lane. */
  | { readonly op: "splat"; readonly to: Register }
  /** Writes `count` lanes, from lane `first` on. */
  | { readonly op: "store"; readonly first: number; readonly count: number }
);

export type Instruction = (Computation | Access) & { readonly type: Type };

export type Control =
  /** A store that does nothing, which loads cannot be moved past. */
  | { readonly op: "fence" }
  /** Declares a variable. */
  | { readonly op: "let"; readonly variable: Variable; readonly value: Index }
  | Assignment
  /** The counter goes from 0, by `step`, while it is below `count`. */
  | {
      readonly op: "for";
      readonly counter: Variable;
      readonly count: Index;
      readonly step: number;
      readonly body: readonly Statement[];
    }
  /** For a literal machine: the same trips with no counter. Pointers move on after each. */
  | {
      readonly op: "walk";
      readonly count: Index;
      readonly step: number;
      readonly moves: readonly (readonly [pointer: Variable, by: number])[];
      readonly body: readonly Statement[];
    }
  /** `body` if a ≤ b. See Branch.apart, which takes the place of that test. */
  | {
      readonly op: "if";
      readonly a: Index;
      readonly b: Index;
      readonly apart?: Branch["apart"];
      readonly body: readonly Statement[];
      readonly otherwise: readonly Statement[];
    }
  /** The callee's arrays are passed by their names. */
  | { readonly op: "call"; readonly callee: Subroutine; readonly values: readonly Index[] };

export type Statement = Instruction | Control;

/** The statements and all those nested in them, in the order of the text. */
export function statementsIn(statements: readonly Statement[]): Statement[] {
  return statements.flatMap((statement) => {
    if (!("body" in statement)) return statement;
    const inner =
      statement.op === "if" ? [...statement.body, ...statement.otherwise] : statement.body;
    return [statement, ...statementsIn(inner)];
  });
}

/** Whether a big integer passes from the one to the other, which no array of doubles could carry. */
export function areInseparable(first: Statement, second: Statement): boolean {
  const isConversion = second.op === "reduce" && second.type.element === "f64";
  return first.op === "join" || second.op === "half" || isConversion;
}

/** What a buffer holds. */
export function elementOf(buffer: Buffer, { program, element }: Code): StoredType | "position" {
  if (buffer.positions) return "position";
  return buffer.element ?? (isPort(buffer) ? program.domain.type : element);
}
