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

/** The taps that an option gives: in place, or as a reference to a file, which is at `path`. */
export function readFilter(
  option: { flag: string; value: string; path: string },
  holds: Exclude<Holds, "matrix">,
  note?: Note,
): Grid {
  const { flag, value, path } = option;
  if (isInPlace(value) && !host.exists(path)) {
    return inPlace(new NumberFile(flag, value.replaceAll("−", "-"), holds));
  }
  const opened = openNumbers(path, holds);
  if (holds === "taps" || !isStructured(opened.file)) return readGrid(opened, note);
  const rows = expand(new FormReader(note).matrixOf(opened));
  return rows.map((row) => row.map((tap) => new Complex(tap)));
}
