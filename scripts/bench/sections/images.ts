// Image filters in JavaScript and wasm, beside a plain loop and ml-matrix-convolution.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Row } from "../rows.ts";
import { generated, runWorker, SCRATCH } from "../stadium.ts";
import type { ImageHeat } from "../worker/images.ts";
import type { PixelHeat } from "../worker/pixels.ts";

const [ROWS, COLUMNS] = [480, 640];

/** The side of each filter, and whether it is a Gaussian that is built in. */
const FILTERS: readonly (readonly [side: number, builtIn: boolean])[] = [
  [3, false],
  [5, false],
  [9, true],
  [31, false],
];

function tapsOf(side: number, isGaussian: boolean): number[][] {
  const places = Array.from({ length: side }, (_, i) => i - (side >> 1));
  const tap = (i: number, j: number): number =>
    isGaussian ? Math.exp(-(i * i + j * j) / 4.5) / 14 : Math.cos(3 * i + 7 * i * j * j + j) / side;
  return places.map((i) => places.map((j) => tap(i, j)));
}

function rowsOf([side, builtIn]: (typeof FILTERS)[number]): Row[] {
  const taps = tapsOf(side, builtIn);
  const path = join(SCRATCH, `taps${side}.txt`);
  writeFileSync(path, taps.map((row) => row.map((tap) => tap.toFixed(8)).join(" ")).join("\n"));
  const filter = builtIn ? ["--taps", path] : ["--filter-length", `${side}x${side}`];
  const command = `conv ${ROWS}x${COLUMNS} --mode same --type f32 --name filter`.split(" ");
  const files = ["scalar", "wasm"].map((target) =>
    generated(...command, ...filter, "--target", target),
  );
  const heat: ImageHeat = { rows: ROWS, columns: COLUMNS, taps, files, builtIn };
  const [scalar, wasm, ...peers] = runWorker("images", heat) as [number, number, ...number[]];
  return Object.entries({ scalar, wasm }).map(([target, ours]) => ({
    family: `Image filters, ${target}`,
    request: `conv ${ROWS}x${COLUMNS}, ${side} × ${side}${builtIn ? " Gaussian as --taps" : ""}`,
    unit: "ns",
    ours,
    peer: "a plain loop or ml-matrix-convolution",
    theirs: Math.min(...peers),
  }));
}

function rowsOfPixels(): Row[] {
  const request =
    "conv 1080x1920 --filter-length 5x5 --mode same --channels 4 --pixels u8 --type f32";
  const targets = ["scalar", "wasm"];
  const files = targets.map((target) =>
    generated(...request.split(" "), "--name", "filter", "--target", target),
  );
  const heat: PixelHeat = { rows: 1080, columns: 1920, side: 5, files };
  const times = runWorker("pixels", heat);
  return targets.map((target, i) => ({
    family: `RGBA filters, ${target}`,
    request: `${request} --target ${target}`,
    unit: "ns",
    ours: times[i]!,
    peer: "a plain loop",
    theirs: times.at(-1),
  }));
}

export function measure(): Row[] {
  return [...FILTERS.flatMap(rowsOf), ...rowsOfPixels()];
}
