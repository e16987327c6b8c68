// What a kernel costs before it is warm, and how its time and memory grow with its size.
import { times } from "../../../generator/arrays.ts";
import { taskOf, wayOf } from "../contests.ts";
import type { Row } from "../rows.ts";
import { fileOf, generate, race, runWorker } from "../stadium.ts";
import type { Entry, Task } from "../worker/heat.ts";
import { median } from "../worker/median.ts";

const WASM = "--type f32 --target wasm";

const COLD = [1024, 65536].flatMap((n) => [
  { request: `fft ${n}`, mode: "fft.js: arrays" },
  { request: `fft ${n} ${WASM}`, mode: "pffft SIMD" },
]);

/** Ten times the points need twelve times the work, by n log n, and ten times the memory. */
const GROWING = [
  ["fft 100000", "fft 1000000"],
  ["fft 100003", "fft 1000003"],
  [`fft 100000 ${WASM}`, `fft 1000000 ${WASM}`],
  ["conv 100000", "conv 1000000"],
] as const;

const entryOf = (command: string): Entry => ({ by: wayOf(command), file: fileOf(command) });

/** From nothing loaded to one result, in a new process. */
function firstResult(task: Task, entry: Entry): number {
  return 1e6 * median(times(5, () => runWorker("first", { task, entries: [entry] })[0]!));
}

function timeAndBytes(command: string): { ns: number; bytes: number } {
  const [task, entries] = [taskOf(command), [entryOf(command)]];
  return { ns: race(task, entries)[0]!, bytes: runWorker("first", { task, entries })[1]! };
}

export async function measure(): Promise<Row[]> {
  await generate([...COLD.map(({ request }) => request), ...GROWING.flat()]);
  const cold = COLD.map(({ request, mode }): Row => ({
    family: "Time to the first result",
    request,
    unit: "ns",
    ours: firstResult(taskOf(request), entryOf(request)),
    peer: mode.split(":")[0],
    theirs: firstResult(taskOf(request), { by: mode }),
  }));
  const growth = GROWING.flatMap(([request, peer]) => {
    const [small, large] = [timeAndBytes(request), timeAndBytes(peer)];
    return (["ns", "bytes"] as const).map((unit) => ({
      family: "Growth to a million points",
      request,
      unit,
      ours: small[unit],
      peer,
      theirs: large[unit],
      forScale: true,
    }));
  });
  return [...cold, ...growth];
}
