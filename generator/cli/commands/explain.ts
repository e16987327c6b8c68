import { compile } from "../../compile.ts";
import { RequestError } from "../../errors.ts";
import { countsText, routineOf } from "../../explain/explanation.ts";
import { flagsOf, frontOf, MOST_OPERATIONS_TO_TRADE } from "../../explain/front.ts";
import { pictureOf } from "../../explain/picture.ts";
import { publishedFor } from "../../explain/published.ts";
import { type Progress } from "../../generate.ts";
import { operations } from "../../graph/count.ts";
import { counted, listed, quoted, visible } from "../../messages.ts";
import type { Report } from "../../print/printed.ts";
import { isExact } from "../../program/ports.ts";
import { applyChanges, checkWritable } from "../../project/files.ts";
import { type Order, orderOf } from "../../request/order.ts";
import { requestsOf } from "../../request/validate.ts";
import { noteTo } from "../io.ts";
import type { Action } from "../program.ts";
import { textTable } from "../table.ts";

interface Flags {
  readonly svg?: string;
  readonly function?: string;
  readonly force?: boolean;
}

export const explain: Action<Flags> = async ([kind, ...operands], flags, io) => {
  const { svg, function: only, force = false, ...options } = flags;
  const [request, ...more] = requestsOf(kind, operands, options);
  if (more.length > 0) throw new RequestError("explain takes one size, as in: gen explain fft 12");
  const order = orderOf(request!, ".", noteTo(io));
  if (svg === "") throw new RequestError("--svg needs the name of a file");
  if (svg) checkWritable([svg], force);

  const text = await io.working(async (progress) => {
    const { reports } = await compile(order.job, progress);
    const shown = reports.filter(({ name }) => only === undefined || name === only);
    if (shown.length === 0) {
      const names = listed(reports.map(({ name }) => name));
      throw new RequestError(`${order.kernel.name} has no function ${quoted(only!)}. Use ${names}`);
    }
    const main = shown.find(({ name }) => !name.endsWith("Prepare")) ?? shown[0]!;
    if (svg) applyChanges(new Map([[svg, await pictureOf(order, main)]]), force);
    return [
      ...shown.map((report) => summary(order, report)),
      front(order, main, progress),
      published(order),
    ];
  });
  io.out(text.filter(Boolean).join("\n"));
  if (svg) io.err(`\nWrote ${visible(svg)}\n`);
};

function errorText(error?: number): string {
  return error === undefined ? "exact" : error === 0 ? "0" : error.toExponential(1);
}

function summary({ job, kernel }: Order, report: Report): string {
  const { name, counts, instructions, formula, error } = report;
  const lines = [
    ...(routineOf(kernel, name)?.summary ?? []),
    job.fma ? `With fused multiply-add: ${counted(instructions, "instruction")}.` : "",
    error === undefined ? "" : `Relative RMS error, measured: ${errorText(error)}.`,
    isExact(kernel) ? "The arithmetic is exact." : "",
    formula.length > 0 ? "Algorithm:" : "",
    ...formula.map((line) => `  ${line}`),
  ];
  return `${name}: ${countsText(counts)}\n${lines
    .filter(Boolean)
    .map((line) => `  ${visible(line)}\n`)
    .join("")}`;
}

function front(order: Order, { name, counts, graph }: Report, progress: Progress): string {
  const title = `Trade-off for ${name}, in straight-line code`;
  if (operations(counts) > MOST_OPERATIONS_TO_TRADE) {
    const remedy = graph ? " --minimize adds and --minimize muls give its two ends." : "";
    return `${title}: not searched at this size.${remedy}\n`;
  }
  try {
    const rows = frontOf(order, name, progress).map((point) => [
      point.adds,
      point.muls,
      operations(point),
      errorText(point.error),
      flagsOf(point.options),
      point.methods.join(", "),
    ]);
    return `${title}:\n${textTable([["adds", "muls", "total", "error", "flag", "method"], ...rows], "rrrlll", "  ")}`;
  } catch (error) {
    if (!(error instanceof RequestError)) throw error;
    return `${title}: none, because ${error.message}\n`;
  }
}

function published({ job }: Order): string {
  const rows = publishedFor(job).map((row) => [
    row.adds,
    row.muls,
    operations(row),
    row.credit,
    row.comparable && `(${row.comparable})`,
  ]);
  if (rows.length === 0) return "Published counts: none on file for this kind and size.\n";
  return `Published counts:\n${textTable([["adds", "muls", "total", "source"], ...rows], "rrrll", "  ")}`;
}
