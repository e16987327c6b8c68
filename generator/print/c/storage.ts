import { operations } from "../../graph/count.ts";
import type { Subroutine } from "../../lower/code.ts";
import { distinct, type Buffer } from "../../program/buffers.ts";
import { tablesOf, type TableValues } from "./contents.ts";
import { clearing } from "./flash.ts";
import { runSetups } from "./setups.ts";
import type { StructType } from "./struct.ts";
import { printArray, printConstant } from "./tables.ts";
import type { Unit } from "./unit.ts";
import { usageOf } from "./usage.ts";
import { spansToClear } from "./zeros.ts";

const OPERATIONS_PER_SLOT = 500;

/** Where a kernel's own arrays are: in a struct that the caller owns, or else on the stack. */
export interface Storage {
  /** The struct, and the parameter that passes it, if there is one. */
  readonly struct?: StructType;
  readonly parameter: readonly string[];
  /** The `static const` tables. */
  readonly constants: readonly string[];
  /** The setups that the header runs. */
  readonly setups: readonly Subroutine[];
  /** The statements that give a function's arrays their names. */
  open(body: Subroutine): string[];
}

/** The statement that names a `static const` table inside a function. */
export function openConstant(buffer: Buffer, unit: Unit): string {
  return `const ${unit.held(buffer)} *const ${unit.array(buffer)} = ${unit.global(buffer.name)};`;
}

/** With no plan, tables are worked out now, and scratch arrays last for one call. */
export async function onTheStack(unit: Unit): Promise<Storage> {
  const { code } = unit;
  const contents = await tablesOf(code.buffers);
  runSetups(code, contents);
  const usages = [...code.bodies.values()].map(usageOf);
  const isConstant = ({ name }: Buffer): boolean =>
    usages.every(({ written }) => !written.has(name));
  const isTable = ({ table, setup }: Buffer): boolean => (table ?? setup) !== undefined;
  const valuesOf = (buffer: Buffer): TableValues =>
    (isTable(buffer) && contents.get(buffer.name)) || [];

  // To trace a call takes as long as to run it. In one this long, clearing everything costs nothing.
  const slots = code.buffers.reduce(
    (sum, buffer) => sum + (isTable(buffer) ? 0 : buffer.length),
    0,
  );
  const isLong = code.program.entries.every(
    ({ counts }) => operations(counts) > OPERATIONS_PER_SLOT * slots,
  );

  return {
    parameter: [],
    setups: [],
    constants: distinct(usages.flatMap(({ arrays }) => arrays))
      .filter((buffer) => !buffer.role && isConstant(buffer))
      .map((buffer) => printConstant(buffer, unit, valuesOf(buffer))),
    open(body) {
      const own = usageOf(body).arrays.filter(({ role }) => !role);
      const scratch = own.filter((buffer) => !isConstant(buffer) && !isTable(buffer));
      const spans = isLong
        ? new Map(scratch.map(({ name, length }) => [name, [0, length] as const]))
        : spansToClear(body, scratch, contents);
      return own.flatMap((buffer) => {
        const name = unit.array(buffer);
        if (isConstant(buffer)) return openConstant(buffer, unit);
        if (isTable(buffer)) return printArray(name, buffer, unit, valuesOf(buffer));
        const [from, to] = spans.get(buffer.name) ?? [0, 0];
        return [
          printArray(name, buffer, unit),
          ...(to > from ? [clearing(name, buffer, from, to, unit)] : []),
        ];
      });
    },
  };
}
