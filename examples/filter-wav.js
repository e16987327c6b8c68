// Filters a 16-bit WAV file in blocks, as an audio callback would.
//   node examples/filter-wav.js TAPS IN.wav OUT.wav
import { readFileSync, writeFileSync } from "node:fs";
import { generate } from "kernelsmith";
import { layoutOf } from "./wav.js";

const BLOCK = 128;

async function main([taps, input, output]) {
  if (!output) throw new Error("usage: node examples/filter-wav.js TAPS IN.wav OUT.wav");
  const wav = readFileSync(input);
  const { channels, data } = layoutOf(wav);

  // A real program would generate this file once, with `gen fir --taps`, and import it.
  const request = { kind: "fir", taps, channels, block: BLOCK, name: "filter", lang: "js" };
  const { source } = await generate(request);
  const { createFilter } = await import(`data:text/javascript,${encodeURIComponent(source)}`);

  const [filter, length] = [createFilter(), channels * Math.floor(data.length / 2 / channels)];
  const samples = Float64Array.from({ length }, (_, i) => data.readInt16LE(2 * i));
  for (let start = 0; start < length; start += channels * BLOCK) {
    const frames = samples.subarray(start, start + channels * BLOCK);
    filter.process(frames, frames);
  }
  samples.forEach((sample, i) =>
    data.writeInt16LE(Math.max(-32768, Math.min(32767, Math.round(sample))), 2 * i),
  );
  writeFileSync(output, wav);
}

await main(process.argv.slice(2)).catch(({ message }) => {
  console.error(`error: ${message}`);
  process.exitCode = 2;
});
