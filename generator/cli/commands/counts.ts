import { RequestError } from "../../errors.ts";
import { printCounts } from "../../project/counts.ts";
import { countFiles } from "../../project/tally.ts";
import { modulesAt } from "../../project/tree.ts";
import type { Action } from "../program.ts";
import { countsTable } from "../table.ts";

export const counts: Action<{ json?: boolean }> = async (paths, { json }, io) => {
  if (paths.length === 0)
    throw new RequestError("name a file or folder, as in: gen counts src/kernels");
  const table = await io.working(async () => countFiles(modulesAt(paths)));
  io.out(json ? printCounts(table) : countsTable(table));
};
