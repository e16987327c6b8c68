// npm run bench               measures everything, and rewrites the figures in docs/
// npm run bench -- wasm fir   measures some sections, and only prints them, unless given --write
// With KEEP_KERNELS=1, the kernels of the last run are not generated again.
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { pathOf, rewrite } from "../markdown.ts";
import { chart } from "./chart.ts";
import { listing, losses, summary } from "./report.ts";
import { readResults, writeResults, type Results, type Section } from "./rows.ts";
import { prepare, SCRATCH } from "./stadium.ts";

const SECTIONS = readdirSync(pathOf("scripts/bench/sections")).map((file) => file.slice(0, -3));

async function publish(results: Results): Promise<void> {
  const kept = new Map(SECTIONS.map((name) => [name, results.get(name) ?? []]));
  const rows = [...kept.values()].flat();
  const machine = `Node ${process.versions.node}, ${process.platform} ${process.arch}, ${cpus()[0]?.model.trim()}`;
  writeResults(kept);
  writeFileSync(pathOf("docs/performance.svg"), chart(rows));
  const blocks = {
    machine: `Measured on ${machine}.`,
    summary: summary(rows),
    losses: losses(rows),
  };
  await rewrite("docs/performance.md", new Map(Object.entries(blocks)));
}

const asked = process.argv.slice(2).filter((word) => word !== "--write");
const unknown = asked.find((name) => !SECTIONS.includes(name));
if (unknown !== undefined) {
  console.error(`There is no section "${unknown}". Use any of: ${SECTIONS.join(", ")}.`);
  process.exit(2);
}

if (!process.env["KEEP_KERNELS"]) rmSync(SCRATCH, { recursive: true, force: true });
prepare();
for (const name of asked.length > 0 ? asked : SECTIONS) {
  const rows = await ((await import(`./sections/${name}.ts`)) as Section).measure();
  console.log(`${listing(rows)}\n`);
  if (asked.length === 0 || process.argv.includes("--write"))
    await publish(readResults().set(name, rows));
}
