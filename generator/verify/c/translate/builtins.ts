import { Fault } from "../../runner.ts";
import { isPointer, isScalar, type Operations } from "./operations.ts";
import { castTo } from "./scalars.ts";
import { COUNT, DOUBLE, FLOAT, INT, numeric, VOID, type CValue } from "./types.ts";

type Values = Float64Array;

/** What an AVR reads from its program memory. */
const PROGRAM_MEMORY = {
  pgm_read_byte: numeric("unsigned", 8),
  pgm_read_word: numeric("unsigned", 16),
  pgm_read_dword: numeric("unsigned", 32),
  pgm_read_float: FLOAT,
};

function outside(does: string): never {
  throw new Fault(`it ${does} outside its arrays`);
}

function bytesAt(array: Values, at: number, bytes: number, does: string): Uint8Array {
  const start = at * array.BYTES_PER_ELEMENT;
  if (at < 0 || bytes < 0 || start + bytes > array.byteLength) outside(does);
  return new Uint8Array(array.buffer, array.byteOffset + start, bytes);
}

/** What translated code can call, by name. */
export const RUNTIME = {
  outside,
  /** A signed result. C leaves it undefined unless it lies from `least` up to `end`. */
  signed<T extends number | bigint>(value: T, least: T, end: T): T {
    if (value < least || value >= end) throw new Fault("its signed arithmetic overflows");
    return value;
  },
  /** Memory that nothing has written: NaN, or the largest integer. */
  rubbish(array: Values): Values {
    new Uint8Array(array.buffer).fill(0xff);
    return array;
  },
  setBytes(array: Values, at: number, byte: number, bytes: number): void {
    bytesAt(array, at, bytes, "writes").fill(byte);
  },
  copyBytes(to: Values, at: number, from: Values, start: number, bytes: number): void {
    bytesAt(to, at, bytes, "writes").set(bytesAt(from, start, bytes, "reads"));
  },
  clearStruct(struct: Record<string, Values | number>): void {
    for (const [name, field] of Object.entries(struct)) {
      if (typeof field === "number") struct[name] = 0;
      else new Uint8Array(field.buffer).fill(0);
    }
  },
};

/** A call to the standard library, or undefined if it has no such function here. */
export function builtin(name: string, args: readonly CValue[], on: Operations): CValue | undefined {
  const spread = args.map((arg) =>
    isPointer(arg) ? `${arg.js}, ${arg.at}` : isScalar(arg) ? castTo(arg, COUNT).js : "",
  );
  const as = (type: typeof FLOAT): string[] => args.map((arg) => on.implicit(arg, type).js);
  const [first] = args;
  switch (name) {
    case "cos":
    case "sin":
    case "exp":
    case "sqrt":
    case "floor":
      return { type: DOUBLE, js: `Math.${name}(${as(DOUBLE)[0]})` };
    case "fma":
    case "fmaf": {
      // Doubles round twice here, so the error that is measured errs on the high side.
      const type = name === "fma" ? DOUBLE : FLOAT;
      const [a, b, c] = as(type);
      return castTo({ type: DOUBLE, js: `(${a} * ${b} + ${c})` }, type);
    }
    case "pgm_read_byte":
    case "pgm_read_word":
    case "pgm_read_dword":
    case "pgm_read_float": {
      const type = PROGRAM_MEMORY[name];
      const value = on.unary("*", first!);
      if (
        !isScalar(value) ||
        value.type.bits !== type.bits ||
        (value.type === FLOAT) !== (type === FLOAT)
      )
        throw new Fault(`its C calls ${name} on values of another type`);
      return castTo(value, type);
    }
    case "__builtin_expect":
      return first;
    case "__builtin_cpu_init":
      return { type: VOID, js: "0" };
    case "__builtin_cpu_supports":
      return { type: INT, js: `Number(extensions.includes(${first!.js}))` };
    case "memset":
      if (first && isPointer(first) && first.type.to.kind === "struct" && args[1]?.js === "0")
        return { type: VOID, js: `clearStruct(${first.js})` };
      return { type: VOID, js: `setBytes(${spread.join(", ")})` };
    case "memcpy":
    case "memmove":
      return { type: VOID, js: `copyBytes(${spread.join(", ")})` };
    default:
      return undefined;
  }
}
