import { within } from "../../messages.ts";
import { sourceCodeOf } from "../code/index.ts";
import { entryOf } from "../entry.ts";
import type { Grid } from "../grid.ts";
import type { NumberFile } from "../number-file.ts";

/** Taps as an option's value: commas or spaces between entries, and semicolons between rows. */
export function inPlace(value: NumberFile): Grid {
  const bracketed = sourceCodeOf(value);
  if (bracketed) return bracketed.read(value);
  const rows = value.text.replace(/[,;\s]$/, "").split(";");
  const cells = rows.map((row) => row.trim().split(row.includes(",") ? "," : /\s+/));
  const width = cells[0]!.length;
  const ragged = cells.find((row) => row.length !== width);
  if (ragged) {
    value.fail(undefined, `the rows have ${width} and ${ragged.length} entries. Make them agree`);
  }
  value.layout = "lines";
  value.checkSize(cells.length, width);
  return cells.map((row) =>
    row.map((cell, j) => {
      if (cell.trim() === "") value.fail(undefined, `entry ${j + 1} is empty. Write 0 for a zero`);
      if (/[\d)]\s+[-+][\d.]+$/.test(cell)) {
        value.fail(undefined, `entry ${j + 1} may be two entries. Use one separator throughout`);
      }
      return within(value.path, () => entryOf(cell.trim(), value.holds));
    }),
  );
}
