// --target x86, built with no flags, beside the fastest target that this machine runs, built for it.
import { canRun, raceInC, type NativeTarget } from "../native.ts";
import type { Row } from "../rows.ts";
import { contestantOf } from "../subjects.ts";

const REQUESTS = [
  "fft 8 --type f32 --fma",
  "fft 32 --type f32 --fma",
  "fft 1024 --type f32 --fma",
  "rfft 480",
  "dct2 8x8 --type f32",
  "fir 64 --type f32 --block 128",
  "conv 64x64 --filter-length 3x3 --mode same --type f32",
  "ntt --preset ml-kem --type u16",
  "ntt 1024 --modulus 2^50-2^14+1 --type u64",
];

const RIVALS: readonly NativeTarget[] = ["sse2", "avx2", "avx512"];

export async function measure(): Promise<Row[]> {
  if (!canRun("x86")) {
    console.log("x86 needs cc, and an x86 processor.");
    return [];
  }
  const targets = RIVALS.filter(canRun);
  const rows: Row[] = [];
  for (const each of REQUESTS) {
    const request = `${each} --lang c --target x86`;
    const { course, contestant } = await contestantOf(request);
    const rivals = [];
    for (const target of targets) {
      const rival = (await contestantOf(request.replace("x86", target))).contestant;
      // The machine's best includes what no target asks for, such as IFMA.
      rivals.push({ ...rival, flags: ["-march=native", "-mtune=generic"] });
    }
    const [ours, ...times] = raceInC(course, [contestant, ...rivals]);
    const theirs = Math.min(...times);
    const peer = `--target ${targets[times.indexOf(theirs)]}`;
    rows.push({ family: "`--target x86`", request, unit: "ns", ours: ours!, peer, theirs });
  }
  return rows;
}
