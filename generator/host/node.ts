import { createHash } from "node:crypto";
import { closeSync, existsSync, fstatSync, openSync, readdirSync, readSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { setFlagsFromString } from "node:v8";
import { createContext, runInContext } from "node:vm";
import type { Host } from "./host.ts";

const CHUNK_BYTES = 1 << 16;

export const host: Host = {
  path,
  root: fileURLToPath(new URL("../../", import.meta.url)),
  exists: existsSync,
  list: (folder) => readdirSync(folder).sort(),

  // In chunks, because a pipe has no size to check first.
  read(name, mostBytes) {
    const file = openSync(name, "r");
    try {
      if (fstatSync(file).size > mostBytes) return undefined;
      const chunks: Buffer[] = [];
      for (let total = 0; total <= mostBytes;) {
        const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
        const length = readSync(file, chunk);
        if (length === 0) return Buffer.concat(chunks);
        chunks.push(chunk.subarray(0, length));
        total += length;
      }
      return undefined;
    } finally {
      closeSync(file);
    }
  },

  sha256: (text) => createHash("sha256").update(text).digest("hex"),
  library: createRequire(import.meta.url),

  evaluator(globals) {
    const context = createContext({ ...globals });
    runInContext("delete globalThis.console", context);
    return (expression) => runInContext(expression, context);
  },

  allowRelaxedSimd() {
    if (!process.versions.bun && parseInt(process.versions.node) < 21)
      setFlagsFromString("--experimental-wasm-relaxed-simd");
  },

  format: async (source, style) => (await import("prettier")).format(source, style),

  async styleAt(name, ignorePath) {
    const { getFileInfo, resolveConfig } = await import("prettier");
    const options = { ignorePath, withNodeModules: true, resolveConfig: false };
    if (ignorePath.length > 0 && (await getFileInfo(name, options)).ignored) return {};
    return (await resolveConfig(name, { editorconfig: true, useCache: false })) ?? {};
  },
};
