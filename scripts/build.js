// Compiles generator/ into dist/, and adds the config's JSON Schema.
import { execFileSync } from "node:child_process";
import { chmodSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "esbuild";

const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");

rmSync("dist", { recursive: true, force: true });
// Types are checked by `npm run lint`, so that installing from git is quick.
execFileSync(process.execPath, [tsc, "-p", "tsconfig.build.json", "--noCheck"], {
  stdio: "inherit",
});
// The command line is bundled, because loading a hundred modules would double its start-up time.
// Its chunks lie as deep as the sources do, so paths from import.meta.url stay right.
await build({
  entryPoints: ["generator/cli/main.ts", "generator/cli/ticker.ts"],
  outdir: "dist/cli",
  bundle: true,
  splitting: true,
  packages: "external",
  platform: "node",
  format: "esm",
  target: "node20",
});
chmodSync("dist/cli/main.js", 0o755);

const { configSchema } = await import("../dist/request/schema.js");
writeFileSync("dist/gen.schema.json", `${JSON.stringify(configSchema(), null, 2)}\n`);
