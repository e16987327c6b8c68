import { Complex } from "../algebra/complex.ts";
import { expand } from "../algebra/matrix.ts";
import { host } from "../host/index.ts";
import { inPlace } from "./formats/in-place.ts";
import { isStructured } from "./formats/json.ts";
import { FormReader } from "./forms.ts";
import type { Grid, Holds } from "./grid.ts";
import { NumberFile } from "./number-file.ts";
import { openNumbers, readGrid } from "./numbers.ts";
import { isInPlace } from "./reference.ts";
import type { Note } from "./source.ts";

/** An option's value, and the path that it names if it is a file. */
interface Option {
  readonly flag: string;
  readonly value: string;
  readonly path: string;
  /** Whether something else says how a flat list is cut into rows. */
  readonly hasShape: boolean;
}

/** The taps that an option gives: in place, or as a reference to a file. */
export function readFilter(option: Option, holds: Exclude<Holds, "matrix">, note?: Note): Grid {
  const { flag, value, path, hasShape } = option;
  const opened = isInPlace(value) && !host.exists(path) ? undefined : openNumbers(path, holds);
  const file = opened?.file ?? new NumberFile(flag, value.replaceAll("−", "-"), holds);
  if (opened && holds !== "taps" && isStructured(file)) {
    const rows = expand(new FormReader(note).matrixOf(opened));
    return rows.map((row) => row.map((tap) => new Complex(tap)));
  }
  const grid = opened ? readGrid(opened, note) : inPlace(file);
  const [count, isList] = [grid.length * grid[0]!.length, grid.length === 1 || !grid[0]![1]];
  if (holds === "taps" || hasShape || count === 1 || !isList || file.layout === "rows") return grid;
  // One line of text is a row of the filter, unless it would make a square too.
  const side = Math.sqrt(count);
  const square = Number.isInteger(side) && side > 2 ? `${side}x${side}, ` : "";
  if (file.layout === "lines" && !square) return grid;
  const remedy = `Give it with --filter-length, such as ${square}1x${count} or ${count}x1`;
  return file.fail(undefined, `a flat list of ${count} taps has no shape. ${remedy}`);
}
