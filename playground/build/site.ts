import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { build, type BuildOptions, type Plugin } from "esbuild";
import { LIBRARY_SCRIPTS } from "../worker/libraries.ts";
import { catalogue } from "./catalogue.ts";

const ROOT = fileURLToPath(new URL("../../", import.meta.url));
const read = (...path: string[]): string => readFileSync(join(ROOT, ...path), "utf8");

/** The files of the playground, by name. They refer to each other by relative URLs alone. */
export async function buildSite(): Promise<Record<string, string>> {
  const common = {
    absWorkingDir: ROOT,
    outdir: "site",
    write: false,
    metafile: true,
    bundle: true,
    minify: true,
    target: "es2023",
    legalComments: "none",
  } satisfies BuildOptions;
  const modules = { ...common, format: "esm", splitting: true } as const;
  const builds = await Promise.all([
    build({
      ...modules,
      entryPoints: { page: "playground/page/main.tsx", style: "playground/page/style.css" },
      chunkNames: "page-[hash]",
      define: { CATALOGUE: JSON.stringify(catalogue()) },
    }),
    build({
      ...modules,
      entryPoints: { worker: "playground/worker/main.ts" },
      chunkNames: "worker-[hash]",
      plugins: [browserHost],
      alias: {
        "ts-morph": "./playground/worker/ts-morph.ts",
        "csv-parse/sync": "csv-parse/browser/esm/sync",
      },
      // wabt asks for them only under Node.
      external: ["fs", "path", "node:fs", "node:path", "node:crypto"],
      define: { PACKAGED_FILES: JSON.stringify(packagedFiles()) },
    }),
    build({
      ...common,
      entryPoints: Object.entries(LIBRARY_SCRIPTS).map(([name, out]) => ({ in: name, out })),
      globalName: "library",
    }),
  ]);
  const outputs = builds.flatMap(({ outputFiles }) => outputFiles);
  return {
    "index.html": read("playground/page/index.html"),
    "licenses.txt": licensesOf(builds.flatMap(({ metafile }) => Object.keys(metafile.inputs))),
    ...Object.fromEntries(outputs.map(({ path, text }) => [basename(path), text])),
  };
}

const browserHost: Plugin = {
  name: "browser-host",
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/node\.ts$/ }, ({ resolveDir }) =>
      basename(resolveDir) === "host" ? { path: join(ROOT, "playground/worker/host.ts") } : null,
    );
  },
};

/** The data that the generator reads from its own package, by path from its root. */
function packagedFiles(): Record<string, string> {
  const inside = (folder: string): string[] =>
    readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" }).map(
      (name) => `/${folder}/${name.replaceAll(sep, "/")}`,
    );
  const records = readdirSync(join(ROOT, "spec")).filter((name) => name.endsWith("records.csv"));
  const names = [
    ...inside("templates"),
    ...inside("spec/forms"),
    ...records.map((name) => `/spec/${name}`),
  ];
  return Object.fromEntries(
    names.filter((name) => statSync(join(ROOT, name)).isFile()).map((name) => [name, read(name)]),
  );
}

/** Ours, and that of each package that the bundles copy from. */
function licensesOf(inputs: readonly string[]): string {
  const folders = inputs.flatMap(
    (path) => /^[^:]*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? [],
  );
  const texts = [".", ...new Set(folders.sort())].flatMap((folder) => {
    if (!existsSync(join(ROOT, folder))) return [];
    const names = readdirSync(join(ROOT, folder)).filter((name) =>
      /^(?:licen[cs]e|notice|third.party)/i.test(name),
    );
    const { name, license } = JSON.parse(read(folder, "package.json")) as Record<string, string>;
    return [`==== ${name} (${license}) ====`, ...names.map((file) => read(folder, file))];
  });
  return texts.join("\n\n");
}
