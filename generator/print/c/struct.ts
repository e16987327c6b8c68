import type { Subroutine } from "../../lower/code.ts";
import { grouped } from "../../messages.ts";
import { distinct, isPort, type Buffer } from "../../program/buffers.ts";
import { printCall } from "./body.ts";
import { tablesOf } from "./contents.ts";
import { clearing } from "./flash.ts";
import { USUAL_STACK } from "./stack.ts";
import { openConstant, type Storage } from "./storage.ts";
import { printConstant, printFill } from "./tables.ts";
import { docComment, indented } from "./text.ts";
import type { Unit } from "./unit.ts";
import { usageOf } from "./usage.ts";

/** A cache line, and the widest vector. */
const LINE = 64;

/** What a plan, or a filter's state, is made of. */
export interface StructType {
  readonly kernel: string;
  readonly self: "plan" | "state";
  readonly fields: readonly string[];
  readonly bytes: number;
  /** The structs that its fields are. */
  readonly parts?: readonly StructType[];
}

export interface Struct extends Storage {
  /** The statements that name these arrays, and that make the struct ready, naming these too. */
  name(buffers: readonly Buffer[]): string[];
  init(also: readonly Buffer[]): string[];
}

/** The arrays in a struct that the caller owns: a plan, or the state of a filter. */
export async function inAStruct(
  unit: Unit,
  self: "plan" | "state",
  state: readonly Buffer[] = [],
): Promise<Struct> {
  const { code } = unit;
  const setups = [...code.setups.values()];
  const everything = [...setups, ...code.bodies.values()].map(usageOf);
  const used = new Set(everything.flatMap(({ arrays }) => arrays.map(({ name }) => name)));
  const own = code.buffers.filter(({ name }) => used.has(name));
  const listed = own.filter(({ table }) => table && "values" in table);
  const contents = await tablesOf(listed);
  const isConstant = ({ name }: Buffer): boolean =>
    contents.has(name) && everything.every(({ written }) => !written.has(name));

  // Arrays of values are whole lines long, so that skipping the same few slots aligns them all.
  const isAligned = ({ positions }: Buffer): boolean => unit.hasVectors && !positions;
  const members = [...state, ...own.filter((buffer) => !isConstant(buffer))].sort(
    (a, b) => unit.bytesOf(b) - unit.bytesOf(a),
  );
  const lengthOf = (buffer: Buffer): number => {
    const line = LINE / unit.bytesOf(buffer);
    return isAligned(buffer)
      ? line * (1 + Math.ceil(unit.roomFor(buffer) / line))
      : unit.roomFor(buffer);
  };
  const aligned = members.filter(isAligned);
  const fields = [...aligned, ...members.filter((buffer) => !isAligned(buffer))].map(
    (buffer) => `${unit.held(buffer)} ${unit.array(buffer)}[${lengthOf(buffer)}];`,
  );
  if (aligned.length > 0)
    fields.push(`size_t skip; // The bytes from the start of each array to a multiple of ${LINE}.`);
  if (fields.length === 0) fields.push("char unused; // This kernel needs no tables.");
  const bytes = members.reduce((sum, buffer) => sum + unit.bytesOf(buffer) * lengthOf(buffer), 0);

  const name = (buffers: readonly Buffer[]): string[] =>
    distinct(buffers)
      .filter((buffer) => !isPort(buffer))
      .map((buffer) => {
        if (isConstant(buffer)) return openConstant(buffer, unit);
        const [type, array] = [unit.held(buffer), unit.array(buffer)];
        const skip = isAligned(buffer) ? ` + ${self}->skip / sizeof(${type})` : "";
        return `${type} *const ${array} = ${self}->${array}${skip};`;
      });
  const filled = own.filter((buffer) => buffer.table && !isConstant(buffer));
  const fill = (buffer: Buffer): string => {
    if (!contents.has(buffer.name)) return printFill(buffer, unit);
    const table = unit.global(buffer.name);
    return `memcpy(${unit.array(buffer)}, ${table}, sizeof(${table}));`;
  };
  const type = unit.global(self);

  return {
    struct: { kernel: unit.name, self, fields, bytes },
    parameter: [`${type} *${self}`],
    constants: listed.map((buffer) => printConstant(buffer, unit, contents.get(buffer.name)!)),
    setups,
    name,
    open: (body: Subroutine) => name(usageOf(body).arrays),
    init: (also) => [
      ...(code.program.machine.constantTables
        ? members.map((each) =>
            clearing(`${self}->${unit.array(each)}`, each, 0, lengthOf(each), unit),
          )
        : [`memset(${self}, 0, sizeof(${type}));`]),
      ...(aligned.length > 0
        ? [`${self}->skip = (${LINE} - (uintptr_t)${self} % ${LINE}) % ${LINE};`]
        : []),
      ...name([...filled, ...setups.flatMap((setup) => usageOf(setup).arrays), ...also]),
      ...own.flatMap((buffer) => [
        ...(filled.includes(buffer) ? [fill(buffer)] : []),
        ...(buffer.setup ? [printCall(code.setups.get(buffer.name)!, [], unit)] : []),
      ]),
    ],
  };
}

export function printStruct(struct: StructType): string {
  const typedef = ({ kernel, self, fields }: StructType): string =>
    [`typedef struct ${kernel}_${self} {`, ...indented(fields), `} ${kernel}_${self};`].join("\n");
  const parts = (struct.parts ?? []).map((part) => `// Private.\n${typedef(part)}`);
  return [...parts, `${docComment(describe(struct))}\n${typedef(struct)}`].join("\n\n");
}

function describe({ kernel, self, bytes }: StructType): string[] {
  const what = self === "plan" ? "Tables and scratch space" : "All that one filter holds";
  const size = bytes < 1024 ? "under 1 KiB" : `about ${grouped(Math.ceil(bytes / 1024))} KiB`;
  const homes = bytes > USUAL_STACK ? "must be static or" : "may be static, on the stack or";
  return [
    `${what}: ${size}. Pass it to ${kernel}_init before any other use.`,
    `It ${homes} from malloc, and may be copied. Every call writes to it, so each thread needs its own.`,
  ];
}
