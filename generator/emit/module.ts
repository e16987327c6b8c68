import type { Inputs } from "../request/job.ts";
import type { Job } from "../request/request.ts";
import { formatted, styleAt } from "./format.ts";
import { markOf, printHeader } from "./header.ts";
import { toJavaScript } from "./javascript.ts";
import { checkClashes, mergeModules } from "./merge.ts";
import type { Printed } from "./printed.ts";

/** Kernels as one file: under its header, in its language, and in the style that governs `path`. */
export async function printModule(
  parts: readonly Printed[],
  { name, lang = "ts" }: Job,
  command: string,
  inputs: Inputs,
  path?: string,
): Promise<{ source: string; wat?: string }> {
  const sources = parts.map(({ source }) => source);
  if (name !== undefined) sources.forEach(checkClashes);
  const code = mergeModules(sources);
  const text = printHeader(command, inputs) + (lang === "js" ? toJavaScript(code) : code);
  const wat = parts.flatMap((part) => part.wat ?? []).join("\n");
  return {
    source: await formatted(text, path === undefined ? {} : await styleAt(path), lang),
    ...(wat && { wat: `;; ${markOf(command)}\n\n${wat.trimEnd()}\n` }),
  };
}
