import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import type { Matrix } from "../../generator/algebra/forms.ts";
import { times } from "../../generator/arrays.ts";
import { operations } from "../../generator/graph/count.ts";
import { kernelOf } from "../../generator/kinds/index.ts";
import { pathOf, table } from "../markdown.ts";
import { isMinimal } from "./minimal.ts";
import { measured } from "./pool.ts";
import { pair } from "./rows.ts";

type Figures = Record<`${"listing" | "plinopt"}${"Adds" | "Muls"}` | "name", string> &
  Record<"factoredOps" | "factoredAdds", string>;

const folder = mkdtempSync(join(tmpdir(), "kernelsmith-records-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

function matrixOf(name: string): Matrix {
  const { routines } = kernelOf({ kind: "bilinear", shape: [parseInt(name.slice(1))] });
  const { definition, inputs, output } = routines.find((routine) => routine.name === name)!;
  return times(output.length, (k) => times(inputs[0]!.length, (j) => definition.entry!(k, j)));
}

async function cellsOf(figures: Figures): Promise<string[]> {
  const { name } = figures;
  const [size, base] = [parseInt(name.slice(1)), name.replace("t", "")];
  const file = join(folder, `${base}.csv`);
  writeFileSync(file, matrixOf(base).join("\n"));
  const [usual, adds, flat] = await Promise.all([
    measured({ kind: "bilinear", size }, name),
    measured({ kind: "bilinear", size, minimize: "adds" }, name),
    measured({ kind: "matrix", files: [file] }, name),
  ]);
  const isProven = usual.muls === 0 && isMinimal(matrixOf(name), usual.adds);
  const against = (text: string, ours: number, theirs: number): string =>
    ours < theirs ? `**${text}**` : ours > theirs ? `${text} (missed)` : text;
  return [
    name,
    figures.listingAdds ? `${figures.listingAdds}/${figures.listingMuls}` : "–",
    figures.factoredOps,
    against(pair(usual), operations(usual), Number(figures.factoredOps)) + (isProven ? " ∎" : ""),
    figures.factoredAdds,
    against(pair(adds), adds.adds, Number(figures.factoredAdds)),
    `${figures.plinoptAdds}/${figures.plinoptMuls}`,
    against(
      pair(flat),
      operations(flat),
      Number(figures.plinoptAdds) + Number(figures.plinoptMuls),
    ),
  ];
}

/** The D and F kernels: from their factors, and from their bare entries. */
export async function formTable(): Promise<string> {
  const figures = parse<Figures>(readFileSync(pathOf("spec/form-records.csv")), { columns: true });
  const head = ["Kernel", "Printed listing", "Factored: operations", "Ours", "Factored: additions"];
  return table(
    [...head, "Ours, `--minimize adds`", "PLinOpt", "Ours, `gen matrix`"],
    await Promise.all(figures.map(cellsOf)),
  );
}
