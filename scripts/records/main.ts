// npm run records              measures every row, and rewrites docs/records.csv and docs/records.md
// npm run records -- PATTERN   the same for the rows whose request matches, such as "^dct4 "
// npm run records -- --new     the same for the rows that the CSV lacks
// npm run records -- --quick   generates a sample, and fails if the CSV has other figures
import { publishedRecords } from "../../generator/explain/records.ts";
import { products, scaled } from "./bounds.ts";
import { commandLine, type Contest, type Row } from "./contest.ts";
import { forms } from "./forms.ts";
import { bareTransforms } from "./matrices.ts";
import { CSV, lineOf, readRows, summary, writePage, writeRows } from "./page.ts";
import { measureAll } from "./pool.ts";
import { budgeted, fused, objectives } from "./published.ts";

const published = budgeted();
const contests = [
  ...published,
  ...objectives(),
  ...fused(),
  ...products(),
  ...scaled(),
  ...forms(),
  ...bareTransforms(),
];

function keyOf({ topic, source, request, name, theirs }: Contest | Row): string {
  return [
    topic,
    source,
    typeof request === "string" ? request : commandLine(request),
    name,
    theirs,
  ].join();
}

const known = new Map(readRows().map((row) => [keyOf(row), row]));
const rows = (): Row[] => contests.flatMap((contest) => known.get(keyOf(contest)) ?? []);

async function quick(): Promise<void> {
  const sample = published
    .filter(({ request }) => Number(request.size) <= 16)
    .filter((_, i) => i % 12 === 0);
  await measureAll(sample, true, (row) => {
    const listed = known.get(keyOf(row));
    if (listed && lineOf(listed) === lineOf(row)) return;
    console.error(`${CSV} lacks this row. Run npm run records.\n${lineOf(row)}`);
    process.exitCode = 1;
  });
}

async function measure(isWanted: (contest: Contest) => boolean): Promise<void> {
  // Each row is written as it comes, so a run that is stopped loses nothing.
  await measureAll(contests.filter(isWanted), false, (row) => {
    known.set(keyOf(row), row);
    writeRows(rows());
  });
  await writePage(rows());
  console.log(summary(rows()));
}

const [argument = ""] = process.argv.slice(2);
if (argument === "--quick") await quick();
else if (argument === "--new") await measure((contest) => !known.has(keyOf(contest)));
else await measure(({ request }) => new RegExp(argument).test(commandLine(request)));

publishedRecords().forEach(({ tier }, i) => {
  const row = known.get(keyOf(published[i]!));
  if (tier !== "required" || row?.result !== "more") return;
  console.error(`spec/records.csv requires this row, and we take more:\n${lineOf(row)}`);
  process.exitCode = 1;
});
