import { groupBy } from "../arrays.ts";
import type { Counts } from "../graph/count.ts";
import { Json } from "../read/json.ts";

export const COUNTS_FILE = "counts.json";

/** The counts of functions, by name. */
export type CountsTable = ReadonlyMap<string, Counts>;

/** One function of one file. */
export interface Tally {
  readonly file: string;
  readonly name: string;
  readonly counts: Counts;
}

/** A name that several files export is qualified, as in "f32/fft8.ts:fft8". */
export function tableOf(tallies: readonly Tally[]): CountsTable {
  const byName = groupBy(tallies, ({ name }) => name);
  return new Map(
    tallies.map(({ file, name, counts }) => [
      byName.get(name)!.length > 1 ? `${file}:${name}` : name,
      counts,
    ]),
  );
}

/** Sorted, one kernel a line, so that it diffs and merges well. */
export function printCounts(table: CountsTable): string {
  const lines = [...table.keys()].sort().map((name) => {
    const { adds, muls } = table.get(name)!;
    return `\n    ${JSON.stringify(name)}: { "adds": ${adds}, "muls": ${muls} }`;
  });
  return `{\n  "format": 1,\n  "kernels": {${lines.join(",")}${lines.length > 0 ? "\n  " : ""}}\n}\n`;
}

/** True even of one that a merge has broken, so that a build can mend it. */
export function isCountsText(text: string): boolean {
  return /^\s*\{\s*"format":\s*1,\s*"kernels":/.test(text);
}

export function parseCounts(path: string, text: string): CountsTable {
  const json = Json.read(path, text);
  if (!json.has("format")) json.fail("this is not a counts file. Make one with gen counts --json");
  const format = json.member("format");
  if (format.text !== "1") format.fail("only format 1 can be read. Update kernelsmith");
  const whole = (count: Json): number =>
    /^\d+$/.test(count.text) ? Number(count.text) : count.fail("a count must be a whole number");
  const kernels = [...json.member("kernels").members("the kernels' counts")];
  return new Map(
    kernels.map(([name, counts]) => [
      name,
      { adds: whole(counts.member("adds")), muls: whole(counts.member("muls")) },
    ]),
  );
}
