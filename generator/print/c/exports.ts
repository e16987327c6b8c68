import { arraysOf } from "../../program/layout.ts";
import type { Port } from "../../program/ports.ts";
import type { FunctionEntry } from "../../program/program.ts";
import { docOf, scalesDoc } from "../docs.ts";
import { fusing, printBody } from "./body.ts";
import { memoryNotes } from "./flash.ts";
import { stackNotes, stackOf } from "./stack.ts";
import type { Storage } from "./storage.ts";
import { definition, docComment, literal, wrappedList } from "./text.ts";
import { scalarType, type Unit } from "./unit.ts";

/** A function that users call: what they read at the top of a header, and what stands at its end. */
export interface Export {
  readonly doc: readonly string[];
  readonly returns: string;
  readonly name: string;
  readonly parameters: readonly string[];
  /** The bytes of stack that it needs, where that may be much. */
  readonly stack: number;
  /** What is declared after it, for use with it. */
  readonly companions: readonly string[];
  readonly definition: string;
  /** The name in that definition, which is private where a header has several paths. */
  readonly definedAs: string;
}

export function exported(
  doc: readonly string[],
  name: string,
  parameters: readonly string[],
  body: readonly string[],
  unit: Unit,
  returns = "void",
): Export {
  const definedAs = unit.nameOfExport(name);
  const head = `${fusing(unit)}static inline ${returns} ${definedAs}`;
  return {
    ...{ doc, returns, name, parameters, stack: 0, companions: [] },
    definition: definition(head, parameters, body),
    definedAs,
  };
}

export function declarationOf({
  doc,
  returns,
  name,
  parameters,
  stack,
  companions,
}: Export): string {
  const prototype = wrappedList(`static inline ${returns} ${name}(`, parameters, ");");
  return [`${docComment([...doc, ...stackNotes(stack)])}\n${prototype}`, ...companions].join(
    "\n\n",
  );
}

export function printFunction(entry: FunctionEntry, storage: Storage, unit: Unit): Export {
  const { code } = unit;
  const [{ name, inputs, output, takesItems }, { layout, domain }] = [
    entry.signature,
    code.program,
  ];
  const parametersOf = (port: Port): string[] => [
    ...arraysOf(port, layout).map(
      (array) =>
        `${port === output ? "" : "const "}${scalarType(port.element ?? domain.type)} *${array}`,
    ),
    ...(layout.strided ? [`ptrdiff_t ${port.name}Offset`, `ptrdiff_t ${port.name}Stride`] : []),
  ];
  const body = code.bodies.get(entry.procedure)!;
  const printed = exported(
    [...docOf(entry, code), ...memoryNotes(body, storage.parameter.length > 0, unit)],
    name,
    [
      ...storage.parameter,
      ...[...inputs, output].flatMap(parametersOf),
      ...(takesItems ? ["size_t items"] : []),
    ],
    [
      ...(takesItems ? ["const ptrdiff_t count = (ptrdiff_t)items;"] : []),
      ...storage.open(body),
      ...printBody(body, unit),
    ],
    unit,
  );
  const stack = stackOf(body, storage.parameter.length > 0, unit);
  return { ...printed, stack, companions: printScales(entry, unit) };
}

function printScales(entry: FunctionEntry, { code }: Unit): string[] {
  if (!entry.scales) return [];
  const { type } = code.program.domain;
  const values = entry.scales.values.map(({ value }) => literal(value, type));
  const head = `static const ${scalarType(type)} ${entry.signature.name}Scales[${values.length}] = {`;
  return [`${docComment(scalesDoc(entry))}\n${wrappedList(head, values, "};")}`];
}
