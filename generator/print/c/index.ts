import { takesPlan } from "../../kinds/plans.ts";
import type { Code } from "../../lower/code.ts";
import { pathJobsOf } from "../paths.ts";
import type { Job } from "../../model/request.ts";
import { headerFor } from "../header.ts";
import type { Language } from "../language.ts";
import { dispatching } from "./dispatch.ts";
import { printHeaderFile } from "./file.ts";
import { implementationOf, type Implementation } from "./implementation.ts";
import { flagsReminder } from "./processors.ts";
import { Unit } from "./unit.ts";

export function cLanguage(job: Job): Language {
  return {
    print: async (...codes) => ({
      source: printHeaderFile(codes[0]!.program.name, await implement(job, codes)),
    }),
    // Any number of headers can share a translation unit, so several sizes just follow each other.
    files: async (parts, cover) => {
      const code = parts.map(({ source }) => source).join("\n");
      // The header follows this line, or else clang-format would wrap its command.
      const text = `// clang-format off\n${headerFor(code, cover, "//")}${code}`;
      return new Map([[cover.fileName, text]]);
    },
  };
}

async function implement(job: Job, codes: readonly Code[]): Promise<Implementation> {
  if (codes.length > 1) {
    const paths = pathJobsOf(job).map(({ target }, i) => [target!, codes[i]!] as const);
    return dispatching(new Map(paths), takesPlan(job));
  }
  const unit = new Unit(codes[0]!);
  const { text, ...rest } = await implementationOf(unit, takesPlan(job));
  const reminder = unit.usesVectors() ? flagsReminder(job.target!, unit.code) : [];
  return { ...rest, text: [...reminder, ...text] };
}
