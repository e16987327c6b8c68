// Times a filter on RGBA bytes: our kernels, and a plain loop.
import { timeAll } from "./timing.ts";

export interface PixelHeat {
  readonly rows: number;
  readonly columns: number;
  /** Of a square filter. It is odd. */
  readonly side: number;
  /** Modules that export `filter`. */
  readonly files: readonly string[];
}

type Filter = (x: Uint8ClampedArray, h: Float32Array, y: Uint8ClampedArray) => Uint8ClampedArray;

const { rows, columns, side, files } = JSON.parse(process.argv[2]!) as PixelHeat;
const half = side >> 1;
const x = new Uint8ClampedArray(4 * rows * columns).map((_, i) => Math.imul(i, 0x9e3779b1) >>> 24);
const h = new Float32Array(side * side).map((_, i) => (1 + Math.cos(i * i)) / side ** 2);

/** The four sums of a pixel share each tap, and bounds are worked out for each pixel. */
const plain: Filter = (image, filter, y) => {
  for (let r = 0; r < rows; r++) {
    const top = Math.max(0, r + half - rows + 1);
    const bottom = Math.min(side, r + half + 1);
    for (let c = 0; c < columns; c++) {
      const left = Math.max(0, c + half - columns + 1);
      const right = Math.min(side, c + half + 1);
      let red = 0;
      let green = 0;
      let blue = 0;
      let alpha = 0;
      for (let i = top; i < bottom; i++) {
        for (let j = left; j < right; j++) {
          const tap = filter[i * side + j]!;
          const at = 4 * ((r + half - i) * columns + c + half - j);
          red += tap * image[at]!;
          green += tap * image[at + 1]!;
          blue += tap * image[at + 2]!;
          alpha += tap * image[at + 3]!;
        }
      }
      const at = 4 * (r * columns + c);
      y[at] = red;
      y[at + 1] = green;
      y[at + 2] = blue;
      y[at + 3] = alpha;
    }
  }
  return y;
};

const filters: Filter[] = [];
for (const file of files) filters.push(((await import(file)) as { filter: Filter }).filter);
const outputs = [...filters, plain].map(() => new Uint8ClampedArray(x.length));
const times = timeAll(
  [...filters, plain].map((run, i) => ({
    target: { run },
    method: "run",
    args: [x, h, outputs[i]],
  })),
);

const wanted = outputs.at(-1)!;
for (const y of outputs) {
  const wrong = y.findIndex((value, at) => Math.abs(value - wanted[at]!) > 1);
  if (wrong >= 0) throw new Error(`byte ${wrong} is wrong`);
}
console.log(JSON.stringify(times));
