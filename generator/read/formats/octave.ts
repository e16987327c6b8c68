import { Complex } from "../../algebra/complex.ts";
import { times } from "../../arrays.ts";
import { quoted } from "../../messages.ts";
import type { Grid } from "../grid.ts";
import type { Format, NumberFile, Row } from "../number-file.ts";
import { Entries, numbersOf } from "./sparse.ts";

const NUMERIC =
  /^(?:global )?(?:sparse )?(?:float |u?int\d+ |bool )?(?:complex )?(?:diagonal )?(?:scalar|matrix|bool)$/;

interface Variable {
  readonly name: string;
  readonly line: number;
  readonly keys: Map<string, string>;
  readonly rows: Row[];
}

/** What Octave's save writes by default: "# name:", "# type:" and sizes over each variable. */
export const octave: Format = {
  name: "Octave's text",
  matches: ({ text }) => /^[#%] name: .*\s+[#%] type: /m.test(text),
  read,
};

function read(file: NumberFile): Grid {
  const { name, line, keys, rows } = file.pick(
    variablesOf(file).map((part) => ({
      ...part,
      isArray: /matrix/.test(part.keys.get("type") ?? ""),
    })),
  );
  const type = keys.get("type") ?? "";
  if (!NUMERIC.test(type)) {
    file.fail(
      line,
      `${quoted(name)} is of type ${quoted(type)}, which is not read. Save a plain matrix`,
    );
  }
  const sizes = keys.has("ndims")
    ? (rows.shift()?.cells ?? [])
    : ["rows", "columns"].map((key) => keys.get(key) ?? "1");
  if (sizes.length !== 2 || !sizes.every((size) => /^\d+$/.test(size))) {
    file.fail(line, `${quoted(name)} must have two dimensions`);
  }
  const [height, width] = sizes.map(Number) as [number, number];
  file.checkSize(height, width, line);
  const expect = (found: number, claimed: number): void => {
    if (found === claimed) return;
    file.fail(line, `the header calls for ${claimed} entries, but there are ${found}`);
  };
  // A complex entry is written (re,im).
  const valueOf = (cell: string, at: number): Complex =>
    file.entry(
      cell.replace(/^\((.+),(-?)(.+)\)$/, (_, re, sign, im) => `${re}${sign || "+"}${im}i`),
      at,
    );

  if (type.includes("sparse")) {
    expect(rows.length, Number(keys.get("nnz")));
    const entries = new Entries(file, height, width, line);
    for (const row of rows) {
      const [i, j] = numbersOf(file, row, ["ROW", "COLUMN", "VALUE"], 2);
      entries.set(i!, j!, valueOf(row.cells[2]!, row.line), row.line);
    }
    return entries.grid;
  }
  const values = rows.flatMap((row) => row.cells.map((cell) => valueOf(cell, row.line)));
  const isDiagonal = type.includes("diagonal");
  expect(values.length, isDiagonal ? Math.min(height, width) : height * width);
  const entry = (i: number, j: number): Complex => {
    if (isDiagonal) return i === j ? values[i]! : Complex.ZERO;
    // After "ndims", the entries go down the columns.
    return values[keys.has("ndims") ? j * height + i : i * width + j]!;
  };
  return times(height, (i) => times(width, (j) => entry(i, j)));
}

function variablesOf(file: NumberFile): Variable[] {
  const variables: Variable[] = [];
  for (const { text, line } of file.lines()) {
    const [, key, value] = /^[#%] (\w+): (.*)/.exec(text) ?? [];
    const current = variables.at(-1);
    if (key === "name") variables.push({ name: value!, line, keys: new Map(), rows: [] });
    else if (key) current?.keys.set(key, value!);
    else if (/^[#%]/.test(text)) continue;
    else if (current) current.rows.push({ cells: text.split(/\s+/), line });
    else if (/^[-+.\d]/.test(text)) file.fail(line, `${quoted(text)} stands outside any variable`);
  }
  return variables;
}
