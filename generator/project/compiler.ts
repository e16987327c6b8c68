import { spawnSync, type SpawnSyncReturns } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { RequestError } from "../errors.ts";
import { quoted, visible } from "../messages.ts";
import type { Kernel } from "../model/kernel.ts";
import type { Layout } from "../program/layout.ts";
import { Fault } from "../verify/runner.ts";
import { C_ARRAYS, type Values } from "../verify/c/arrays.ts";
import { commandsOf, driverOf, OVERRUN } from "../verify/c/driver.ts";
import { SELF, structOf, type Compiler, type Host, type Invocation } from "../verify/c/runner.ts";
import { isTranslatable } from "../verify/c/translated.ts";

export interface Toolchain {
  /** The compiler and its flags. */
  readonly cc: readonly string[];
  /** What runs its programs, where the machine itself cannot. */
  readonly emulator?: readonly string[];
}

/** $CC, or else cc, with $CFLAGS. */
export function installedToolchain({ CC, CFLAGS = "" } = process.env): Toolchain {
  const words = (text: string): string[] => text.match(/\S+/g) ?? [];
  return { cc: [...words(CC?.trim() || "cc"), "-O1", ...words(CFLAGS)] };
}

export function compilerOf(toolchain: Toolchain): Compiler {
  return (text, kernel, job) => compiledHost(text, kernel, job, toolchain);
}

/** Compiles a header with a driver for one of its kernels. */
function compiledHost(text: string, kernel: Kernel, layout: Layout, toolchain: Toolchain): Host {
  const struct = structOf(text, kernel);
  const commands = commandsOf(kernel, layout, struct);
  const program = compile(text, driverOf(kernel, struct, commands), toolchain);
  const numbers = (...values: number[]): Uint8Array =>
    new Uint8Array(BigInt64Array.from(values, BigInt).buffer);
  const bytesOf = (array: Values): Uint8Array =>
    new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

  /** Gives what the commands themselves wrote. */
  const exchange = (calls: readonly Invocation[]): Uint8Array => {
    const given = calls.flatMap(({ args }) => args.filter((arg) => typeof arg === "object"));
    const arrays = [...new Set(given)] as Values[];
    const places = new Map<unknown, number>(arrays.map((array, i) => [array, i]));
    const input = Buffer.concat([
      numbers(arrays.length),
      ...arrays.flatMap((array) => [numbers(array.byteLength), bytesOf(array)]),
      ...calls.map(({ name, args }) => {
        const values = args
          .filter((arg) => arg !== SELF)
          .map((arg) => places.get(arg) ?? Number(arg));
        return numbers([...commands.keys()].indexOf(name), values.length, ...values);
      }),
    ]);
    const output = execute(program, input, toolchain);
    let end = output.length;
    for (const array of arrays.reverse())
      bytesOf(array).set(
        output.subarray(end - array.byteLength, (end -= array.byteLength) + array.byteLength),
      );
    return output.subarray(0, end);
  };
  return {
    run: (_struct, calls) =>
      Array.from(new BigInt64Array(Uint8Array.from(exchange(calls)).buffer), Number),
    read: (name) =>
      new C_ARRAYS[kernel.type]!(Uint8Array.from(exchange([{ name, args: [] }])).buffer),
  };
}

function compile(header: string, driver: string, { cc: [command, ...flags] }: Toolchain): Buffer {
  return inScratchFolder((cwd) => {
    const build = (source: string, ...more: string[]): SpawnSyncReturns<Buffer> => {
      writeFileSync(join(cwd, "driver.c"), source);
      const files = [join(cwd, "driver.c"), "-o", join(cwd, "driver.exe"), "-lm"];
      return spawnSync(command!, [...flags, ...more, ...files], { maxBuffer: Infinity });
    };
    const reasonOf = (run: SpawnSyncReturns<Buffer>): string =>
      firstError(run).replaceAll(join(cwd, "/"), "");
    writeFileSync(join(cwd, "kernel.h"), header);
    const built = build(driver);
    if (built.status === 0) return readFileSync(join(cwd, "driver.exe"));

    const remedy = "Install a C compiler, or name one in CC";
    if (built.error) {
      const isMissing = (built.error as NodeJS.ErrnoException).code === "ENOENT";
      const why = isMissing ? "was not found" : `cannot be run (${visible(built.error.message)})`;
      throw new RequestError(
        `C is verified by compiling it, and ${quoted(command!)} ${why}. ${remedy}`,
      );
    }
    // The header is to blame only if the compiler can build anything at all.
    const plain = build("#include <stdio.h>\nint main(void) { return 0; }\n");
    if (plain.status !== 0)
      throw new RequestError(
        `${quoted(command!)} cannot build a program: ${reasonOf(plain)}. ${remedy}`,
      );
    // Nor is it to blame for an #error of its own, for C that generation knows, or for a warning.
    const line = /kernel\.h:(\d+)/.exec(reasonOf(built))?.[1];
    const stops = /^\s*#\s*error\b/.test(header.split("\n")[Number(line) - 1] ?? "");
    if (stops || (line && isTranslatable(header)) || build(driver, "-w").status === 0)
      throw new RequestError(`${quoted(command!)} cannot compile it: ${reasonOf(built)}`);
    throw new Fault(`it does not compile: ${reasonOf(built)}`);
  });
}

function execute(program: Buffer, input: Buffer, { emulator = [] }: Toolchain): Buffer {
  return inScratchFolder((folder) => {
    const path = join(folder, "driver.exe");
    writeFileSync(path, program, { mode: 0o700 });
    const [command, ...args] = [...emulator, path];
    const run = spawnSync(command, args, {
      input,
      maxBuffer: Infinity,
      timeout: patienceFor(input),
    });
    const code = (run.error as NodeJS.ErrnoException | undefined)?.code;
    if (code === "ETIMEDOUT") throw new Fault("it does not finish");
    if (run.status === null && run.signal === null)
      throw new RequestError(
        `what the compiler builds cannot be run here (${code}). Set CC, or TMPDIR`,
      );
    if (run.status === OVERRUN) throw new Fault("it writes outside its arrays");
    if (run.status !== 0) throw new Fault(`it crashes: ${run.signal ?? firstError(run)}`);
    return run.stdout;
  });
}

/** In milliseconds: far more than any kernel needs, so that only an endless loop meets it. */
function patienceFor(input: Buffer): number {
  return 120_000 + Math.ceil(input.length / 100);
}

function firstError({ stderr, status }: SpawnSyncReturns<Buffer>): string {
  const lines = String(stderr).split("\n");
  const line = lines.find((each) => /\berror\b/i.test(each)) ?? lines[0];
  return visible(line?.trim() || `exit status ${status}`);
}

function inScratchFolder<T>(work: (folder: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), "kernelsmith-"));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
