import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { format, resolveConfig } from "prettier";

/** The first `words` columns are set to the left, and the figures after them to the right. */
export function table(
  head: readonly string[],
  rows: readonly (readonly string[])[],
  words = 1,
): string {
  const line = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`;
  const rule = head.map((_, i) => (i < words ? "---" : "--:"));
  return [head, rule, ...rows].map(line).join("\n");
}

export function pathOf(name: string): string {
  return fileURLToPath(new URL(`../${name}`, import.meta.url));
}

/** In one of the project's pages, replaces what stands between <!-- NAME --> and <!-- /NAME -->. */
export async function rewrite(page: string, blocks: ReadonlyMap<string, string>): Promise<void> {
  const filepath = pathOf(page);
  const text = readFileSync(filepath, "utf8").replace(
    /<!-- (\S+) -->[^]*?<!-- \/\1 -->/g,
    (old, name: string) =>
      blocks.has(name) ? `<!-- ${name} -->\n\n${blocks.get(name)}\n\n<!-- /${name} -->` : old,
  );
  writeFileSync(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
}
