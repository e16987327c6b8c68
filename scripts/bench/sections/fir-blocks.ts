import type { Row } from "../rows.ts";
import { generated, runWorker } from "../stadium.ts";

/** The nanoseconds that 128 samples last at 48 kHz. */
const DEADLINE = (128 / 48_000) * 1e9;

const WASM = "--type f32 --target wasm";
const FILTERS = [`48000 ${WASM}`, `480000 ${WASM}`, `1048576 ${WASM}`, "480000"];

/** How much of an audio callback's time a long filter takes. */
export function measure(): Row[] {
  return FILTERS.flatMap((filter) => {
    const task = { kind: "fir", m: parseInt(filter), single: filter.includes("f32") };
    const times = runWorker("blocks", { task, file: generated("fir", ...filter.split(" ")) });
    return ["the mean block", "the slowest block", "setTaps"].map((what, i): Row => ({
      family: "Long filters in blocks of 128",
      request: `fir ${filter}, ${what}`,
      unit: "ns",
      ours: times[i]!,
      peer: "128 samples at 48 kHz",
      theirs: DEADLINE,
      forScale: true,
    }));
  });
}
