import type { Code } from "../../lower/code.ts";
import { arraysOf, type Layout } from "../../program/layout.ts";
import { slots, type Port, type Signature } from "../../program/ports.ts";
import type { FunctionEntry } from "../../program/program.ts";
import { comment, docOf, scalesDoc } from "../docs.ts";
import type { Helpers } from "../templates.ts";
import { ARRAYS } from "./arrays.ts";
import type { Backend } from "./backend.ts";
import { ringOf } from "./body.ts";
import { printLiteral } from "./tables.ts";

/** An exported function: doc comment, parameters, guards, the body, and the return. */
export function printFunction(
  entry: FunctionEntry,
  code: Code,
  backend: Backend,
  helpers: Helpers,
): string {
  const [{ signature }, { layout, domain }] = [entry, code.program];
  const { name, inputs, output, takesItems } = signature;
  const { element, type, make } = ARRAYS[output.element ?? domain.type];
  // Two arrays cannot be returned without allocating, and a stride says nothing of a length.
  const isReturned = arraysOf(output, layout).length === 1;
  const isOptional = isReturned && !layout.strided;
  // Web Audio's types refuse a Float32Array that might be shared, so a new one must not look so.
  // ImageData's do the same with bytes.
  const isGeneric = isOptional && (domain.type === "f32" || output.element === "u8");
  const given = isGeneric ? "Y" : type;
  const [x, ...others] = arraysOf(inputs[0]!, layout);
  const perItem = slots(inputs[0]!) / (1 + others.length);
  const length = takesItems
    ? `Math.floor(${x}.length / ${perItem}) * ${slots(output)}`
    : slots(output);
  const fresh = isOptional ? ` = ${make(length)}${isGeneric ? " as Y" : ""}` : "";
  const generics = isGeneric
    ? `<Y extends ${type} = ${helpers.use("arrays.ts", "Fresh")}<${type}>>`
    : domain.type === "ring"
      ? "<T>"
      : "";
  const parametersOf = (port: Port): string[] => [
    ...arraysOf(port, layout).map(
      (array) => `${array}: ${port === output ? given + fresh : `ArrayLike<${element}>`}`,
    ),
    ...(layout.strided ? [`${port.name}Offset: number`, `${port.name}Stride: number`] : []),
  ];
  const parameters = [...inputs, output].flatMap(parametersOf);
  if (domain.type === "ring") {
    const ring = ringOf(code.bodies.get(entry.procedure)!, code);
    parameters.unshift(`${ring ? "ring" : "_ring"}: ${helpers.use("rings.ts", ring ?? "Ring")}<T>`);
  }
  return [
    comment(docOf(entry, code)),
    `export function ${name}${generics}(${parameters.join(", ")}): ${isReturned ? given : "void"} {`,
    ...(takesItems
      ? [
          `const count = ${helpers.use("guards.ts", "itemsIn")}("${name}", "${x}", ${x}, ${perItem});`,
        ]
      : []),
    ...guards(signature, layout, helpers),
    ...(output.element ? [viaClampedCopy(signature, parameters, helpers)] : []),
    ...backend.call(entry),
    ...(isReturned ? [`return ${output.name};`] : []),
    "}",
    ...printScales(entry),
  ].join("\n");
}

/** A store rounds and clamps only in a Uint8ClampedArray, so any other y is filled through one. */
function viaClampedCopy(
  { name, output: { name: y } }: Signature,
  parameters: readonly string[],
  helpers: Helpers,
): string {
  const args = parameters
    .map((parameter) => parameter.split(":")[0]!)
    .map((each) => (each === y ? `new Uint8ClampedArray(${y})` : each));
  const use = (helper: string): string => helpers.use("arrays.ts", helper);
  return `if (!${use("clamps")}(${y})) {\n${use("copyInto")}(${y}, ${name}(${args.join(", ")}), 0);\nreturn ${y};\n}`;
}

function printScales(entry: FunctionEntry): string[] {
  if (!entry.scales) return [];
  const values = printLiteral(entry.scales.values.map(({ value }) => value));
  return [
    "",
    comment(scalesDoc(entry)),
    `export const ${entry.signature.name}Scales: readonly number[] = ${values};`,
  ];
}

function guards(
  { name, inputs, output, lengthHint, takesItems }: Signature,
  layout: Layout,
  helpers: Helpers,
): string[] {
  return [...inputs, output].flatMap((port) =>
    arraysOf(port, layout).flatMap((array, i, { length: arrays }) => {
      // The count of items comes from this array, so its length is already known to be right.
      if (takesItems && port === inputs[0] && i === 0) return [];
      const [who, length] = [`"${name}", "${array}"`, slots(port) / arrays];
      if (layout.strided) {
        const span = `${array}, ${port.name}Offset, ${port.name}Stride, ${port.length}, ${length / port.length}`;
        return `if (!${helpers.use("guards.ts", "fits")}(${span})) throw ${helpers.use("guards.ts", "strideError")}(${who}, ${span});`;
      }
      const hint =
        lengthHint && port === inputs[0] && port.complex && arrays === 1
          ? `, ${JSON.stringify(lengthHint)}`
          : "";
      const hasItems = takesItems && (port === inputs[0] || port === output);
      const expected = hasItems ? `count * ${length}` : length;
      return `if (${array}.length !== ${expected}) throw ${helpers.use("guards.ts", "lengthError")}(${who}, ${array}, ${expected}${hint});`;
    }),
  );
}
