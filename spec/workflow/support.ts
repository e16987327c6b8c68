import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));

export function write(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

export function read(path) {
  return readFileSync(path, "utf8");
}

export function edit(path, change) {
  const before = read(path);
  const after = change(before);
  if (after === before) throw new Error(`the edit left ${path} as it was`);
  writeFileSync(path, after);
}

/** Moves into an empty folder that holds `files`, until the test ends. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "kernelsmith-"));
  process.chdir(folder);
  onTestFinished(() => {
    process.chdir(ROOT);
    rmSync(folder, { recursive: true, force: true });
  });
  for (const [path, content] of Object.entries(files)) write(path, content);
  return folder;
}

/** Every file below the working folder, with its text. */
export function snapshot() {
  return Object.fromEntries(
    readdirSync(".", { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => relative(".", join(entry.parentPath, entry.name)))
      .map((path) => [path, read(path)]),
  );
}

export function utf16(text) {
  return Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le");
}
