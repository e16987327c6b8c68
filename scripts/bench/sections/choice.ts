// Seeded requests on five machines: the default beside every method that can be forced on it.
// SEED draws others.
import { product } from "../../../generator/algebra/integers.ts";
import { Random } from "../../../generator/algebra/random.ts";
import { RequestError } from "../../../generator/errors.ts";
import { kindNamed } from "../../../generator/kinds/index.ts";
import { canRun, raceInC, type NativeTarget } from "../native.ts";
import type { Row } from "../rows.ts";
import { runWorker } from "../stadium.ts";
import { contestantOf, orderFor, subjectOf } from "../subjects.ts";

const random = new Random(Number(process.env["SEED"] ?? 1));

const MACHINES: readonly (readonly [name: string, options: string, native?: NativeTarget])[] = [
  ["V8", ""],
  ["wasm", " --type f32 --target wasm"],
  ["scalar C", " --lang c", "scalar"],
  ["avx2", " --type f32 --lang c --target avx2 --fma", "avx2"],
  ["avx512", " --type f32 --lang c --target avx512 --fma", "avx512"],
];

/** As many between 10 and 100 as between 100 and 1,000. */
function size(least: number, most: number): number {
  return Math.round(least * (most / least) ** random.next());
}

/** From this many values, straight-line code takes minutes to compile, and is far too slow to matter. */
const LARGE = 100;

const filter = (): string => `fir ${size(4, 1000)} --block ${2 ** random.below(13)}`;

// Methods that exist only as straight-line code compete at small sizes, and the others at large.
const DRAWS: readonly (() => string)[] = [
  () => `${random.pick(["fft", "rfft"])} ${size(6, 64)}`,
  () => `${random.pick(["dht", "dct2", "dct4"])} ${size(6, 64)}`,
  () => `${random.pick(["conv", "cyclic"])} ${size(4, 32)}`,
  () => `${random.pick(["conv", "cyclic"])} ${size(LARGE, 2000)}`,
  () => `conv ${size(LARGE, 20_000)} --filter-length ${size(3, 300)} --mode same`,
  () => {
    const side = size(3, 20);
    return `conv ${size(30, 200)}x${size(30, 200)} --filter-length ${side}x${side} --mode same`;
  },
  filter,
  filter,
];

function methodsFor(request: string): readonly string[] {
  const { job, kernel } = orderFor(request);
  const isLarge = job.kind !== "fir" && product(job.shape) >= LARGE;
  return isLarge ? kernel.routines[0]!.loops!.methods! : kindNamed(job.kind).methods;
}

async function rowOf(
  request: string,
  [name, options, native]: (typeof MACHINES)[number],
): Promise<Row> {
  const served = async <T>(make: (command: string) => Promise<T>): Promise<Map<string, T>> => {
    const made = new Map<string, T>();
    for (const flag of ["", ...methodsFor(request).map((method) => ` --method ${method}`)]) {
      try {
        made.set(flag.trim(), await make(request + options + flag));
      } catch (error) {
        if (!flag || !(error instanceof RequestError)) throw error;
      }
    }
    return made;
  };
  const timed = async (): Promise<[flags: string[], times: number[]]> => {
    if (!native) {
      const subjects = await served(subjectOf);
      return [[...subjects.keys()], runWorker("several", [...subjects.values()])];
    }
    const entries = await served((command) => contestantOf(command));
    const contestants = [...entries.values()].map(({ contestant }) => contestant);
    return [[...entries.keys()], raceInC(entries.get("")!.course, contestants)];
  };
  const [[, ...flags], [ours, ...times]] = await timed();
  const theirs = Math.min(...times);
  return {
    family: `The default, on ${name}`,
    request: `${request}${options}, beside ${flags[times.indexOf(theirs)]}`,
    unit: "ns",
    ours: ours!,
    peer: "the best forced method",
    theirs,
  };
}

export async function measure(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const machine of MACHINES) {
    const [requests, native] = [DRAWS.map((draw) => draw()), machine[2]];
    if (native && !canRun(native)) console.log(`choice needs cc and a processor with ${native}.`);
    else for (const request of requests) rows.push(await rowOf(request, machine));
  }
  return rows;
}
