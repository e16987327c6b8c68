import { RequestError } from "../errors.ts";
import { kernelOf } from "../kinds/index.ts";
import { fileNamesOf } from "../model/files.ts";
import type { Kernel } from "../model/kernel.ts";
import type { Inputs, Job, Request } from "../model/request.ts";
import type { Note } from "../read/source.ts";
import { type Files, readingOnce } from "../read/text.ts";
import { argumentsOf, commandOf } from "./command.ts";
import { jobOf, readInputs } from "./job.ts";
import { checkLanguage } from "./languages.ts";
import { checkExport } from "./names.ts";
import { checkType } from "./sense.ts";

/** A request that has passed every check that is quick. */
export interface Order {
  readonly request: Request;
  readonly inputs: Inputs;
  /** The bytes that `inputs` were read from. */
  readonly files: Files;
  readonly job: Job;
  readonly kernel: Kernel;
  /** Such as "fft8.ts". */
  readonly fileName: string;
}

/**
 * Reads a valid request's files, whose relative paths start at `folder`, and checks its sense.
 * The orders of one command share `known`, so that each file is read once.
 */
export function orderOf(
  request: Request,
  folder = ".",
  note?: Note,
  known: Files = new Map(),
): Order {
  const [inputs, files] = readingOnce(known, () => readInputs(request, folder, note));
  const job = jobOf(request, inputs);
  const kernel = kernelOf(job);
  checkType(request, kernel);
  checkLanguage(job, kernel);
  if (note) kernel.notes?.().forEach((message) => note(message));
  const isScript = job.lang !== "c" && job.lang !== "matlab";
  for (const { name, prepared } of kernel.routines) if (isScript && !prepared) checkExport(name);
  return { request, inputs, files, job, kernel, fileName: fileNamesOf(job, kernel)[0]! };
}

/** Refuses orders that would go to one file, even where file names ignore case. */
export function checkDistinct(orders: readonly Order[]): void {
  const seen = new Map<string, Order>();
  for (const order of orders) {
    const names = fileNamesOf(order.job, order.kernel).filter((name) => !name.endsWith(".wat"));
    for (const name of names) {
      const twin = seen.get(name.toLowerCase());
      if (twin) {
        const [first, second] = [twin, order].map(({ request }) =>
          argumentsOf(commandOf([request])),
        );
        throw new RequestError(
          `"${first}" and "${second}" are both called ${name.replace(/\.\w+$/, "")}. Give each its own name`,
        );
      }
      seen.set(name.toLowerCase(), order);
    }
  }
}
