// Times filters on calls of one length, and then plain code for the same stream. Prints the nanoseconds of a call.
import { pathToFileURL } from "node:url";
import type { Filter } from "../../../templates/fir.ts";
import { timeAll, type Timed } from "./timing.ts";

export interface Streams {
  /** Modules that each export a factory. */
  readonly files: readonly string[];
  readonly taps: number;
  readonly block: number;
  readonly up?: number;
  readonly down?: number;
  /** The module of a filter of one channel. If it is given, `files` take two, and it is the peer. */
  readonly mono?: string;
}

type Process = (x: Float32Array, y: Float32Array) => unknown;

const { files, taps, block, up = 1, down = 1, mono } = JSON.parse(process.argv[2]!) as Streams;
const channels = mono ? 2 : 1;

let seed = 1;
const noise = (length: number): Float32Array =>
  Float32Array.from({ length }, () => (seed = (seed * 48271) % 2147483647) / 2 ** 30 - 1);
const [x, h] = [noise(channels * block), noise(taps)];

async function filterIn(file: string): Promise<Process> {
  const [create] = Object.values(await import(pathToFileURL(file).href));
  return (create as (h: Float32Array) => Filter<Float32Array>)(h).process;
}

/** A row of taps for each phase, and a line of the last samples and then the block. */
function polyphase(): Process {
  const terms = Math.ceil(taps / up);
  const [rows, line] = [new Float32Array(up * terms), new Float32Array(terms - 1 + block)];
  h.forEach((tap, j) => (rows[(j % up) * terms + terms - 1 - Math.floor(j / up)] = tap));
  let phase = 0;
  return (x, y) => {
    line.set(x, terms - 1);
    let time = phase;
    for (let k = 0; time < block * up; time += down) {
      const row = (time % up) * terms;
      const first = (time / up) | 0;
      let sum = 0;
      for (let j = 0; j < terms; j++) sum += rows[row + j]! * line[first + j]!;
      y[k++] = sum;
    }
    phase = time - block * up;
    line.copyWithin(0, block);
  };
}

async function twoFilters(file: string): Promise<Process> {
  const filters = [await filterIn(file), await filterIn(file)];
  const one = new Float32Array(block);
  return (x, y) => {
    for (let c = 0; c < 2; c++) {
      for (let k = 0; k < block; k++) one[k] = x[2 * k + c]!;
      filters[c]!(one, one);
      for (let k = 0; k < block; k++) y[2 * k + c] = one[k]!;
    }
  };
}

const all = [
  ...(await Promise.all(files.map(filterIn))),
  mono ? await twoFilters(mono) : polyphase(),
];
const results = all.map((run) => {
  const y = new Float32Array(channels * Math.ceil((block * up) / down));
  run(x, y);
  return y;
});
const size = results[0]!.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
for (const y of results) {
  const wrong = y.findIndex((value, k) => !(Math.abs(value - results[0]![k]!) <= 1e-4 * size));
  if (wrong >= 0) throw new Error(`the filters differ at ${wrong}`);
}
const timed = all.map((run, i): Timed => ({
  target: { run },
  method: "run",
  args: [x, results[i]!],
}));
console.log(JSON.stringify(timeAll(timed)));
