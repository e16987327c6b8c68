import type { OptionalKind, ParameterDeclarationStructure } from "ts-morph";
import type { Counts } from "../graph/count.ts";
import { slots, type Kernel, type Port, type Signature } from "../kinds/kind.ts";
import type { Job } from "../request/request.ts";
import { docComment } from "./docs.ts";
import { printStructure, StructureKind } from "./morph.ts";
import { template } from "./template.ts";

/** How arrays are passed. A Job is one. */
export type Layout = Pick<Job, "layout" | "strided">;

export interface Body {
  readonly statements: readonly string[];
  readonly counts: Counts;
  /** More lines for the doc comment, after the counts. */
  readonly notes?: readonly string[];
  /** For `--type ring`: whether the statements call `ring.div`. */
  readonly divides?: boolean;
}

/** The parameters that hold a port: one, or its real and imaginary parts. */
export function arraysOf(port: Port, { layout }: Layout): string[] {
  if (!port.complex || layout !== "split") return [port.name];
  if (port.name === "x") return ["re", "im"];
  return ["Re", "Im"].map((part) => `${port.name === "y" ? "out" : port.name}${part}`);
}

/** The array slot of one part (0 for re, 1 for im) of an element, whose index may be an expression. */
export function access(port: Port, layout: Layout, index: number | string, part = 0): string {
  const arrays = arraysOf(port, layout);
  const [width, within] = port.complex && arrays.length === 1 ? [2, part] : [1, 0];
  const array = arrays[part - within]!;
  if (typeof index === "number" && !layout.strided) return `${array}[${width * index + within}]`;

  const factors =
    typeof index === "number"
      ? [width * index]
      : [width, /^\w+$/.test(index) ? index : `(${index})`];
  const stride = layout.strided ? [`${port.name}Stride`] : [];
  const distance =
    factors[0] === 0 ? 0 : [...factors.filter((factor) => factor !== 1), ...stride].join(" * ");
  const terms = [layout.strided ? `${port.name}Offset` : 0, distance, within].filter(
    (term) => term !== 0,
  );
  return `${array}[${terms.join(" + ")}]`;
}

/** Which port, element and part a slot of these ports, end to end, is. */
export function locate(
  ports: readonly Port[],
  slot: number,
): { port: Port; index: number; part: number } {
  const [port, ...rest] = ports as [Port, ...Port[]];
  if (slot >= slots(port)) return locate(rest, slot - slots(port));
  return port.complex ? { port, index: slot >> 1, part: slot & 1 } : { port, index: slot, part: 0 };
}

const TYPES = {
  f64: { element: "number", array: "Float64Array", make: (n: number) => `new Float64Array(${n})` },
  f32: { element: "number", array: "Float32Array", make: (n: number) => `new Float32Array(${n})` },
  bigint: { element: "bigint", array: "bigint[]", make: (n: number) => `new Array<bigint>(${n})` },
  ring: { element: "T", array: "T[]", make: (n: number) => `new Array<T>(${n})` },
};

/** The exported function: doc comment, parameters, guards, the body, and the return. */
export function printFunction(
  signature: Signature,
  layout: Layout,
  { type }: Pick<Kernel, "type">,
  body: Body,
): string {
  const { name, inputs, output } = signature;
  const { element, array, make } = TYPES[type];
  // Two arrays cannot be returned without allocating, and a stride says nothing of a length.
  const returned = arraysOf(output, layout).length === 1;
  const parametersOf = (port: Port): OptionalKind<ParameterDeclarationStructure>[] => [
    ...arraysOf(port, layout).map((parameter) => ({
      name: parameter,
      type: port === output ? array : `ArrayLike<${element}>`,
      initializer: port === output && returned && !layout.strided ? make(slots(port)) : undefined,
    })),
    ...(layout.strided
      ? ["Offset", "Stride"].map((suffix) => ({ name: port.name + suffix, type: "number" }))
      : []),
  ];
  const ring =
    type === "ring" ? [{ name: "ring", type: `${body.divides ? "DividingRing" : "Ring"}<T>` }] : [];
  const usesRing = body.statements.some((statement) => statement.includes("ring."));

  const declaration = printStructure({
    kind: StructureKind.Function,
    isExported: true,
    name,
    typeParameters: type === "ring" ? ["T"] : [],
    parameters: [
      ...ring.map((p) => (usesRing ? p : { ...p, name: "_ring" })),
      ...[...inputs, output].flatMap(parametersOf),
    ],
    returnType: returned ? array : "void",
    statements: [
      ...guards(signature, layout),
      ...body.statements,
      ...(returned ? [`return ${output.name};`] : []),
    ].join("\n"),
  });
  return `${docComment(signature, layout, body)}\n${declaration}`;
}

function guards({ name, inputs, output, lengthHint }: Signature, layout: Layout): string[] {
  return [...inputs, output].flatMap((port) =>
    arraysOf(port, layout).map((array, _, { length: arrays }) => {
      const [who, length] = [`"${name}", "${array}"`, slots(port) / arrays];
      if (layout.strided) {
        const span = `${array}, ${port.name}Offset, ${port.name}Stride, ${port.length}, ${length / port.length}`;
        return `if (!fits(${span})) throw strideError(${who}, ${span});`;
      }
      const hint =
        lengthHint && port === inputs[0] && port.complex && arrays === 1
          ? `, ${JSON.stringify(lengthHint)}`
          : "";
      return `if (${array}.length !== ${length}) throw lengthError(${who}, ${array}, ${length}${hint});`;
    }),
  );
}

/** The declarations that guards call. A file needs them once. */
export function guardHelpers({ strided }: Layout): string {
  return strided ? template("guards", "fits", "strideError") : template("guards", "lengthError");
}
