import type { FunctionEntry } from "../../program/program.ts";
import { inAscii } from "../ascii.ts";
import { headerFor } from "../header.ts";
import type { Cover, Language } from "../language.ts";
import type { Printed } from "../printed.ts";
import { printFunction, printScales } from "./function.ts";

/** MATLAB finds a function by the name of its file, so each has its own. */
interface Functions {
  readonly functions: readonly (readonly [name: string, text: string])[];
}

export const matlab: Language = {
  async print(code) {
    const entries = code.program.entries as FunctionEntry[];
    const functions: Functions["functions"] = [
      ...entries.map((entry) => [entry.signature.name, printFunction(entry, code)] as const),
      ...entries
        .filter(({ scales }) => scales)
        .map((entry) => [`${entry.signature.name}Scales`, printScales(entry)] as const),
    ];
    return { source: functions.map(([, text]) => text).join("\n"), functions };
  },
  files: async (parts, cover) =>
    new Map(
      (parts as (Printed & Functions)[])
        .flatMap(({ functions }) => functions)
        .map(([name, text]) => [`${name}.m`, fileOf(inAscii(text), cover)]),
    ),
};

/** `help` shows a file's first comment, so the header comes after the function's own. */
function fileOf(code: string, cover: Cover): string {
  return code.replace(
    /^function .*\n(?:%.*\n)*/,
    (help) => `${help}\n${headerFor(code, cover, "%")}`,
  );
}
