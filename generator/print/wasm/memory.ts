import { elementOf, type Code } from "../../lower/code.ts";
import type { Buffer } from "../../program/buffers.ts";
import { ELEMENT_BYTES, type StoredType } from "../../program/ports.ts";

const CACHE_LINE = 64;

export function bytesOf(element: StoredType | "position"): number {
  return element === "position" ? 4 : ELEMENT_BYTES[element]!;
}

/** Addresses for buffers from `start` on: each on a cache line, with one to spare after it. */
export function placed(
  buffers: readonly Buffer[],
  code: Code,
  start: number,
): { addresses: Map<string, number>; end: number } {
  const addresses = new Map<string, number>();
  let end = CACHE_LINE * Math.ceil(start / CACHE_LINE);
  for (const buffer of buffers) {
    addresses.set(buffer.name, end);
    end +=
      CACHE_LINE * (Math.ceil((buffer.length * bytesOf(elementOf(buffer, code))) / CACHE_LINE) + 1);
  }
  return { addresses, end };
}
