import { bitLength } from "../algebra/integers.ts";
import { statementsIn, type Code, type Subroutine } from "../lower/code.ts";
import { largestSize } from "../lower/integers/arithmetic.ts";
import { arithmeticFor } from "../lower/integers/choice.ts";
import { isConstantTime } from "../lower/integers/constant-time.ts";
import { DOUBLE_INPUTS } from "../lower/integers/ports.ts";
import type { FunctionEntry } from "../program/program.ts";

/** What a modular function asks of its inputs, and what it promises. */
export function modularNotes({ procedure }: FunctionEntry, code: Code): string[] {
  const { domain, machine } = code.program;
  const { type, modulus } = domain;
  if (modulus === undefined) return [];
  const inputs =
    type === "bigint"
      ? "any integers"
      : type !== "f64"
        ? `any integers in [0, 2^${type.slice(1)})`
        : `any integers with |x| < ${modulus > DOUBLE_INPUTS ? "Q" : `2^${bitLength(DOUBLE_INPUTS) - 1}`}`;
  const { description, digits } = arithmeticFor(machine, modulus);
  const bits = Math.max(1, bitLength(boundOf(code.bodies.get(procedure)!)));
  const bound = ` Every unreduced ${digits > 1 ? "limb" : "value"} is proved to be below 2^${bits} in size.`;
  return [
    `Exact modulo Q = ${modulus}. Inputs: ${inputs}, reduced or not. Outputs: ${procedure.name === "prepare" ? "for the matching Apply only" : "in [0, Q)"}.`,
    `Arithmetic: ${description}.${code.element === "bigint" ? "" : bound} Reductions are not counted.`,
    isConstantTime(code)
      ? "Constant-time as written: no branch, index or division depends on the data. A compiler or a processor could still add one."
      : "Not constant-time: its timing can leak secret values. For those, use --type u16, u32 or u64, in C or wasm.",
  ];
}

function boundOf({ bound = 0n, statements }: Subroutine): bigint {
  const callees = statementsIn(statements).flatMap((each) =>
    each.op === "call" ? each.callee : [],
  );
  return largestSize([bound, ...callees.map(boundOf)]);
}
