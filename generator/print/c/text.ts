import { isFixed, type StoredType } from "../../program/ports.ts";
import { inAscii } from "../ascii.ts";
import { comment } from "../docs.ts";

const WIDTH = 100;

export function indented(lines: readonly string[]): string[] {
  return lines.flatMap((line) => line.split("\n")).map((line) => line && `  ${line}`);
}

export function braced(head: string, lines: readonly string[]): string[] {
  return [`${head} {`, ...indented(lines), "}"];
}

/** `open`, the items with commas between, and `close`: on one line, or filled into as few as fit. */
export function wrappedList(open: string, items: readonly string[], close: string): string {
  const line = open + items.join(", ") + close;
  if (line.length <= WIDTH - 4) return line;
  const rows: string[] = [];
  for (const item of items) {
    if ((rows.at(-1)?.length ?? WIDTH) + item.length > WIDTH - 10) rows.push(item);
    else rows.push(`${rows.pop()}, ${item}`);
  }
  const isCall = open.endsWith("(");
  const indent = isCall ? "    " : "  ";
  return `${open}\n${indent}${rows.join(`,\n${indent}`)}${isCall ? "" : ",\n"}${close}`;
}

/** Compilers warn of a comment that seems to open another, and of trigraphs. */
export function docComment(paragraphs: readonly string[]): string {
  return comment(paragraphs.map((text) => inAscii(text).replace(/\/(?=\*)|\?(?=\?)/g, "$& ")));
}

/** The fewest digits that give this value in the type. */
export function literal(value: number | bigint, element: StoredType | "position"): string {
  if (element === "position" || isFixed(element)) return String(value);
  if (element !== "f32" && element !== "f64") return `${value}u`;
  let size = Number(value);
  if (element === "f32") {
    const float = Math.fround(size);
    for (let digits = 1; digits <= 9; digits++) {
      size = Number(float.toPrecision(digits));
      if (Math.fround(size) === float) break;
    }
  }
  if (!Number.isFinite(size)) return size < 0 ? "-INFINITY" : size > 0 ? "INFINITY" : "NAN";
  return `${size}${/[.e]/.test(String(size)) ? "" : ".0"}${element === "f32" ? "f" : ""}`;
}

/** Marks the parameters that a body never names, of which compilers would warn. */
export function ignoring(parameters: readonly string[], body: readonly string[]): string[] {
  const words = new Set(body.flatMap((line) => line.match(/(?<!->|\w)\w+/g) ?? []));
  const names = parameters.map((parameter) => /\w+$/.exec(parameter)![0]);
  return [...names.filter((name) => !words.has(name)).map((name) => `(void)${name};`), ...body];
}

export function definition(
  head: string,
  parameters: readonly string[],
  body: readonly string[],
): string {
  const list = parameters.length > 0 ? parameters : ["void"];
  return braced(wrappedList(`${head}(`, list, ")"), ignoring(parameters, body)).join("\n");
}
