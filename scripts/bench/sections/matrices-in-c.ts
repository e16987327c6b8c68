// Dense matrices of floats in C, beside plain loops.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "../../../generator/algebra/random.ts";
import { columnsOf, times } from "../../../generator/arrays.ts";
import { canRun, plainLoops, raceInC, TARGETS, type Contestant } from "../native.ts";
import type { Row } from "../rows.ts";
import { SCRATCH } from "../stadium.ts";
import { generatedHere } from "../subjects.ts";

const SIDES = [32, 64, 100, 256, 512];

/** The scalar header has no vectors of its own, so its compiler may use the processor's, as the peer's does. */
const FLAGS = {
  scalar: ["-O3", "-march=native"],
  avx2: TARGETS.avx2.flags,
  avx512: TARGETS.avx512.flags,
};

/** Each order of the two loops, with the table in the order in which it is read. */
function loopsOf(rows: readonly (readonly string[])[]): Contestant[] {
  const [eachRow, eachColumn] = ["i", "j"].map(
    (v) => `for (int ${v} = 0; ${v} < ${rows.length}; ${v}++)`,
  );
  const tableOf = (lines: typeof rows): string =>
    `_Alignas(64) static const T m[][${rows.length}] = {${lines.map((line) => `{${line}}`)}};`;
  return [
    {
      declarations: tableOf(rows),
      run: `${eachRow} { T s = 0; ${eachColumn} s += m[i][j] * x[j]; y[i] = s; }`,
    },
    {
      declarations: tableOf(columnsOf(rows)),
      run: `${eachRow} y[i] = 0; ${eachColumn} ${eachRow} y[i] += m[j][i] * x[j];`,
    },
  ];
}

async function rowsOf(side: number): Promise<Row[]> {
  const random = new Random(side);
  const rows = times(side, () => times(side, () => (2 * random.next() - 1).toFixed(4)));
  writeFileSync(join(SCRATCH, `dense${side}.csv`), rows.join("\n"));
  const targets = (["scalar", "avx2", "avx512"] as const).filter(canRun);
  const requestFor = (target: string): string =>
    `matrix dense${side}.csv --type f32 --lang c --fma --target ${target}`;
  const kernels: Contestant[] = [];
  for (const target of targets) {
    const file = await generatedHere(`${requestFor(target)} --name product`);
    const hasPlan = readFileSync(file, "utf8").includes("product_plan");
    kernels.push({
      declarations: `#include "${file}"\n${hasPlan ? "static product_plan plan;" : ""}`,
      setup: hasPlan ? "product_init(&plan);" : "",
      run: `product(${hasPlan ? "&plan, " : ""}x, y);`,
      flags: FLAGS[target],
    });
  }
  const results = raceInC({ type: "f32", x: side, y: side }, [
    ...kernels,
    ...plainLoops(loopsOf(rows)),
  ]);
  return targets.map((target, i) => ({
    family: `Dense matrices, ${target} C`,
    request: requestFor(target),
    unit: "ns",
    ours: results[i]!,
    peer: "a plain loop",
    theirs: Math.min(...results.slice(targets.length)),
  }));
}

export async function measure(): Promise<Row[]> {
  if (!canRun("scalar")) {
    console.log("matrices-in-c needs cc.");
    return [];
  }
  const rows: Row[] = [];
  for (const side of SIDES) rows.push(...(await rowsOf(side)));
  return rows;
}
