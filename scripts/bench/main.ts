// npm run bench               measures everything, and rewrites the figures in docs/
// npm run bench -- wasm fir   measures some sections, and only prints them
import { readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { format, resolveConfig } from "prettier";
import { chart } from "./chart.ts";
import { CONTESTS, hold, summary, type Outcome } from "./contests.ts";
import { scaling, startUp } from "./footprint.ts";
import { generatorTimes } from "./generator.ts";
import { methods } from "./methods.ts";
import { prepare, ROOT } from "./stadium.ts";

const outcomes: Outcome[] = [];

async function contests(name: string): Promise<string> {
  const held = await hold(CONTESTS.filter(({ section }) => section === name));
  outcomes.push(...held);
  return held.map(({ text }) => text).join("\n\n");
}

const SECTIONS: Readonly<Record<string, (name: string) => string | Promise<string>>> = {
  small: contests,
  scalar: contests,
  wasm: contests,
  fir: contests,
  "fir-methods": () => methods("fir", [15, 31, 63, 255]),
  methods: () => methods("conv", [4, 8, 18, 32]),
  "start-up": startUp,
  scaling,
  generator: generatorTimes,
};

/** Replaces what stands between <!-- bench:NAME --> and <!-- /bench:NAME -->. */
async function rewrite(page: string, blocks: ReadonlyMap<string, string>): Promise<void> {
  const filepath = join(ROOT, "docs", page);
  const text = readFileSync(filepath, "utf8").replace(
    /(<!-- bench:(\S+) -->)[^]*?(<!-- \/bench:\2 -->)/g,
    (_, start: string, name: string, end: string) => [start, blocks.get(name), end].join("\n\n"),
  );
  writeFileSync(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
}

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown !== undefined) {
  console.error(
    `There is no section "${unknown}". Use any of: ${Object.keys(SECTIONS).join(", ")}.`,
  );
  process.exit(2);
}

prepare();
const blocks = new Map<string, string>();
const record = (name: string, text: string): void => {
  blocks.set(name, text);
  console.log(`${text}\n`);
};
for (const name of asked.length > 0 ? asked : Object.keys(SECTIONS))
  record(name, await SECTIONS[name]!(name));
if (outcomes.length > 0) record("summary", summary(outcomes));
record(
  "machine",
  `Measured by \`npm run bench\` on Node ${process.versions.node}, ${process.platform} ${process.arch}, ${cpus()[0]?.model.trim()}.`,
);

if (asked.length === 0) {
  writeFileSync(join(ROOT, "docs/performance.svg"), chart(outcomes));
  await rewrite("performance.md", blocks);
  await rewrite(
    "convolution.md",
    new Map([["methods", `${blocks.get("methods")}\n\n${blocks.get("machine")}`]]),
  );
}
