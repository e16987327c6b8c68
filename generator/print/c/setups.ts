import { times } from "../../arrays.ts";
import type { Code, Computation, Register } from "../../lower/code.ts";
import { ELEMENT_BYTES } from "../../program/ports.ts";
import type { TableValues } from "./contents.ts";
import { Tracer } from "./walk.ts";

/** Runs the setups now, on the tables in `contents` and into them. Floats are left as doubles. */
export function runSetups({ setups, element }: Code, contents: Map<string, TableValues>): void {
  const bits = 8 * ELEMENT_BYTES[element]!;
  const compute = (computation: Computation, operands: TableValues): number | bigint =>
    element === "f32" || element === "f64"
      ? inDoubles(computation, operands.map(Number))
      : BigInt.asUintN(bits, inWords(computation, operands.map(BigInt), BigInt(bits)));

  const walk: Tracer = new Tracer(contents, () => {
    const registers = new Map<Register, TableValues>();
    return (instruction) => {
      const args = instruction.args.map((register) => registers.get(register)!);
      const define = (lane: (l: number) => number | bigint): void =>
        void (
          "to" in instruction && registers.set(instruction.to, times(instruction.type.lanes, lane))
        );
      if (instruction.op === "shuffle")
        return define((l) => args.flat()[instruction.picks[l]!] ?? 0);
      if (!("slot" in instruction))
        return define((l) =>
          compute(
            instruction,
            args.map((arg) => arg[l]!),
          ),
        );
      const [array, at] = [
        walk.arrayOf(instruction.slot.buffer),
        walk.valueOf(instruction.slot.at),
      ];
      if (instruction.op !== "store")
        return define((l) => array[instruction.op === "load" ? at + l : at] ?? 0);
      for (let l = 0; l < instruction.count; l++) array[at + l] = args[0]![instruction.first + l]!;
    };
  });
  for (const { statements } of setups.values()) walk.run(statements);
}

function inDoubles(computation: Computation, [a = 0, b = 0, c = 0]: number[]): number {
  switch (computation.op) {
    case "constant":
      return computation.value.value;
    case "add":
      return a + b;
    case "subtract":
      return a - b;
    case "multiply":
      return a * b;
    case "negate":
      return -a;
    case "fma":
      return computation.negated === "product" ? c - a * b : a * b + (computation.negated ? -c : c);
    default:
      throw new Error(`a table of floats cannot be set up by ${computation.op}`);
  }
}

function inWords(
  computation: Computation,
  [a = 0n, b = 0n, c = 0n]: bigint[],
  bits: bigint,
): bigint {
  const half = (word: bigint, which: number): bigint =>
    BigInt.asUintN(Number(bits) / 2, word >> ((BigInt(which) * bits) / 2n));
  const signed = (word: bigint): bigint => BigInt.asIntN(Number(bits), word);
  switch (computation.op) {
    case "constant":
      return computation.value.num;
    case "add":
      return a + b;
    case "subtract":
      return a - b;
    case "multiply":
      return a * b;
    case "high":
      return (a * b) >> bits;
    case "roughHigh":
      return (a * ((b << 32n) | (c >> 20n))) >> bits;
    case "addLow52":
      return a + BigInt.asUintN(52, b * c);
    case "high52":
      return (a * b) >> 52n;
    case "and":
      return a & b;
    case "minimum":
      return a < b ? a : b;
    case "partial":
      return half(a, computation.halves[0]) * half(b, computation.halves[1]);
    case "shift":
      return a << BigInt(computation.by);
    case "below":
      return (computation.signed ? signed(a) < signed(b) : a < b) ? -1n : 0n;
    default:
      throw new Error(`a table of words cannot be set up by ${computation.op}`);
  }
}
