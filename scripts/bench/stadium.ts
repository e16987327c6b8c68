import { execFile, execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { ts } from "ts-morph";
import { pathOf } from "../markdown.ts";
import type { Entry, Heat, Task } from "./worker/heat.ts";
import { PEERS } from "./worker/peers.ts";

export const CLI = pathOf("dist/cli/main.js");

/** Inside the project, so that the workers find the peers. */
export const SCRATCH = pathOf(".bench");

/** A path of its own for each list of words. */
export function scratchName(...words: string[]): string {
  return join(SCRATCH, createHash("sha1").update(words.join(" ")).digest("hex"));
}

/** Lays out the workers as plain JavaScript. */
export function prepare(): void {
  mkdirSync(SCRATCH, { recursive: true });
  writeFileSync(join(SCRATCH, "package.json"), '{ "type": "module" }');
  const folder = pathOf("scripts/bench/worker");
  const compilerOptions = {
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.ESNext,
    rewriteRelativeImportExtensions: true,
  };
  for (const name of readdirSync(folder)) {
    const { outputText } = ts.transpileModule(readFileSync(join(folder, name), "utf8"), {
      compilerOptions,
    });
    writeFileSync(join(SCRATCH, name.replace(/ts$/, "js")), outputText);
  }
}

/** The file of a kernel, given as its command: kind, size, then options. */
export function fileOf(command: string): string {
  const [kind, size, ...options] = command.split(" ");
  const extension = command.includes("--lang c") ? "h" : "js";
  return join(
    SCRATCH,
    `with${options.join("")}`,
    `${kind}${/\d$/.test(kind!) ? "_" : ""}${size}.${extension}`,
  );
}

/** Generates what is missing, on every core. */
export async function generate(commands: readonly string[]): Promise<void> {
  const queue = [...new Set(commands)].filter((command) => !existsSync(fileOf(command)));
  const family = (command: string): string => command.replace(/ \S+/, "");
  const work = async (): Promise<void> => {
    while (queue.length > 0) {
      // A few sizes share the start-up and the search for codelets.
      const some = queue.filter((command) => family(command) === family(queue[0]!)).slice(0, 6);
      for (const command of some) queue.splice(queue.indexOf(command), 1);
      const [kind, , ...options] = some[0]!.split(" ");
      const sizes = some.map((command) => command.split(" ")[1]!);
      const out = join(fileOf(some[0]!), "..");
      await promisify(execFile)(process.execPath, [
        CLI,
        kind!,
        ...sizes,
        ...options,
        ...(options.includes("--lang") ? [] : ["--lang", "js"]),
        "--out",
        out,
      ]);
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
}

/** Generates one kernel from the arguments of its command, and gives the path of its module. */
export function generated(...args: string[]): string {
  return generatedBy(CLI, ...args);
}

export function generatedBy(cli: string, ...args: string[]): string {
  const out = scratchName(cli, ...args);
  const lang = args.includes("--lang") ? [] : ["--lang", "js"];
  if (!existsSync(out))
    execFileSync(process.execPath, [cli, ...args, ...lang, "--out", out], { stdio: "pipe" });
  return join(
    out,
    readdirSync(out).find((name) => !name.endsWith(".wat"))!,
  );
}

/** Runs a program that prints numbers as JSON, after BENCH_PREFIX, such as "taskset -c 1". */
export function runTimed(program: string, args: readonly string[]): number[] {
  const [first, ...rest] = [...(process.env["BENCH_PREFIX"]?.split(" ") ?? []), program, ...args];
  return JSON.parse(execFileSync(first!, rest, { encoding: "utf8" })) as number[];
}

/** Runs worker/NAME.ts alone in a bare process. It reads its argument as JSON. */
export function runWorker(name: string, heat: Heat | object): number[] {
  const args = ["--expose-gc", join(SCRATCH, `${name}.js`), JSON.stringify(heat)];
  return runTimed(process.execPath, args);
}

/** The nanoseconds of each of our entries, then of the peer in its fastest mode, all from one process. */
export function race(task: Task, entries: readonly Entry[], peer?: string): number[] {
  const modes = Object.keys(PEERS).filter((mode) => mode.split(":")[0] === peer);
  // The direct method is hopeless with a long filter, and would take most of the run.
  const tried = modes.filter((mode) => !mode.includes("direct") || task.m! < 256);
  const times = runWorker("race", { task, entries: [...entries, ...tried.map((by) => ({ by }))] });
  return [
    ...times.slice(0, entries.length),
    ...(peer ? [Math.min(...times.slice(entries.length))] : []),
  ];
}
