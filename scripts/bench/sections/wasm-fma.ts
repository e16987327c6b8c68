import { readFileSync } from "node:fs";
import { join } from "node:path";
import { CHROMIUM, visit } from "../../browsers.ts";
import { taskOf } from "../contests.ts";
import type { Row } from "../rows.ts";
import { fileOf, generate, SCRATCH } from "../stadium.ts";

const KERNELS = ["fft 64", "fft 1024", "fft 16384", "rfft 1024", "fir 63", "fir 1023"];
const TYPES = ["f32", "f64"];

/** What relaxed SIMD's fused multiply-add gains in Chromium. Node 20 has it only behind a flag. */
export async function measure(): Promise<Row[]> {
  if (!CHROMIUM.path) {
    console.log("wasm-fma needs Chromium.");
    return [];
  }
  const plain = KERNELS.flatMap((kernel) =>
    TYPES.map((type) => `${kernel} --type ${type} --target wasm`),
  );
  const commands = plain.flatMap((command) => [command, `${command} --fma`]);
  await generate(commands);

  const heats = plain.map((command, i) => ({
    task: taskOf(command),
    files: [`./${2 * i}.js`, `./${2 * i + 1}.js`],
  }));
  const read = (path: string): string => readFileSync(path, "utf8");
  const workers = ["fused.js", "median.js", "tasks.js", "timing.js"];
  const site = Object.fromEntries([
    ...commands.map((command, i) => [`${i}.js`, read(fileOf(command))]),
    ...workers.map((name) => [name, read(join(SCRATCH, name))]),
    [
      "page.js",
      `import { race } from "./fused.js"; export default await race(${JSON.stringify(heats)});`,
    ],
  ]);
  const times = await visit<[number, number][]>(CHROMIUM, site, "page.js");
  return times.map(([theirs, ours], i) => ({
    family: "wasm with `--fma`, in Chromium",
    request: `${plain[i]} --fma`,
    unit: "ns",
    ours,
    peer: "the same without it",
    theirs,
  }));
}
