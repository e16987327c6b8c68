import type { Inputs } from "../request/job.ts";
import type { Job } from "../request/request.ts";
import { formatted, styleAt } from "./format.ts";
import { markOf, printHeader } from "./header.ts";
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
  let code = sources[0]!;
  // The plain case has no need to parse its text, or to load what does.
  if (name !== undefined || sources.length > 1) {
    const { checkClashes, mergeModules } = await import("./merge.ts");
    if (name !== undefined) sources.forEach(checkClashes);
    code = mergeModules(sources);
  }
  if (lang === "js") code = (await import("./javascript.ts")).toJavaScript(code);
  const text = printHeader(command, inputs) + code;
  const wat = parts.flatMap((part) => part.wat ?? []).join("\n");
  return {
    source: await formatted(text, path === undefined ? {} : await styleAt(path), lang),
    ...(wat && { wat: `;; ${markOf(command)}\n\n${wat.trimEnd()}\n` }),
  };
}
