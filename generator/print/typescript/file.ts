import { host } from "../../host/index.ts";
import { fingerprintOf, skeletonOf } from "../fingerprint.ts";
import { markOf, printHeader } from "../header.ts";
import type { Cover } from "../language.ts";
import type { Printed } from "../printed.ts";
import { withLineEnds } from "../style.ts";
import { formatted } from "./format.ts";

/** ESLint reports a directive that silences nothing, so the last comment gives it a rule to silence. */
const PRAGMAS = [
  "// biome-ignore-all lint format assist: generated",
  "/* eslint-disable */ /* eslint max-statements: [1, 0] -- so that there is a rule to disable */",
];

/** Stands in the header until the final code is known. A command never holds a bare < or >. */
const NO_FINGERPRINT = "<not yet known>";

/** Kernels as one file: under its header, in its language, and in the style of its folder. */
export async function printFiles(
  parts: readonly Printed[],
  cover: Cover,
): Promise<Map<string, string>> {
  const { job, fileName, command, folder } = cover;
  const { name, lang = "ts" } = job;
  const sources = parts.map(({ source }) => source);
  let code = sources[0]!;
  // The plain case has no need to parse its text, or to load TypeScript.
  if (name !== undefined || sources.length > 1) {
    const { checkClashes, mergeModules } = await import("./merge.ts");
    if (name !== undefined) sources.forEach(checkClashes);
    code = mergeModules(sources);
  }
  if (lang !== "ts") code = (await import("./javascript.ts")).toJavaScript(code);
  if (lang === "cjs") code = (await import("./commonjs.ts")).toCommonJs(code);

  const header = printHeader(cover, "//", NO_FINGERPRINT, PRAGMAS);
  const path = folder === undefined ? undefined : host.path.join(folder, fileName);
  const text = await formatted(header + code, lang === "ts", path);
  const fingerprint = fingerprintOf(skeletonOf(text, "script"));
  const files = new Map([[fileName, text.replace(NO_FINGERPRINT, fingerprint)]]);

  const wat = parts.flatMap((part) => part.wat ?? []).join("\n");
  if (wat) {
    const whole = `;; ${markOf(command)}\n\n${wat.trimEnd()}\n`;
    files.set(fileName.replace(/\w+$/, "wat"), withLineEnds(whole, /\r\n?|\n/.exec(text)![0]));
  }
  return files;
}
