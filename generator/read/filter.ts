import { Complex } from "../algebra/complex.ts";
import { expand } from "../algebra/matrix.ts";
import { host } from "../host/index.ts";
import { listed } from "../messages.ts";
import { inPlace } from "./formats/in-place.ts";
import { isStructured } from "./formats/json.ts";
import { FormReader } from "./forms.ts";
import type { Grid, Holds } from "./grid.ts";
import { NumberFile } from "./number-file.ts";
import { openNumbers, readGrid } from "./numbers.ts";
import { isInPlace } from "./reference.ts";
import type { Note } from "./source.ts";

/** The taps that an option gives: in place, or as a reference to a file, which is at `path`. */
export function readFilter(
  {
    flag,
    value,
    path,
    hasShape,
  }: { flag: string; value: string; path: string; hasShape?: boolean },
  holds: Exclude<Holds, "matrix">,
  note?: Note,
): Grid {
  const opened = isInPlace(value) && !host.exists(path) ? undefined : openNumbers(path, holds);
  const file = opened?.file ?? new NumberFile(flag, value.replaceAll("−", "-"), holds);
  if (opened && holds !== "taps" && isStructured(file)) {
    return expand(new FormReader(note).matrixOf(opened)).map((row) =>
      row.map((tap) => new Complex(tap)),
    );
  }
  const grid = opened ? readGrid(opened, note) : inPlace(file);
  const count = grid.length * grid[0]!.length;
  if (holds === "taps" || hasShape || count === 1 || Math.min(grid.length, grid[0]!.length) > 1)
    return grid;
  // One line of text is a row of the filter, unless it would make a square too.
  const side = Math.sqrt(count);
  const isSquare = Number.isInteger(side);
  if (file.layout === "rows" || (file.layout === "lines" && !(isSquare && side > 2))) return grid;
  const shapes = listed([...(isSquare ? [`${side}x${side}`] : []), `1x${count}`, `${count}x1`]);
  return file.fail(
    undefined,
    `a flat list of ${count} taps has no shape. Give it with --filter-length, such as ${shapes}`,
  );
}
