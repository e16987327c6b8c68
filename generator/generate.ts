import { groupBy } from "./arrays.ts";
import { compile } from "./compile.ts";
import { exportOf } from "./model/kernel.ts";
import type { Rejections } from "./plan/index.ts";
import { languageOf } from "./print/languages.ts";
import type { Printed, Report } from "./print/printed.ts";
import { commandOf } from "./request/command.ts";
import type { Order } from "./request/order.ts";
import { type Verdict, verifyKernel } from "./verify/index.ts";
import { failureOf } from "./verify/refusal.ts";
import { runnersOf } from "./verify/runners.ts";

/** Where a module is going. With its orders, this decides its bytes. */
export interface Destination {
  /** The folder whose formatter's config applies. */
  readonly folder?: string;
  /** A comment, such as a licence, to stand under the header. */
  readonly banner?: string;
}

/** The finished text of one module. */
export interface Module {
  /** By name, the main file first. */
  readonly files: ReadonlyMap<string, string>;
  readonly reports: readonly Report[];
}

/** Says what is being worked on. */
export type Progress = (note: string) => void;

/** One module for orders that differ only in size. Its final text has been run against its definitions. */
export async function generateModule(
  orders: readonly Order[],
  destination: Destination = {},
  progress?: Progress,
): Promise<Module> {
  const rejections = new Map<string, Error[]>();
  for (;;) {
    const { files, reports } = await printed(orders, destination, rejections, progress);
    const runnerOf = runnersOf(orders[0]!.job, { files, released: false });
    const verdicts = orders.flatMap(({ job, kernel }) => {
      progress?.(`${kernel.name}: verifying`);
      return verifyKernel(job, kernel, runnerOf(kernel), false);
    });

    const failures = verdicts.flatMap((verdict) => {
      const planned = reports.find((report) => isOf(verdict, report))?.error;
      return failureOf(verdict, planned) ?? [];
    });
    if (failures.length === 0) {
      const measured = (report: Report): number | undefined =>
        verdicts.find((verdict) => isOf(verdict, report))?.error;
      return {
        files,
        reports: reports.map((each) => ({ ...each, error: each.error ?? measured(each) })),
      };
    }
    // Wrong code is a bug, which another way would only hide. Inexact code gets the next best way.
    const wrong = failures.find(({ isOnlyInexact }) => !isOnlyInexact);
    if (wrong) throw wrong.error;
    for (const [name, [first]] of groupBy(failures, ({ routine }) => routine))
      rejections.set(name, [...(rejections.get(name) ?? []), first!.error]);
  }
}

async function printed(
  orders: readonly Order[],
  destination: Destination,
  rejections: Rejections,
  progress?: Progress,
): Promise<Module> {
  const [{ inputs, fileName, job }] = orders as [Order];
  const parts: Printed[] = [];
  for (const { job, kernel } of orders) {
    progress?.(kernel.name);
    parts.push(await compile(job, (note) => progress?.(`${kernel.name}: ${note}`), rejections));
  }
  progress?.(`${fileName}: formatting`);
  const command = commandOf(orders.map((order) => order.request));
  const language = await languageOf(job);
  const files = await language.files(parts, { ...destination, job, fileName, command, inputs });
  return { files, reports: parts.flatMap(({ reports }) => reports) };
}

function isOf({ routine }: Verdict, { name }: Report): boolean {
  return name === exportOf(routine) || (!routine.items && name === `${routine.name}Prepare`);
}
