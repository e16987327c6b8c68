// Filters on a 1080 × 1920 image in C, beside plain loops: floats, and RGBA bytes.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { times } from "../../../generator/arrays.ts";
import { compile } from "../../../generator/compile.ts";
import { parseCommand } from "../../../generator/request/command.ts";
import { orderOf } from "../../../generator/request/order.ts";
import { canRun, plainLoops, raceInC, TARGETS, type Contestant } from "../native.ts";
import type { Row } from "../rows.ts";
import { SCRATCH, scratchName } from "../stadium.ts";

const [ROWS, COLUMNS] = [1080, 1920];

interface Filter {
  readonly side: number;
  /** Its taps are built in, and the plain loops too filter the columns and then the rows. */
  readonly isGaussian?: boolean;
  readonly isRgba?: boolean;
}

const FILTERS: readonly Filter[] = [
  { side: 3 },
  { side: 5 },
  { side: 9, isGaussian: true },
  { side: 5, isRgba: true },
];

/** The taps along one side of a blur. They add up to 1. */
function bell(side: number): number[] {
  const taps = times(side, (i) => Math.exp(-((i - (side >> 1)) ** 2) / 4.5));
  return taps.map((tap) => tap / taps.reduce((sum, each) => sum + each));
}

function arrayOf(name: string, values: readonly number[]): string {
  return `float ${name}[] = {${values.map((value) => `${value.toExponential(9)}f`)}};`;
}

/** `body` for each value c of a row whose taps all lie inside it, and `edge` for the others. */
function alongRow(body: string, edge: string): string {
  return `for (int c = 0; c < K * C; c++) { ${edge} }
    for (int c = K * C; c < W - K * C; c++) { ${body} }
    for (int c = W - K * C; c < W; c++) { ${edge} }`;
}

/** With the taps innermost, and with the columns innermost. Neither tests bounds away from the edges. */
function loopsOf({ isGaussian }: Filter): string[] {
  const inside = "c + (j - K) * C >= 0 && c + (j - K) * C < W";
  const [eachRow, eachColumn] = ["for (int i = 0; i < M; i++)", "for (int j = 0; j < M; j++)"];
  const store = (sum: string): string => `y[r * W + c] = STORED(${sum});`;
  const [clear, unload] = [
    (sums: string): string => `memset(${sums}, 0, sizeof ${sums});`,
    `for (int c = 0; c < W; c++) ${store("sums[c]")}`,
  ];
  const shifted = "for (int c = j < K ? (K - j) * C : 0; c < W - (j > K ? (j - K) * C : 0); c++)";
  const [each, term] = isGaussian
    ? [eachColumn, "line[c + (j - K) * C] * g[j]"]
    : [`${eachRow} ${eachColumn}`, "rows[i][c + (j - K) * C] * taps[i * M + j]"];
  const sum = (guard: string): string =>
    `float s = 0; ${each} ${guard} s += ${term}; ${store("s")}`;
  const byTaps = alongRow(sum(""), sum(`if (${inside})`));
  const byColumns = `${clear("sums")} ${each} ${shifted} sums[c] += ${term}; ${unload}`;
  const down = [
    `for (int c = 0; c < W; c++) { float s = 0; ${eachRow} s += rows[i][c] * g[i]; line[c] = s; }`,
    `${clear("line")} ${eachRow} for (int c = 0; c < W; c++) line[c] += rows[i][c] * g[i];`,
  ];
  return [byTaps, byColumns].map(
    (across, order) => `for (int r = 0; r < H; r++) {
      const T *rows[M];
      ${eachRow} rows[i] = r + i - K >= 0 && r + i - K < H ? x + (r + i - K) * W : zeros;
      ${isGaussian ? down[order] : ""}
      ${across}
    }`,
  );
}

/** Verifying so large an image without a compiler is slow, and the race compares its results anyway. */
async function headerOf(command: string): Promise<string> {
  const { source } = await compile(orderOf(parseCommand(`gen ${command}`)[0]!, SCRATCH).job);
  const file = `${scratchName(command)}.h`;
  writeFileSync(file, source);
  return file;
}

async function rowsOf(filter: Filter): Promise<Row[]> {
  const { side, isGaussian, isRgba } = filter;
  const [channels, g] = [isRgba ? 4 : 1, bell(side)];
  const taps = g.map((row) => g.map((tap) => row * tap));
  writeFileSync(join(SCRATCH, `bell${side}.txt`), taps.map((row) => row.join(" ")).join("\n"));
  const request = [
    `conv ${ROWS}x${COLUMNS} --mode same`,
    isGaussian ? `--taps bell${side}.txt` : `--filter-length ${side}x${side}`,
    ...(isRgba ? ["--channels 4 --pixels u8"] : []),
    "--type f32 --lang c --fma",
  ].join(" ");

  // Taps that are passed in are not const, so that no compiler can take them as known.
  const shared = `${arrayOf("taps", taps.flat())} static const ${arrayOf("g", g)}`;
  const declarations = `${shared}
    enum { H = ${ROWS}, C = ${channels}, W = ${COLUMNS} * C, M = ${side}, K = M / 2 };
    #define STORED(s) ${isRgba ? "(T)((s) < 0 ? 0 : (s) > 255 ? 255 : (s) + 0.5f)" : "(s)"}
    static T zeros[W]; static float line[W], sums[W];`;
  const targets = (["avx2", "avx512"] as const).filter(canRun);
  const kernels: Contestant[] = [];
  for (const target of targets) {
    const file = await headerOf(`${request} --target ${target} --name filter`);
    kernels.push({
      declarations: `#include "${file}"\nstatic filter_plan plan; ${shared}`,
      setup: "filter_init(&plan);",
      run: `filter(&plan, x, ${isGaussian ? "" : "taps, "}y);`,
      flags: TARGETS[target].flags,
    });
  }
  const size = ROWS * COLUMNS * channels;
  const plain = plainLoops(loopsOf(filter).map((run) => ({ declarations, run })));
  const results = raceInC({ type: isRgba ? "u8" : "f32", x: size, y: size }, [
    ...kernels,
    ...plain,
  ]);
  return targets.map((target, i) => ({
    family: `${isRgba ? "RGBA" : "Image"} filters, ${target}`,
    request: `${request} --target ${target}`,
    unit: "ns",
    ours: results[i]!,
    peer: "a plain loop",
    theirs: Math.min(...results.slice(targets.length)),
  }));
}

export async function measure(): Promise<Row[]> {
  if (!canRun("avx2")) {
    console.log("images-in-c needs cc, and a processor with AVX2.");
    return [];
  }
  const rows: Row[] = [];
  for (const filter of FILTERS) rows.push(...(await rowsOf(filter)));
  return rows;
}
