import { times } from "../../arrays.ts";
import { access } from "../../model/access.ts";
import { type Layout } from "../../program/layout.ts";
import { partsOf, slots, type Port } from "../../program/ports.ts";
import type { Helpers } from "../templates.ts";

/** Whether a port is one array that holds nothing else. */
function isPacked({ complex }: Port, { layout, strided }: Layout): boolean {
  return !strided && !(complex && layout === "split");
}

/** Copies a port, in whatever layout it is passed, to the start of an interleaved array. */
export function gather(port: Port, layout: Layout, array: string): string[] {
  if (isPacked(port, layout)) return [`${array}.set(${port.name});`];
  return eachPart(port, (part, slot) => `${array}[${slot}] = ${access(port, layout, "i", part)}!;`);
}

/** Copies back. A packed port takes the whole array, which must have its length. */
export function scatter(port: Port, layout: Layout, array: string, helpers: Helpers): string[] {
  if (isPacked(port, layout))
    return [`${helpers.use("arrays.ts", "copyInto")}(${port.name}, ${array}, 0);`];
  return eachPart(port, (part, slot) => `${access(port, layout, "i", part)} = ${array}[${slot}]!;`);
}

/** As `gather`, for the `items` items of a batch that start with item `first`. */
export function gatherItems(port: Port, layout: Layout, array: string, helpers: Helpers): string[] {
  const [from, length] = [`first * ${slots(port)}`, `items * ${slots(port)}`];
  if (isPacked(port, layout))
    return [
      `${helpers.use("arrays.ts", "copyPart")}(${array}, 0, ${port.name}, ${from}, ${length});`,
    ];
  const at = (part: number): string => access(port, layout, `first * ${port.length} + i`, part);
  return eachPart(port, (part, slot) => `${array}[${slot}] = ${at(part)}!;`, "items * ");
}

export function scatterItems(
  port: Port,
  layout: Layout,
  array: string,
  helpers: Helpers,
): string[] {
  const [to, length] = [`first * ${slots(port)}`, `items * ${slots(port)}`];
  if (isPacked(port, layout))
    return [
      `${helpers.use("arrays.ts", "copyPart")}(${port.name}, ${to}, ${array}, 0, ${length});`,
    ];
  const at = (part: number): string => access(port, layout, `first * ${port.length} + i`, part);
  return eachPart(port, (part, slot) => `${at(part)} = ${array}[${slot}]!;`, "items * ");
}

function eachPart(
  port: Port,
  statement: (part: number, slot: string) => string,
  factor = "",
): string[] {
  const slot = (part: number): string =>
    slots(port) === port.length ? "i" : `2 * i${part ? " + 1" : ""}`;
  return [
    `for (let i = 0; i < ${factor}${port.length}; i++) {`,
    ...times(partsOf(port), (part) => statement(part, slot(part))),
    "}",
  ];
}
