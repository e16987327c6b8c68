import { kernelOf } from "../../kinds/index.ts";
import type { Job } from "../../model/request.ts";
import type { FunctionEntry } from "../../program/program.ts";
import { inAscii } from "../ascii.ts";
import { headerFor } from "../header.ts";
import type { Cover, Language } from "../language.ts";
import type { Printed } from "../printed.ts";
import { printFunction, printScales } from "./function.ts";
import { shapesOf } from "../../model/shapes.ts";

/** MATLAB finds a function by the name of its file, so each has its own. */
interface Functions {
  readonly functions: readonly (readonly [name: string, text: string])[];
}

export const matlab: Pick<Language, "files"> = {
  files: async (parts, cover) =>
    new Map(
      (parts as (Printed & Functions)[])
        .flatMap(({ functions }) => functions)
        .map(([name, text]) => [`${name}.m`, fileOf(inAscii(text), cover)]),
    ),
};

export function matlabLanguage(job: Job): Language {
  return {
    ...matlab,
    async print(code) {
      const entries = code.program.entries as FunctionEntry[];
      const { routines } = kernelOf(job);
      const print = (entry: FunctionEntry): string => {
        // Prepare and Apply are both of a kernel's only routine.
        const routine = routines.find(({ name }) => name === entry.signature.name) ?? routines[0]!;
        return printFunction(entry, code, shapesOf(routine));
      };
      const functions: Functions["functions"] = [
        ...entries.map((entry) => [entry.signature.name, print(entry)] as const),
        ...entries
          .filter(({ scales }) => scales)
          .map((entry) => [`${entry.signature.name}Scales`, printScales(entry)] as const),
      ];
      return { source: functions.map(([, text]) => text).join("\n"), functions };
    },
  };
}

/** `help` shows a file's first comment, so the header comes after the function's own. */
function fileOf(code: string, cover: Cover): string {
  return code.replace(
    /^function .*\n(?:%.*\n)*/,
    (help) => `${help}\n${headerFor(code, cover, "%")}`,
  );
}
