import { spawnSync } from "node:child_process";
import { expect } from "vitest";
import { compilerOf } from "../../generator/project/compiler.ts";
import { verifyKernel } from "../../generator/verify/index.ts";
import { runnersOf } from "../../generator/verify/runners.ts";
import { write } from "../workflow/support.ts";
import { generated } from "./c-cases.ts";

export const WARNINGS = "-DKS_QUIET -Wall -Wextra -pedantic -Wconversion -Wshadow -Werror";

/** Skips a test, and says why, unless these programs are installed. */
export function need({ skip }, ...programs) {
  const missing = programs.filter((program) => spawnSync(program, ["--version"]).error);
  if (missing.length > 0) skip(`${missing.join(" and ")} is not installed`);
}

/** Runs a shell command that must succeed in silence, and gives its stdout. */
export function sh(command) {
  const run = spawnSync(command, { shell: true, encoding: "utf8", maxBuffer: Infinity });
  expect({ status: run.status, stderr: run.stderr.slice(0, 3000) }, command).toEqual({
    status: 0,
    stderr: "",
  });
  return run.stdout;
}

/** Runs a shell command that may fail. */
export function attempt(command) {
  return spawnSync(command, { shell: true, encoding: "utf8", maxBuffer: Infinity });
}

export const SANITISE = "-O1 -fsanitize=address,undefined -fno-sanitize-recover=all";

/** Writes all.c, which includes each header twice and keeps every exported function. */
export async function writeUnit(requests) {
  const lines = [];
  for (const request of requests) {
    const { fileName, text } = await generated(request);
    write(fileName, text);
    lines.push(`#include "${fileName}"`, `#include "${fileName}"`);
    for (const [, name] of text.split("is private")[0].matchAll(/^static inline \w+ (\w+)/gm))
      lines.push(`void (*keep_${name})(void) = (void (*)(void))${name};`);
  }
  write("all.c", `${lines.join("\n")}\n`);
}

/** The verifier's arrays are unaligned, and it calls in place wherever lengths agree. */
export async function faultsOf(request, cc, { emulator, edit = (text) => text } = {}) {
  const { job, kernel, fileName, text } = await generated(request);
  const files = new Map([[fileName, edit(text)]]);
  const compiler = compilerOf({ cc: cc.split(" "), emulator });
  const runner = runnersOf(job, { files, released: false, compiler })(kernel);
  // Generation has run the branches that this compiler does not take.
  return verifyKernel(job, kernel, { ...runner, otherBuilds: undefined }).flatMap(
    ({ fault }) => fault ?? [],
  );
}
