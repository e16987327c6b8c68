import { remember } from "../../arrays.ts";
import { hexOf } from "../../bytes.ts";
import { statementsIn, type Code } from "../../lower/code.ts";
import { FunctionPrinter, indent, type Surroundings } from "./function.ts";
import { placed } from "./memory.ts";
import { PIXEL_CONSTANTS } from "./pixels.ts";

export interface Wat {
  readonly wat: string;
  /** Where the module's own arrays are. */
  readonly addresses: ReadonlyMap<string, number>;
  /** The first address that is free for arguments. */
  readonly free: number;
}

const VECTOR_BYTES = 16;

/** A module that exports each procedure and setup. Its constants and arrays start at `$base`, as modules share a memory. */
export function printWat(code: Code): Wat {
  const exported = [...code.bodies.values(), ...code.setups.values()];
  const all = [...code.subroutines, ...exported].flatMap(({ statements }) =>
    statementsIn(statements),
  );
  const distinct = new Set(all.flatMap((each) => (each.op === "constant" ? each.value : [])));
  const hasPixels = all.some((each) => "slot" in each && each.slot.buffer.element);
  const room = distinct.size + (hasPixels ? PIXEL_CONSTANTS : 0);
  const { addresses, end } = placed(code.buffers, code, VECTOR_BYTES * room);

  const data = new Map<string, { at: number; meaning: string }>();
  const around: Surroundings = {
    code,
    addresses,
    constant(bytes, meaning) {
      const text = hexOf(bytes, "\\");
      const { at } = remember(data, text, () => ({ at: VECTOR_BYTES * data.size, meaning }));
      return `(v128.load offset=${at} (global.get $base))`;
    },
  };
  const functions = [
    ...code.subroutines.map((each) => new FunctionPrinter(around).print(`$${each.name}`, each)),
    ...exported.map((each) => new FunctionPrinter(around).print(`(export "${each.name}")`, each)),
  ];
  const constants = [...data].map(([text, { meaning }]) => `"${text}" ;; ${meaning}`);
  const parts = [
    '(import "kernel" "memory" (memory 1))',
    '(import "kernel" "base" (global $base i32))',
    ...(data.size > 0 ? ["(data (global.get $base)", ...indent(constants), ")"] : []),
    ...functions,
  ];
  return { wat: `(module\n${indent(parts).join("\n")}\n)\n`, addresses, free: end };
}
