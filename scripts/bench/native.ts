// Races between pieces of C, each built by its own compiler and flags.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "../../generator/algebra/random.ts";
import { pathOf } from "../markdown.ts";
import { runTimed, SCRATCH, scratchName } from "./stadium.ts";

/** Statements of C. They see the arrays `x`, `h` and `y`, whose elements are of type `T`. */
export interface Contestant {
  /** Includes and statics. */
  readonly declarations?: string;
  readonly setup?: string;
  readonly run: string;
  /** The default is `cc`. */
  readonly compiler?: string;
  /** After `-O2`. Libraries go here too. */
  readonly flags?: readonly string[];
}

const ELEMENTS = {
  f32: { c: "float", array: Float32Array, tolerance: 1e-4 },
  f64: { c: "double", array: Float64Array, tolerance: 1e-11 },
  u8: { c: "uint8_t", array: Uint8Array, tolerance: 1 / 200 },
  u16: { c: "uint16_t", array: Uint16Array, tolerance: 0 },
  u32: { c: "uint32_t", array: Uint32Array, tolerance: 0 },
  u64: { c: "uint64_t", array: BigUint64Array, tolerance: 0 },
};

/** The arrays that all contestants work on. Inputs are seeded noise. */
export interface Course {
  readonly type: keyof typeof ELEMENTS;
  /** Their lengths, in elements. */
  readonly x: number;
  readonly h?: number;
  readonly y: number;
  /** Integers are below this. The default is 256. */
  readonly modulus?: bigint;
  /** They do different work, so their results are not compared. */
  readonly unlike?: boolean;
}

/** What a header of each target is built with, and the feature that running it needs. */
export const TARGETS = {
  scalar: { flags: [], feature: "" },
  sse2: { flags: [], feature: "sse2" },
  avx2: { flags: ["-mavx2", "-mfma"], feature: "avx2" },
  avx512: {
    flags: ["-mavx512f", "-mavx512vl", "-mavx512dq", "-mavx512bw", "-mfma"],
    feature: "avx512bw",
  },
  x86: { flags: [], feature: "sse2" },
} satisfies Record<string, { flags: string[]; feature: string }>;

export type NativeTarget = keyof typeof TARGETS;

/** Whether this machine can build and run a target. */
export function canRun(target: NativeTarget): boolean {
  const features = existsSync("/proc/cpuinfo") ? readFileSync("/proc/cpuinfo", "utf8") : "";
  return isInstalled("cc") && features.includes(TARGETS[target].feature);
}

function isInstalled(compiler: string): boolean {
  return spawnSync(compiler, ["--version"]).status === 0;
}

let compilers: string[] | undefined;

/** Each loop under GCC and the newest Clang, with all that they may do. The fastest is the peer. */
export function plainLoops(loops: readonly Contestant[]): Contestant[] {
  compilers ??= [["gcc"], ["clang-19", "clang"]].flatMap((names) => names.find(isInstalled) ?? []);
  const flags = ["-O3", "-march=native", "-ffast-math"];
  return loops.flatMap((loop) => compilers!.map((compiler) => ({ ...loop, compiler, flags })));
}

/** The nanoseconds of each contestant's `run`, from one process. Each must agree with the first. */
export function raceInC(course: Course, contestants: readonly Contestant[]): number[] {
  const [runner, inputs] = [join(SCRATCH, "native-race"), join(SCRATCH, "inputs")];
  if (!existsSync(runner))
    execFileSync("cc", ["-O2", pathOf("scripts/bench/native-race.c"), "-o", runner, "-ldl"]);
  const libraries = contestants.map((contestant) => built(course, contestant));
  writeFileSync(inputs, noise(course));
  const { x, h = 0, y, type } = course;
  const bytes = [x, h, y].map((length) => String(length * ELEMENTS[type].array.BYTES_PER_ELEMENT));
  const times = runTimed(runner, [inputs, ...bytes, ...libraries]);
  if (!course.unlike) checkAgreement(course, libraries, contestants);
  return times;
}

/** A library of its own keeps the timing loop from hoisting any of the work. */
function built({ type }: Course, contestant: Contestant): string {
  const { declarations = "", setup = "", run, compiler = "cc", flags = [] } = contestant;
  const arrays = "T *restrict x, T *restrict h, T *restrict y";
  const source = `#include <stdint.h>
#include <string.h>
typedef ${ELEMENTS[type].c} T;
${declarations}
void setup(${arrays}) { ${setup} }
void run(${arrays}) { ${run} }
`;
  const path = scratchName(source, compiler, ...flags);
  if (existsSync(`${path}.so`)) return `${path}.so`;
  writeFileSync(`${path}.c`, source);
  // Linking with -ffast-math would make the whole process flush small numbers to zero.
  const linked = flags.filter((flag) => /^-[lLW]/.test(flag));
  const compiled = flags.filter((flag) => !linked.includes(flag));
  const common = ["-O2", "-fPIC", "-fno-plt"];
  execFileSync(compiler, [...common, ...compiled, "-c", `${path}.c`, "-o", `${path}.o`]);
  execFileSync(compiler, ["-shared", `${path}.o`, "-o", `${path}.so`, ...linked, "-lm"]);
  return `${path}.so`;
}

function noise({ type, x, h = 0, modulus = 256n }: Course): NodeJS.TypedArray {
  const [random, shape] = [new Random(1), { length: x + h }];
  const word = (): bigint => BigInt(random.below(2 ** 30));
  const residue = (): bigint => ((word() << 60n) + (word() << 30n) + word()) % modulus;
  if (type === "u64") return BigUint64Array.from(shape, residue);
  const values = new ELEMENTS[type].array(shape.length);
  return values.map(() => (type[0] === "f" ? 2 * random.next() - 1 : Number(residue())));
}

function checkAgreement(
  { type }: Course,
  libraries: readonly string[],
  contestants: readonly Contestant[],
): void {
  const { array, tolerance } = ELEMENTS[type];
  const [first, ...others] = libraries.map((library) => [
    ...new array(new Uint8Array(readFileSync(`${library}.y`)).buffer),
  ]);
  const size = first!.reduce((most: number, value) => Math.max(most, Math.abs(Number(value))), 0);
  others.forEach((result, i) => {
    const wrong = result.findIndex(
      (value, k) =>
        value !== first![k] && !(Math.abs(Number(value) - Number(first![k])) < tolerance * size),
    );
    if (wrong < 0) return;
    const [ours, theirs] = [contestants[0]!.run, contestants[i + 1]!.run];
    throw new Error(
      `y[${wrong}] is ${first![wrong]} by "${ours}", ${result[wrong]} by "${theirs}"`,
    );
  });
}
