import { join } from "node:path";
import type { Printed, Report } from "./emit/printed.ts";
import { RequestError } from "./errors.ts";
import { compile } from "./kernel.ts";
import { kernelOf } from "./kinds/index.ts";
import type { Kernel } from "./kinds/kind.ts";
import type { Note } from "./read/source.ts";
import { commandOf } from "./request/command.ts";
import { type Inputs, jobOf, readInputs } from "./request/job.ts";
import { checkExport } from "./request/names.ts";
import type { Job, Request } from "./request/request.ts";

/** A request that has passed every check that is quick. */
export interface Order {
  readonly request: Request;
  readonly inputs: Inputs;
  readonly job: Job;
  readonly kernel: Kernel;
  /** Such as "fft8.ts". */
  readonly fileName: string;
}

/** The finished text of one module. */
export interface Module {
  readonly source: string;
  readonly wat?: string;
  readonly reports: readonly Report[];
}

/** Says what is being worked on. */
export type Progress = (note: string) => void;

/** Reads a valid request's files, whose relative paths start at `folder`, and checks its sense. */
export function orderOf(request: Request, folder = ".", note?: Note): Order {
  const inputs = readInputs(request, folder, note);
  const job = jobOf(request, inputs);
  const kernel = kernelOf(job);
  for (const { name, prepared } of kernel.routines) if (!prepared) checkExport(name);
  return { request, inputs, job, kernel, fileName: `${kernel.name}.${request.lang ?? "ts"}` };
}

/** Refuses orders that would go to one file, even where file names ignore case. */
export function checkDistinct(orders: readonly Order[]): void {
  const seen = new Map<string, Order>();
  for (const order of orders) {
    const twin = seen.get(order.fileName.toLowerCase());
    if (twin) {
      const [first, second] = [twin, order].map(({ request }) => commandOf([request]));
      throw new RequestError(
        `"${first}" and "${second}" are both called ${order.kernel.name}. Give each its own name`,
      );
    }
    seen.set(order.fileName.toLowerCase(), order);
  }
}

/** One module for orders that differ only in size, in the style of the folder that it goes to. */
export async function generateModule(
  orders: readonly Order[],
  folder?: string,
  progress?: Progress,
): Promise<Module> {
  const [{ inputs, fileName, job }] = orders as [Order];
  const parts: Printed[] = [];
  for (const { job, kernel } of orders) {
    progress?.(kernel.name);
    parts.push(await compile(job, (note) => progress?.(`${kernel.name}: ${note}`)));
  }

  progress?.(`${fileName}: formatting`);
  // TypeScript and Prettier take half a second to load, which a refusal should not wait for.
  const { printModule } = await import("./emit/module.ts");
  const command = commandOf(orders.map((order) => order.request));
  const path = folder === undefined ? undefined : join(folder, fileName);
  return {
    ...(await printModule(parts, job, command, inputs, path)),
    reports: parts.flatMap(({ reports }) => reports),
  };
}
