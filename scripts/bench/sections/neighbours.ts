import type { Row } from "../rows.ts";
import { runWorker } from "../stadium.ts";
import { subjectOf } from "../subjects.ts";

const WASM = "--type f32 --target wasm";

/** A kernel that is hard to make fast, beside an easier one of about its size. */
const NEIGHBOURS: readonly (readonly [kernel: string, neighbour: string, batch?: number])[] = [
  ["fft 1184", "fft 1152"],
  ["fft 257", "fft 256"],
  ["fft 1009", "fft 1024"],
  ["rfft 1001", "fft 1001"],
  ["rfft 2205", "fft 2205"],
  ["dct1 1025", "rfft 1024"],
  ["dst1 1023", "rfft 1024"],
  ["fft 256x256", "fft 65536"],
  ["fft 32x32x64", "fft 65536"],
  ["mdct 1024 --window sine", "dct4 1024"],
  [`dct2 8x8 ${WASM}`, "dct2 8x8 --type f32", 256],
  [`dct4 1024 ${WASM}`, "dct4 1024 --type f32"],
];

export async function measure(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [kernel, peer, batch] of NEIGHBOURS) {
    const pair = { ours: await subjectOf(kernel, batch), peer: await subjectOf(peer) };
    const [ours, theirs] = runWorker("pair", pair) as [number, number];
    const request = batch ? `${kernel}, each of ${batch}` : kernel;
    rows.push({ family: "Awkward sizes", request, unit: "ns", ours, peer, theirs, forScale: true });
  }
  return rows;
}
