// Writes a PNG, its blur and its edges side by side. It needs pngjs.
//   node examples/blur-and-edges.js IN.png OUT.png
import { readFileSync, writeFileSync } from "node:fs";
import { generate } from "kernelsmith";
import { PNG } from "pngjs";

/** A Gaussian of 9 × 9 taps. The generator finds that it is separable. */
const bell = Array.from({ length: 9 }, (_, i) => Math.exp(-((i - 4) ** 2) / 8));
const total = bell.reduce((sum, value) => sum + value) ** 2;
const GAUSSIAN = bell.map((a) => bell.map((b) => (a * b) / total));

/** A pixel less its four neighbours, which is 0 wherever the colour is even. */
const LAPLACIAN = [0, -1, 0, -1, 4, -1, 0, -1, 0];

/** A real program would generate this file once, with `gen conv --taps`, and import it. */
async function filterFor({ width, height }, filterLength, taps) {
  const { source } = await generate({
    kind: "conv",
    size: `${height}x${width}`,
    filterLength,
    taps,
    mode: "same",
    // RGBA bytes, as a canvas holds them too.
    channels: 4,
    pixels: "u8",
    // Mirroring keeps the borders from going dark, and from counting as edges.
    boundary: "mirror",
    name: "filter",
    lang: "js",
  });
  return (await import(`data:text/javascript,${encodeURIComponent(source)}`)).filter;
}

async function main([input, output]) {
  if (!output) throw new Error("usage: node examples/blur-and-edges.js IN.png OUT.png");
  const file = readFileSync(input);
  if (file.toString("latin1", 1, 4) !== "PNG") throw new Error("the input is not a PNG file");
  const image = PNG.sync.read(file);
  const { width, height, data } = image;
  const blur = await filterFor(image, "9x9", GAUSSIAN);
  const edges = await filterFor(image, "3x3", LAPLACIAN);

  const result = new PNG({ width: 3 * width, height });
  // The edges of the alpha channel are no use, so that panel takes the image's own.
  const outlines = edges(data).map((value, i) => (i % 4 === 3 ? data[i] : value));
  [data, blur(data), outlines].forEach((panel, p) =>
    PNG.bitblt(
      { width, height, data: Buffer.from(panel) },
      result,
      0,
      0,
      width,
      height,
      p * width,
      0,
    ),
  );
  writeFileSync(output, PNG.sync.write(result));
}

await main(process.argv.slice(2)).catch(({ message }) => {
  console.error(`error: ${message}`);
  process.exitCode = 2;
});
