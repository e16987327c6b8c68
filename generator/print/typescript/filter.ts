import type { Code } from "../../lower/code.ts";
import type { FilterEntry, Region } from "../../program/program.ts";
import { comment, docOf } from "../docs.ts";
import type { Helpers } from "../templates.ts";
import { ARRAYS } from "./arrays.ts";
import type { Backend } from "./backend.ts";

/** The factory of a streaming filter. */
export function printFilter(
  entry: FilterEntry,
  code: Code,
  backend: Backend,
  helpers: Helpers,
): string {
  const [{ name }, { stream }] = [entry.signature, entry];
  const { taps, slots, rate } = stream;
  const { type } = ARRAYS[code.program.domain.type];
  const { statements, kept } = backend.open(stream);
  const views = (["taps", "input", "output", "filled"] as const).flatMap((field) =>
    stream[field] ? `${field}: ${viewOf(stream[field])}` : [],
  );
  const layout = [
    `slots: { frame: ${slots.frame}, tap: ${slots.tap} }`,
    ...(rate ? [`rate: { up: ${rate.up}, down: ${rate.down}, phase: ${viewOf(rate.phase)} }`] : []),
  ];
  const steps = (["prepare", "process", "reset"] as const)
    .filter((step) => stream[step].stages.length > 0)
    .map((step) => `${step}: ${backend.bind(stream[step], stream)}`);
  const use = (helper: string): string => helpers.use("fir.ts", helper);
  return [
    comment(docOf(entry, code)),
    `export function ${name}(${taps ? "h: ArrayLike<number>" : ""}): Filter<${type}> {`,
    ...(taps ? [`${use("checkTaps")}("${name}", h, ${taps.length}, ${slots.tap});`] : []),
    ...statements,
    `const engine: ${use("Engine")} = {\n${[...views, ...layout, ...kept, ...steps].join(",\n")}\n};`,
    `return ${use("filterOf")}("${code.program.name}", ${type}, engine${taps ? ", h" : ""});`,
    "}",
  ].join("\n");
}

function viewOf({ buffer, start, length }: Region): string {
  return `${buffer.name}.subarray(${start}, ${start + length})`;
}
