import { basename } from "node:path";
import { RequestError } from "../errors.ts";
import { kernelOf } from "../kinds/index.ts";
import { visible, within } from "../messages.ts";
import type { Job } from "../model/request.ts";
import { type Header, readHeader } from "../print/header.ts";
import { parseFile } from "../print/typescript/syntax.ts";
import { parseCommand } from "../request/command.ts";
import { jobOf } from "../request/job.ts";
import { type Verdict, verifyKernel } from "../verify/index.ts";
import { runnersOf } from "../verify/runners.ts";
import { compilerOf, installedToolchain } from "./compiler.ts";
import { shareOf } from "./matlab-files.ts";

/** Runs a generated file, and holds each export to the definition that its header implies. */
export function verifyFile(text: string, path: string): Verdict[] {
  const header = readHeader(text)!;
  const jobs = within(visible(path), () => jobsOf(header));
  const [job, released] = [jobs[0]!, header.fingerprint === undefined];
  const verdicts = within(visible(path), () => {
    const kernels = jobs.map(kernelOf);
    const share = job.lang === "matlab" ? shareOf(text, path, kernels) : undefined;
    const files = new Map([[basename(path), text], ...(share?.beside ?? [])]);
    const compiler = compilerOf(installedToolchain());
    const runnerOf = runnersOf(job, { files, released, compiler });
    return kernels
      .flatMap((kernel, i) => verifyKernel(jobs[i]!, kernel, runnerOf(kernel), released))
      .filter(({ routine }) => share?.routines.includes(routine) ?? true);
  });
  // A file that does not parse is damaged, and that is the thing to say.
  const isScript = job.lang !== "c" && job.lang !== "matlab";
  if (isScript && verdicts.some(({ fault }) => fault)) parseFile(text, path);
  return verdicts;
}

function jobsOf({ command, inputs: read }: Header): Job[] {
  const inputs = read();
  return parseCommand(command).map((request) => {
    if ((request.files ?? request.taps ?? request.form) && Object.keys(inputs).length === 0) {
      throw new RequestError("the inputs are missing from its header. Regenerate it");
    }
    return jobOf(request, inputs);
  });
}
