import { remember } from "../../arrays.ts";
import type { Code, Subroutine } from "../../lower/code.ts";
import { grouped } from "../../messages.ts";
import type { Buffer } from "../../program/buffers.ts";
import { braced } from "./text.ts";
import type { Unit } from "./unit.ts";
import { usageOf } from "./usage.ts";

// What a header does apart when its tables are constant: it may have no C library, and little RAM.

const inFlash = new WeakMap<Code, Set<string>>();

/** Whether a buffer is a table that stays in program memory. No machine with vectors has any. */
export function isInFlash({ name }: Buffer, { code, hasVectors }: Unit): boolean {
  if (!code.program.machine.constantTables || hasVectors) return false;
  return remember(inFlash as Map<Code, Set<string>>, code, () => {
    const written = [...code.bodies.values()].flatMap((body) => [...usageOf(body).written]);
    return new Set(
      code.buffers
        .filter((each) => each.table && !written.includes(each.name))
        .map((each) => each.name),
    );
  }).has(name);
}

/**
 * What starts each function for a small core. GCC's scheduler makes integers spill, where they take two
 * registers or have only eight. Floats need it, and may be fused even under -std=c99.
 */
export function tuning({ code, library }: Unit): string {
  const spills = code.element === "q31" || code.program.machine.multiplier === "narrow";
  const option = spills ? "no-schedule-insns" : "fp-contract=fast";
  return library.share("KS_TUNED", `#define KS_TUNED ${library.use("KS_TUNE_WITH")}("${option}")`);
}

/** The statement that clears slots `from` up to `to` of an array. */
export function clearing(
  array: string,
  buffer: Buffer,
  from: number,
  to: number,
  unit: Unit,
): string {
  if (!unit.code.program.machine.constantTables)
    return `memset(&${array}[${from}], 0, ${to - from} * sizeof(${unit.held(buffer)}));`;
  return braced(`for (ptrdiff_t slot = ${from}; slot < ${to}; slot++)`, [
    `${array}[slot] = 0;`,
  ]).join("\n");
}

/** What a function's doc comment says of its memory. `hasStruct`: its scratch arrays are not on the stack. */
export function memoryNotes(body: Subroutine, hasStruct: boolean, unit: Unit): string[] {
  if (!unit.code.program.machine.constantTables) return [];
  const { arrays, written } = usageOf(body);
  const bytesIn = (counts: (buffer: Buffer) => boolean): number =>
    arrays
      .filter(counts)
      .reduce((sum, buffer) => sum + unit.roomFor(buffer) * unit.bytesOf(buffer), 0);
  const tables = bytesIn(({ role, name }) => !role && !written.has(name));
  const ram = bytesIn(({ role, name }) => role === "state" || (!role && written.has(name)));
  const home = !hasStruct
    ? "on the stack"
    : arrays.some(({ role }) => role === "state")
      ? "in the state"
      : "in the plan";
  const besides = "the caller's arrays and a little stack";
  return [
    `Memory: ${grouped(tables)} bytes of constant tables, and ${grouped(ram)} bytes of RAM${ram > 0 ? ` ${home},` : ""} beyond ${besides}.`,
  ];
}
