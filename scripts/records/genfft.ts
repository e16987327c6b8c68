import { operations, type Counts } from "../../generator/graph/count.ts";
import { publishedRecords } from "../../generator/read/records.ts";
import { table } from "../markdown.ts";
import { rival } from "./rows.ts";

/** One of genfft's kernels beside ours, by one measure. */
export interface Duel {
  readonly n: number;
  readonly ours: number;
  readonly theirs: number;
}

const recordsOf = (kind: string): ReturnType<typeof publishedRecords> =>
  publishedRecords().filter((row) => row.source === "genfft" && row.kind === kind);

function duels(
  records: ReturnType<typeof publishedRecords>,
  minimize: "ops" | "adds",
  kind?: string,
): Promise<Duel[]> {
  const measure = minimize === "ops" ? operations : ({ adds }: Counts): number => adds;
  return Promise.all(
    records.map(async (record) => ({
      n: record.n,
      ours: measure(await rival({ ...record, kind: kind ?? record.kind }, { minimize })),
      theirs: measure(record),
    })),
  );
}

export function fftOperations(): Promise<Duel[]> {
  return duels(
    recordsOf("fft").filter(({ n }) => n <= 64),
    "ops",
  );
}

/** Each objective against genfft, which has no budget to set. */
export async function genfftSummary(): Promise<string> {
  const kinds = ["rfft", "irfft", "dht", "dct2", "dct3", "dct4", "dst2", "twiddle"];
  const others = kinds.flatMap(recordsOf).filter(({ n }) => n <= 64 && (n & (n - 1)) === 0);
  const contests: [string, Promise<Duel[]>][] = [
    ["`fft --minimize ops`, up to 64: operations", fftOperations()],
    ["Other kinds, `--minimize ops`, powers of two up to 64: operations", duels(others, "ops")],
    [
      "`rfft --minimize adds`: additions, against genfft's backward kernel",
      duels(recordsOf("irfft"), "adds", "rfft"),
    ],
  ];
  const rows = contests.map(async ([label, held]) => {
    const signs = (await held).map(({ ours, theirs }) => Math.sign(ours - theirs));
    const tallies = [-1, 0, 1].map((sign) => signs.filter((each) => each === sign).length);
    return [label, ...[signs.length, ...tallies].map(String)];
  });
  return table(["Ours", "Kernels", "Fewer", "As many", "More"], await Promise.all(rows));
}
