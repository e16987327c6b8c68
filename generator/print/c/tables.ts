import { times } from "../../arrays.ts";
import { elementOf } from "../../lower/code.ts";
import type { Buffer } from "../../program/buffers.ts";
import type { Table } from "../../program/tables.ts";
import type { TableValues } from "./contents.ts";
import { isInFlash } from "./flash.ts";
import { parameterNames } from "./library.ts";
import { literal, wrappedList } from "./text.ts";
import type { Unit } from "./unit.ts";

/** The template that fills a table by its rule: fill_twiddles for "twiddles". */
export function fillerOf(rule: Table["rule"]): string {
  return `fill_${rule.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`)}`;
}

/**
 * The statement that fills a table when the plan is made. The template's parameters are named
 * after the rule's fields, or `length`. An exponent a comes as a_growth, a_high and a_low.
 */
export function printFill(buffer: Buffer, unit: Unit): string {
  const filler = fillerOf(buffer.table!.rule);
  const fields = new Map<string, unknown>([["length", buffer.length]]);
  for (const [name, value] of Object.entries(buffer.table!)) {
    fields.set(name, value);
    if (!Array.isArray(value) || typeof value[1] !== "bigint") continue;
    fields.set(`${name}_growth`, value[0]);
    fields.set(`${name}_high`, BigInt.asUintN(64, value[1] >> 64n));
    fields.set(`${name}_low`, BigInt.asUintN(64, value[1]));
  }
  const args = parameterNames(filler)
    .slice(1)
    .map((name) => {
      const value = fields.get(name);
      if (value === undefined) throw new Error(`${filler} takes ${name}, which its rule lacks`);
      return typeof value === "bigint" ? `${value}u` : String(Number(value));
    });
  return wrappedList(`${unit.library.use(filler)}(`, [unit.array(buffer), ...args], ");");
}

/** Declares an array for a buffer, with these first values and zeros after them. */
export function printArray(
  name: string,
  buffer: Buffer,
  unit: Unit,
  contents?: TableValues,
): string {
  const aligned = unit.hasVectors && !buffer.positions ? ` ${unit.library.use("KS_ALIGNED")}` : "";
  const placed = isInFlash(buffer, unit) ? ` ${unit.library.use("KS_IN_FLASH")}` : "";
  const declared = `${unit.held(buffer)} ${name}[${unit.roomFor(buffer)}]${aligned}${placed}`;
  if (!contents) return `${declared};`;
  const element = elementOf(buffer, unit.code);
  const all = times(Math.min(contents.length, unit.roomFor(buffer)), (i) => contents[i] ?? 0);
  const values = all.slice(0, 1 + all.findLastIndex((value) => Number(value) !== 0));
  const items = (values.length > 0 ? values : [0]).map((value) => literal(value, element));
  return wrappedList(`${declared} = {`, items, "};");
}

export function printConstant(buffer: Buffer, unit: Unit, contents: TableValues): string {
  return `static const ${printArray(unit.global(buffer.name), buffer, unit, contents)}`;
}
