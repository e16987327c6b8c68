// Draws the log-mel spectrogram of a 16-bit WAV file.
//   node examples/mel/draw.js IN.wav OUT.png
import { readFileSync, writeFileSync } from "node:fs";
import { generate } from "kernelsmith";
import { PNG } from "pngjs";
import { layoutOf } from "../wav.js";
import { BANDS, logMel, POINTS } from "./log-mel.js";

/** Decibels below the loudest band that still show, and their colours from quiet to loud. */
const RANGE = 80;
const COLOURS = [
  [10, 8, 32],
  [84, 24, 120],
  [200, 60, 90],
  [250, 150, 40],
  [255, 250, 200],
];

function colourOf(level) {
  const at = Math.max(0, Math.min(0.9999, level)) * (COLOURS.length - 1);
  const [from, to] = COLOURS.slice(Math.floor(at));
  return from.map((part, i) => part + (to[i] - part) * (at % 1));
}

/** Time runs to the right and pitch upwards. A short sound is stretched, to be seen. */
function pictureOf(frames) {
  const [wide, tall] = [Math.ceil(480 / frames.length), 4];
  const png = new PNG({ width: wide * frames.length, height: tall * BANDS });
  const loudest = frames.reduce((most, frame) => Math.max(most, ...frame), -Infinity);
  for (let row = 0; row < png.height; row++) {
    for (let column = 0; column < png.width; column++) {
      const decibels = frames[Math.floor(column / wide)][BANDS - 1 - Math.floor(row / tall)];
      png.data.set(
        [...colourOf(1 + (decibels - loudest) / RANGE), 255],
        4 * (row * png.width + column),
      );
    }
  }
  return PNG.sync.write(png);
}

async function main([input, output]) {
  if (!output) throw new Error("usage: node examples/mel/draw.js IN.wav OUT.png");
  const { channels, rate, data } = layoutOf(readFileSync(input));
  const length = Math.floor(data.length / 2 / channels);
  if (length < POINTS)
    throw new Error(`the input has ${length} samples, and a frame needs ${POINTS}`);
  const mono = new Float64Array(length);
  for (let at = 0; at < length * channels; at++)
    mono[Math.floor(at / channels)] += data.readInt16LE(2 * at) / 32768 / channels;

  // A real program would generate this once, with `kernelsmith rfft 400 --window hann`.
  const { source } = await generate({ kind: "rfft", size: POINTS, window: "hann", lang: "js" });
  const { rfft400 } = await import(`data:text/javascript,${encodeURIComponent(source)}`);
  writeFileSync(output, pictureOf(logMel(rfft400, mono, rate)));
}

await main(process.argv.slice(2)).catch(({ message }) => {
  console.error(`error: ${message}`);
  process.exitCode = 2;
});
