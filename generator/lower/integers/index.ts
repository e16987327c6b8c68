import { groupBy, remember, times } from "../../arrays.ts";
import { isPort, type Buffer, type Slot } from "../../program/buffers.ts";
import type { Machine } from "../../program/machine.ts";
import { proceduresOf, type Entry, type Program } from "../../program/program.ts";
import { MOST_FOR_LIMBS } from "../../program/residue-traits.ts";
import type { Procedure, Stage, Sweep } from "../../program/stages.ts";
import type { Table } from "../../program/tables.ts";
import { mapSweeps, modulo, slotsOf, sweepsOf } from "../../program/walk.ts";
import { largestSize } from "./arithmetic.ts";
import { arithmeticFor } from "./choice.ts";
import { Formats } from "./formats.ts";
import type { ResidueFormat } from "./trip.ts";

interface Formatted extends Buffer {
  readonly format?: ResidueFormat;
}

/** How a buffer of the program that `withResiduesHeld` gave holds its residues. */
export function formatOf(buffer: Formatted): ResidueFormat {
  return buffer.format!;
}

/** A modular program with the registers that it needs, and a format for each of its own buffers. */
export function withResiduesHeld(planned: Program): Program {
  const { modulus } = planned.domain;
  if (modulus === undefined) return planned;
  const roots = planned.entries.flatMap(proceduresOf).flatMap(({ stages }) => stages);
  const sweeps = allSweeps(roots, modulus, new Set());
  const program = { ...planned, machine: registersFor(planned, sweeps) };
  const formats = new Formats(program, sweeps);

  const own = sweeps.flatMap(slotsOf).flatMap(({ buffer }) => (isPort(buffer) ? [] : buffer));
  const namesakes = groupBy(new Set(own), ({ name }) => name);
  const held = new Map<Buffer, Formatted>();
  const hold = (buffer: Buffer): Buffer => {
    if (isPort(buffer) || held.has(buffer)) return held.get(buffer) ?? buffer;
    const format = formats.of(buffer);
    const planes = Math.max(...namesakes.get(buffer.name)!.map((each) => formats.of(each).planes));
    const table = buffer.table && tabulated(buffer, format, program.machine);
    const gap = table ? buffer.length : format.gap;
    const setup: Stage[] | undefined = buffer.setup && [];
    const length = buffer.length + (planes - 1) * gap;
    held.set(buffer, { ...buffer, length, table, setup, format: { ...format, gap } });
    setup?.push(...withHeld(buffer.setup!));
    return held.get(buffer)!;
  };
  const inHeld = (slots: readonly Slot[]): Slot[] =>
    slots.map((slot) => ({ ...slot, buffer: hold(slot.buffer) }));
  const withHeld = (stages: readonly Stage[]): Stage[] =>
    mapSweeps(modulo(modulus, stages), (sweep) => ({
      ...sweep,
      loads: inHeld(sweep.loads),
      stores: inHeld(sweep.stores),
    }));
  return rewritten(program, withHeld);
}

/** With those of the setups, which come first. A sweep with no modulus of its own has q. */
function allSweeps(stages: readonly Stage[], q: bigint, seen: Set<Buffer>): Sweep[] {
  return sweepsOf(modulo(q, stages)).flatMap((sweep) => [
    ...slotsOf(sweep).flatMap(({ buffer }) =>
      buffer.setup && !seen.has(buffer) ? allSweeps(buffer.setup, q, seen.add(buffer)) : [],
    ),
    sweep,
  ]);
}

/** Registers hold the kernel's own type, unless others are needed or are much faster. */
function registersFor({ machine, entries }: Program, sweeps: readonly Sweep[]): Machine {
  const most = largestSize(sweeps.map(({ modulus }) => modulus!));
  const fitsLimbs = ({ modulus, ...sweep }: Sweep): boolean =>
    modulus! <= (slotsOf(sweep).some(({ buffer }) => isPort(buffer)) ? 2n ** 64n : MOST_FOR_LIMBS);
  // Loops do enough work on each big integer to repay turning it into doubles.
  if (
    machine.element === "bigint" &&
    entries.some(({ graph }) => !graph) &&
    sweeps.every(fitsLimbs)
  )
    return { ...machine, element: "f64" };
  if (machine.element !== "u16" || most <= 2n ** 16n) return machine;
  const halved = (lanes: number): number => Math.ceil(lanes / 2);
  const { lanes, widths, block } = machine;
  return {
    ...machine,
    element: "u32",
    lanes: halved(lanes),
    widths: widths.map(halved),
    block: halved(block),
  };
}

/** A table's residues as the machine wants them, plane after plane. */
function tabulated(
  { table, length }: Buffer,
  { modulus, planes }: ResidueFormat,
  machine: Machine,
): Table {
  if (!table || !("values" in table)) throw new Error("a modular table must list its values");
  const arithmetic = arithmeticFor(machine, modulus);
  const known = new Map<bigint | number, bigint[]>();
  const rows = times(length, (i) => table.values[i] ?? 0).map((c) =>
    remember(known, c, () => arithmetic.tabulate(BigInt(c))),
  );
  const values = times(planes, (p) => rows.map((row) => row[p]!)).flat();
  return machine.element === "bigint" || machine.element === "u64"
    ? { rule: "residues", values }
    : { rule: "values", values: values.map(Number) };
}

function rewritten(program: Program, change: (stages: readonly Stage[]) => Stage[]): Program {
  const changed = (procedure: Procedure): Procedure => ({
    ...procedure,
    stages: change(procedure.stages),
  });
  const entries = program.entries.map((entry): Entry => {
    if ("stream" in entry) throw new Error("a filter has no modulus");
    const { procedure, batch } = entry;
    return {
      ...entry,
      procedure: changed(procedure),
      batch: batch && { ...batch, procedure: changed(batch.procedure) },
    };
  });
  return { ...program, entries };
}
