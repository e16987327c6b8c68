// npm run records              measures every row, and rewrites the figures in docs/records.md
// npm run records -- --quick   measures a sample, and fails if the page has other figures
import { readFileSync, writeFileSync } from "node:fs";
import { publishedRecords } from "../../generator/read/records.ts";
import { pathOf, rewrite } from "../markdown.ts";
import { chart } from "./chart.ts";
import { formTable } from "./forms.ts";
import { fftOperations, genfftSummary } from "./genfft.ts";
import { drain } from "./pool.ts";
import { cellsOf, rowOf, rowSummary, rowTables, type Row } from "./rows.ts";

const PAGE = "docs/records.md";

async function quick(): Promise<Row[]> {
  const sample = publishedRecords().filter(({ n }, i) => n <= 64 && i % 9 === 0);
  const [rows] = await Promise.all([Promise.all(sample.map(rowOf)), drain()]);
  const page = readFileSync(pathOf(PAGE), "utf8").replace(/ +/g, " ");
  for (const row of rows) {
    const line = `| ${cellsOf(row).join(" | ")} |`;
    if (page.includes(line)) continue;
    console.error(`${PAGE} lacks this ${row.record.kind} row. Run npm run records.\n${line}`);
    process.exitCode = 1;
  }
  return rows;
}

async function full(): Promise<Row[]> {
  const [rows, genfft, duels, forms] = await Promise.all([
    Promise.all(publishedRecords().map(rowOf)),
    genfftSummary(),
    fftOperations(),
    formTable(),
    drain(),
  ]);
  const primes = rows
    .filter(({ record }) => record.kind === "fft" && record.source === "selesnick-burrus")
    .map(({ record, ours }) => ({ n: record.n, ours: ours.adds, theirs: record.adds }));
  const panels = [
    { title: "fft: fewer operations than FFTW's genfft", duels },
    {
      title: "Prime fft: fewer additions than Selesnick and Burrus, within their multiplications",
      duels: primes,
    },
  ];
  writeFileSync(pathOf("docs/records.svg"), chart(panels));
  const blocks = { summary: rowSummary(rows), genfft, forms, rows: rowTables(rows) };
  await rewrite(PAGE, new Map(Object.entries(blocks)));
  return rows;
}

const rows = await (process.argv.includes("--quick") ? quick() : full());
console.log(rowSummary(rows));
if (rows.some(({ record, result }) => record.tier === "required" && result === "missed")) {
  console.error("A required row is missed.");
  process.exitCode = 1;
}
