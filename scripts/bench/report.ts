// The tables of docs/performance.md, from the benchmark's rows.
import { groupBy } from "../../generator/arrays.ts";
import { table } from "../markdown.ts";
import { duration, geometricMean, ratio } from "./format.ts";
import { ratioOf, type Row } from "./rows.ts";

/** Every row, for the terminal. */
export function listing(rows: readonly Row[]): string {
  const figure = ({ unit }: Row, value: number): string =>
    unit === "ns" ? duration(value) : `${Number(value.toPrecision(6))} ${unit}`;
  const line = (row: Row): string => {
    const beside = row.peer ? `; ${row.peer} ${figure(row, row.theirs!)}` : "";
    const lead = ratioOf(row) === undefined ? "" : ratio(ratioOf(row)!);
    return `${lead.padStart(8)}  ${row.request}: ${figure(row, row.ours)}${beside}`;
  };
  return [...groupBy(rows, ({ family }) => family)]
    .flatMap(([family, some]) => [family, ...some.map(line)])
    .join("\n");
}

function families(rows: readonly Row[]): Row[][] {
  const compared = rows.filter((row) => ratioOf(row) !== undefined && !row.forScale);
  return [...groupBy(compared, ({ family, peer }) => `${family} ${peer}`).values()];
}

export function summary(rows: readonly Row[]): string {
  const lines = families(rows).map((family) => {
    const ratios = family.map((row) => ratioOf(row)!);
    const figures = [geometricMean(ratios), Math.min(...ratios)].map(ratio);
    return [family[0]!.family, family[0]!.peer!, String(family.length), ...figures];
  });
  return table(["Ours", "Beside", "Rows", "Geometric mean", "Lowest"], lines, 2);
}

/** The worst row of each family that loses any. */
export function losses(rows: readonly Row[]): string {
  const lines = families(rows).flatMap((family) => {
    const lost = family.filter((row) => ratioOf(row)! < 0.995);
    const [worst] = lost.sort((a, b) => ratioOf(a)! - ratioOf(b)!);
    if (!worst) return [];
    const share = `${lost.length} of ${family.length}`;
    return [[worst.family, worst.peer!, `\`${worst.request}\``, share]];
  });
  return table(["Ours", "Beside", "The worst row", "Rows lost"], lines, 3);
}
