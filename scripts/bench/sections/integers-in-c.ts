// Modular transforms in C, beside those of an earlier release.
import { readFileSync } from "node:fs";
import { bitLength } from "../../../generator/algebra/integers.ts";
import { canRun, raceInC, TARGETS, type Contestant, type NativeTarget } from "../native.ts";
import { RELEASE, releasedCli } from "../release.ts";
import type { Row } from "../rows.ts";
import { generatedBy } from "../stadium.ts";
import { generatedHere } from "../subjects.ts";

interface Case {
  readonly command: string;
  readonly type: "u16" | "u32" | "u64";
  readonly n: number;
  readonly modulus: bigint;
  readonly targets: readonly NativeTarget[];
  /** An option that the release lacks. Its kernel then gives the same bins in another order. */
  readonly order?: string;
}

/** The largest primes of 50 and of 60 bits that have the roots of unity. */
const PRIMES = [2n ** 50n - 2n ** 14n + 1n, 2n ** 60n - 2n ** 14n + 1n];

const CASES: readonly Case[] = [
  {
    command: "ntt 256 --preset ml-kem",
    type: "u16",
    n: 256,
    modulus: 3329n,
    targets: ["avx2", "avx512"],
  },
  {
    command: "ntt 256 --preset ml-dsa",
    type: "u32",
    n: 256,
    modulus: 8380417n,
    targets: ["avx2", "avx512"],
  },
  ...PRIMES.map((modulus): Case => ({
    command: `ntt 4096 --modulus 2^${bitLength(modulus)}-2^14+1`,
    type: "u64",
    n: 4096,
    modulus,
    targets: ["avx512"],
    order: "--order bit-reversed",
  })),
];

function contestant(file: string, name: string, target: NativeTarget): Contestant {
  const hasIfma = target === "avx512" && hasFeature("avx512ifma");
  return {
    declarations: `#include "${file}"\nstatic ${name}_plan plan;`,
    setup: `${name}_init(&plan);`,
    run: `${name}(&plan, x, y);`,
    flags: [...TARGETS[target].flags, ...(hasIfma ? ["-mavx512ifma"] : [])],
  };
}

function hasFeature(feature: string): boolean {
  return readFileSync("/proc/cpuinfo", "utf8").includes(feature);
}

/** Every target runs beside the release's first, and so beside the others. */
async function rowsOf({ command, type, n, modulus, targets, order }: Case): Promise<Row[]> {
  const [name, runnable] = [`ntt${n}`, targets.filter(canRun)];
  const [first] = runnable;
  if (!first) return [];
  const commandFor = (target: string): string =>
    `${command} --type ${type} --lang c --target ${target}`;
  const requests = runnable.map((target) => [commandFor(target), order].join(" ").trim());
  const ours: Contestant[] = [];
  for (const [i, target] of runnable.entries())
    ours.push(contestant(await generatedHere(requests[i]!), name, target));
  const released = generatedBy(releasedCli(), ...commandFor(first).split(" "));
  const course = { type, x: n, y: n, modulus, unlike: order !== undefined };
  const [theirs, ...times] = raceInC(course, [contestant(released, name, first), ...ours]);
  return requests.map((request, i) => ({
    family: "Modular transforms in C",
    request,
    unit: "ns",
    ours: times[i]!,
    peer: `release ${RELEASE}, ${first}${order ? ", in natural order" : ""}`,
    theirs,
  }));
}

export async function measure(): Promise<Row[]> {
  if (!canRun("avx2")) console.log("integers-in-c needs cc and a processor with AVX2.");
  const rows: Row[] = [];
  for (const each of CASES) rows.push(...(await rowsOf(each)));
  return rows;
}
