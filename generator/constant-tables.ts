import { RequestError } from "./errors.ts";
import { LIMITS } from "./limits.ts";
import type { Code } from "./lower/code.ts";
import { withLongerTrips } from "./lower/copies.ts";
import { inDoubles, inFixedPoint } from "./lower/fixed/index.ts";
import { lower } from "./lower/index.ts";
import { withSweeps } from "./lower/sweeps.ts";
import { grouped } from "./messages.ts";
import { tablesOf, type TableValues } from "./print/c/contents.ts";
import { runSetups } from "./print/c/setups.ts";
import type { Buffer } from "./program/buffers.ts";
import { isFixed } from "./program/ports.ts";
import type { Program } from "./program/program.ts";

/**
 * Lowers a program whose tables are to be written out. They are all worked out now, so that none is
 * left to fill or to set up. Fixed point needs them first, since their sizes decide its shifts.
 */
export async function lowerWithConstantTables(planned: Program): Promise<Code> {
  const program = planned.machine.small ? forSmallCore(planned) : planned;
  if (isFixed(program.domain.type))
    return lower(inFixedPoint(program, await contentsOf(lower(inDoubles(program)))));
  const code = lower(program);
  const contents = await contentsOf(code);
  const listed = (buffer: Buffer): Buffer => {
    if (!isFilled(buffer)) return buffer;
    const values = contents.get(buffer.name) ?? [];
    const table = values.some((value) => typeof value === "bigint")
      ? ({ rule: "residues", values: Array.from(values, (value = 0) => BigInt(value)) } as const)
      : ({ rule: "values", values: values as number[] } as const);
    return { ...buffer, table, setup: undefined };
  };
  return { ...code, buffers: code.buffers.map(listed), setups: new Map() };
}

/** No function is cut in pieces, since the values between them would need an array in RAM. */
function forSmallCore(program: Program): Program {
  const { entries, machine, domain } = program;
  return {
    ...program,
    machine: { ...machine, longestFunction: Infinity },
    entries: domain.modulus ? entries : entries.map((entry) => withSweeps(entry, withLongerTrips)),
  };
}

function isFilled({ table, setup }: Buffer): boolean {
  return (table ?? setup) !== undefined;
}

async function contentsOf(code: Code): Promise<Map<string, TableValues>> {
  const values = code.buffers.filter(isFilled).reduce((sum, { length }) => sum + length, 0);
  if (values > LIMITS.constantValues) {
    throw new RequestError(
      `the tables of ${code.program.name} have ${grouped(values)} values, and a header may list ${grouped(LIMITS.constantValues)}. Use a smaller size, or floats whose tables are filled at run time`,
    );
  }
  const contents = await tablesOf(code.buffers);
  runSetups(code, contents);
  return contents;
}
