// Unstructured matrices of doubles, beside a double loop or a row-compressed one.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "../../../generator/algebra/random.ts";
import { times } from "../../../generator/arrays.ts";
import type { Row } from "../rows.ts";
import { generated, runWorker, SCRATCH } from "../stadium.ts";
import type { MatrixHeat } from "../worker/matrices.ts";

/** The side of each matrix, and the share of its entries that are not zero. */
const MATRICES: readonly (readonly [side: number, share: number])[] = [
  [48, 1],
  [512, 1],
  [150, 0.05],
  [512, 0.02],
  [512, 0.1],
];

function rowsOf([side, share]: (typeof MATRICES)[number]): Row[] {
  const random = new Random(side);
  const entry = (): string => (random.next() < share ? (2 * random.next() - 1).toFixed(4) : "0");
  const path = join(SCRATCH, `matrix${side}-${share}.csv`);
  writeFileSync(path, times(side, () => times(side, entry).join()).join("\n"));
  const file = generated("matrix", path, "--name", "multiply", "--effort", "0");
  const heat: MatrixHeat = { path, file, sparse: share < 1 };
  const results = runWorker("matrices", heat);
  return ["", ", transposed"].map((direction, i) => ({
    family: `${share < 1 ? "Sparse" : "Dense"} matrices, JavaScript`,
    request: `matrix ${side} × ${side}, ${100 * share}% filled${direction}`,
    unit: "ns",
    ours: results[i]!,
    peer: share < 1 ? "a row-compressed loop" : "a double loop",
    theirs: results[i + 2],
  }));
}

export function measure(): Row[] {
  return MATRICES.flatMap(rowsOf);
}
