// The contests against tables of published counts, which are in spec/.
import { parse } from "csv-parse/sync";
import { readFileSync } from "node:fs";
import { isPowerOfTwo } from "../../generator/algebra/integers.ts";
import { nameOf } from "../../generator/kinds/common.ts";
import type { Options } from "../../generator/model/request.ts";
import {
  creditOf,
  publishedRecords,
  type PublishedRecord,
} from "../../generator/explain/records.ts";
import { pathOf } from "../markdown.ts";
import type { Contest, Measure } from "./contest.ts";

export const BUDGETED = "Additions, within their multiplications";
export const FFT_OPERATIONS = "`fft --minimize ops`: operations";

/** Our function that does what theirs does. */
function rival(kind: string, n: number, options: Options): Pick<Contest, "request" | "name"> {
  const name = nameOf({ kind, shape: [n] });
  if (kind === "cyclic")
    return { request: { kind, size: n, prepared: true, ...options }, name: `${name}Apply` };
  const request = kind === "irfft" ? ({ kind: "rfft", norm: "none" } as const) : { kind };
  return { request: { ...request, size: n, ...options }, name };
}

function against(record: PublishedRecord, topic: string, by: Measure, options: Options): Contest {
  const theirs = `${record.adds}/${record.muls}`;
  return { topic, source: creditOf(record), by, theirs, ...rival(record.kind, record.n, options) };
}

/** Every row of spec/records.csv. */
export function budgeted(): Contest[] {
  return publishedRecords().map((record) =>
    record.kind === "irfft"
      ? against(record, "`irfft`: operations", "total", { minimize: "ops" })
      : against(record, BUDGETED, "both", { maxMuls: record.muls }),
  );
}

/** genfft has no budget to set, so it is also compared with our objectives. */
export function objectives(): Contest[] {
  const records = publishedRecords().filter(({ source }) => source === "genfft");
  const small = records.filter(({ n }) => n <= 64);
  const others = small.filter(({ kind, n }) => kind !== "fft" && isPowerOfTwo(n));
  const byOperations = (topic: string, some: PublishedRecord[]): Contest[] =>
    some.map((record) => against(record, topic, "total", { minimize: "ops" }));
  const backward = "`rfft --minimize adds`: additions, against the backward kernel";
  return [
    ...byOperations(
      FFT_OPERATIONS,
      small.filter(({ kind }) => kind === "fft"),
    ),
    ...byOperations("Other kinds at powers of two, `--minimize ops`: operations", others),
    ...records
      .filter(({ kind }) => kind === "irfft")
      .map((record) =>
        against({ ...record, kind: "rfft" }, backward, "adds", { minimize: "adds" }),
      ),
  ];
}

export function fused(): Contest[] {
  const file = readFileSync(pathOf("spec/fma-records.csv"));
  return parse<Record<"kind" | "n" | "instructions", string>>(file, { columns: true }).map(
    ({ kind, n, instructions }) => ({
      topic: "`--fma --minimize ops`: instructions",
      source: "FFTW's genfft, with `-fma`",
      by: "instructions",
      theirs: instructions,
      ...rival(kind, Number(n), { lang: "c", fma: true, minimize: "ops" }),
    }),
  );
}
