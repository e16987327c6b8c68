// npm run playground:build   writes the playground to playground/dist
// npm run playground         also serves it, to this machine alone
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { context } from "esbuild";
import { buildSite } from "./site.ts";

const DIST = fileURLToPath(new URL("../dist", import.meta.url));

const site = await buildSite();
rmSync(DIST, { recursive: true, force: true });
mkdirSync(DIST);
for (const [name, text] of Object.entries(site)) writeFileSync(join(DIST, name), text);

if (process.argv.includes("--serve")) {
  const { port } = await (await context({})).serve({ servedir: DIST, host: "127.0.0.1" });
  console.log(`The playground is at http://127.0.0.1:${port}/. Ctrl-C stops it.`);
} else {
  console.log(`Wrote ${DIST}`);
}
