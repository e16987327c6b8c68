import { type Code, elementOf } from "../lower/code.ts";
import type { Buffer } from "../program/buffers.ts";
import { ELEMENT_BYTES } from "../program/ports.ts";

/** The bytes in a kernel's own arrays, before any padding. */
export interface Memory {
  readonly tables: number;
  readonly scratch: number;
  /** What each filter remembers. */
  readonly state: number;
}

/** Undefined where the arrays hold values of no fixed size. */
export function memoryOf(code: Code): Memory | undefined {
  const bytesIn = (buffers: readonly Buffer[]): number =>
    buffers.reduce((sum, buffer) => {
      const element = elementOf(buffer, code);
      return sum + buffer.length * (element === "position" ? 4 : (ELEMENT_BYTES[element] ?? NaN));
    }, 0);
  const isTable = ({ table, setup }: Buffer): boolean => (table ?? setup) !== undefined;
  const memory = {
    tables: bytesIn(code.buffers.filter(isTable)),
    scratch: bytesIn(code.buffers.filter((buffer) => !isTable(buffer))),
    state: bytesIn(
      code.program.entries.flatMap((entry) => ("stream" in entry ? entry.stream.state : [])),
    ),
  };
  return Object.values(memory).some(Number.isNaN) ? undefined : memory;
}
