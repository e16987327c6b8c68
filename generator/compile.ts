import { lowerWithConstantTables } from "./constant-tables.ts";
import { kernelOf } from "./kinds/index.ts";
import type { Code } from "./lower/code.ts";
import { lower } from "./lower/index.ts";
import { checkConstantTime } from "./lower/integers/constant-time.ts";
import type { Job } from "./model/request.ts";
import { planProgram, type Rejections } from "./plan/index.ts";
import { languageOf } from "./print/languages.ts";
import { pathJobsOf } from "./print/paths.ts";
import { type Memory, memoryOf } from "./print/memory.ts";
import type { Printed, Report } from "./print/printed.ts";
import type { Entry } from "./program/program.ts";

/** The road from a job to its text: kind, plan, program, lower, print. */
export async function compile(
  job: Job,
  progress: (note: string) => void = () => {},
  rejections?: Rejections,
): Promise<Printed> {
  const codes: Code[] = [];
  for (const each of pathJobsOf(job)) {
    const program = planProgram(each, kernelOf(each), progress, rejections);
    progress(`printing ${program.name}`);
    const { constantTables } = program.machine;
    codes.push(constantTables ? await lowerWithConstantTables(program) : lower(program));
  }
  codes.forEach(checkConstantTime);
  const text = await (await languageOf(job)).print(...codes);
  const [code] = codes as [Code];
  const { program } = code;
  const memory = memoryOf(code);
  return { ...text, reports: program.entries.map((entry) => reportOf(entry, memory)) };
}

function reportOf(entry: Entry, memory?: Memory): Report {
  const { signature, counts, formula, error, graph } = entry;
  const { adds, muls, instructions } = counts;
  return {
    name: signature.name,
    counts: { adds, muls },
    samples: "stream" in entry ? entry.stream.steady.samples : undefined,
    instructions,
    formula,
    error: error?.measured ? error.size : undefined,
    memory,
    graph,
  };
}
