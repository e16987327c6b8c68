import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { pathOf } from "../markdown.ts";

/** One figure of ours, beside a peer's from the same run. In every unit, less is better. */
export interface Row {
  /** Rows that the summary takes together, such as "avx2 f32 `fft`". */
  readonly family: string;
  /** The arguments of `gen`, and how the kernel was called if they do not say. */
  readonly request: string;
  readonly unit: "ns" | "bytes" | "instructions" | "ulp";
  readonly ours: number;
  readonly peer?: string;
  readonly theirs?: number;
  /** The peer does other work, and only gives the scale. Such a row is neither a win nor a loss. */
  readonly forScale?: boolean;
}

/** What each file in sections/ exports. It gives no rows, and says why, if it lacks a tool. */
export interface Section {
  measure(): Row[] | Promise<Row[]>;
}

/** By section. */
export type Results = Map<string, readonly Row[]>;

const FILE = pathOf("docs/performance.csv");
const COLUMNS = "section,family,request,unit,ours,peer,theirs,ratio,for scale";

/** Above 1, we are ahead. */
export function ratioOf({ ours, theirs }: Row): number | undefined {
  return theirs === undefined || ours === 0 ? undefined : theirs / ours;
}

export function writeResults(results: Results): void {
  const cell = (value: string | number = ""): string => {
    if (typeof value === "number")
      return String(Number.isInteger(value) ? value : Number(value.toPrecision(4)));
    return /[",]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value;
  };
  const lines = [...results].flatMap(([section, rows]) =>
    rows.map((row) => {
      const { family, request, unit, ours, peer, theirs, forScale } = row;
      const cells = [section, family, request, unit, ours, peer, theirs];
      return [...cells, ratioOf(row)?.toFixed(2), forScale ? "yes" : ""].map(cell).join();
    }),
  );
  writeFileSync(FILE, `${[COLUMNS, ...lines].join("\n")}\n`);
}

export function readResults(): Results {
  const results: Results = new Map();
  const lines = existsSync(FILE) ? parse(readFileSync(FILE), { from_line: 2 }) : [];
  for (const [section, family, request, unit, ours, peer, theirs, , forScale] of lines) {
    const row = {
      ...({ family, request, unit, ours: Number(ours) } as Row),
      ...(peer && { peer, theirs: Number(theirs), forScale: forScale === "yes" }),
    };
    results.set(section!, [...(results.get(section!) ?? []), row]);
  }
  return results;
}
