import { arraysOf } from "../../program/layout.ts";
import type { Port } from "../../program/ports.ts";
import type { FunctionEntry } from "../../program/program.ts";
import { docOf, scalesDoc } from "../docs.ts";
import { fusing, printBody } from "./body.ts";
import type { Storage } from "./storage.ts";
import { definition, docComment, literal, wrappedList } from "./text.ts";
import { scalarType, type Unit } from "./unit.ts";

/** What users read at the top of a header, and what stands at its end. */
export interface Export {
  readonly declaration: string;
  readonly definition: string;
}

export function exported(
  doc: readonly string[],
  name: string,
  parameters: readonly string[],
  body: readonly string[],
  unit: Unit,
  returns = "void",
): Export {
  const head = `static inline ${returns} ${name}`;
  return {
    declaration: `${docComment(doc)}\n${wrappedList(`${head}(`, parameters, ");")}`,
    definition: definition(fusing(unit) + head, parameters, body),
  };
}

export function printFunction(entry: FunctionEntry, storage: Storage, unit: Unit): Export {
  const { code } = unit;
  const [{ name, inputs, output, takesItems }, { layout, domain }] = [
    entry.signature,
    code.program,
  ];
  const parametersOf = (port: Port): string[] => [
    ...arraysOf(port, layout).map(
      (array) => `${port === output ? "" : "const "}${scalarType(domain.type)} *${array}`,
    ),
    ...(layout.strided ? [`ptrdiff_t ${port.name}Offset`, `ptrdiff_t ${port.name}Stride`] : []),
  ];
  const body = code.bodies.get(entry.procedure)!;
  const { declaration, ...rest } = exported(
    docOf(entry, code),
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
  return { ...rest, declaration: [declaration, ...printScales(entry, unit)].join("\n\n") };
}

function printScales(entry: FunctionEntry, { code }: Unit): string[] {
  if (!entry.scales) return [];
  const { type } = code.program.domain;
  const values = entry.scales.values.map(({ value }) => literal(value, type));
  const head = `static const ${scalarType(type)} ${entry.signature.name}Scales[${values.length}] = {`;
  return [`${docComment(scalesDoc(entry))}\n${wrappedList(head, values, "};")}`];
}
