import { sourceCodeOf } from "../code/index.ts";
import type { Grid } from "../grid.ts";
import type { NumberFile } from "../number-file.ts";

/** Taps as an option's value: commas or spaces between entries, and semicolons between rows. */
export function inPlace(value: NumberFile): Grid {
  const bracketed = sourceCodeOf(value);
  if (bracketed) return bracketed.read(value);
  const rows = value.text.replace(/[,;\s]$/, "").split(";");
  const cells = rows.map((row) => row.trim().split(row.includes(",") ? "," : /\s+/));
  value.layout = value.text.includes(";") ? "rows" : "lines";
  for (const row of cells) {
    const [gap, two] = [/^\s*$/, /[\d)]\s+[-+][\d.]+$/].map(
      (fault) => 1 + row.findIndex((cell) => fault.test(cell)),
    );
    if (gap) value.fail(undefined, `entry ${gap} is empty. Write 0 for a zero`);
    if (two) value.fail(undefined, `entry ${two} may be two entries. Use one separator throughout`);
    const widths = `the rows have ${cells[0]!.length} and ${row.length} entries`;
    if (row.length !== cells[0]!.length) value.fail(undefined, `${widths}. Make them agree`);
  }
  value.checkSize(cells.length, cells[0]!.length);
  return cells.map((row) => row.map((cell) => value.entry(cell.trim(), undefined)));
}
