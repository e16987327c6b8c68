import { extname } from "node:path";
import type { Complex } from "../algebra/complex.ts";
import { Json } from "./json.ts";
import { isLiteral, readLiteral } from "./literal.ts";
import { checkSize, entryOf, type Grid, type Note, Source } from "./source.ts";
import { MATRIX_MARKET, readMatrixMarket, readSms, SMS } from "./sparse.ts";
import { readTable } from "./table.ts";
import { readText } from "./text.ts";

/** A filter: one row or one column, in any of the formats of a matrix. */
export function readTaps(path: string, note?: Note): Complex[] {
  return readGrid(new Source(path, readText(path), "taps", note)).flat();
}

/** By its content, because a file's extension says little about what a program put in it. */
export function isJson({ path, text }: Source): boolean {
  return (
    extname(path).toLowerCase() === ".json" ||
    /^\s*(?:\{\s*"|(?:\[\s*){1,2}[^'\]]{0,200}")/.test(text)
  );
}

/** The entries of a file in any of the flat formats. */
export function readGrid(file: Source): Grid {
  if (isJson(file)) return gridOf(Json.read(file.path, file.text), file.holds);
  // Word processors and web pages dress up minus signs and spaces.
  const text = file.text
    .replace(/[\u2010-\u2013\u2212]/g, "-")
    .replace(/[\u00a0\u2000-\u200a\u202f\u3000]/g, " ")
    .replace(/[\u200b\ufeff]/g, "");
  const source = new Source(file.path, text, file.holds, file.note);
  const extension = extname(file.path).toLowerCase();
  if (MATRIX_MARKET.test(text)) return readMatrixMarket(source);
  if (extension === ".mtx") source.fail(1, "the %%MatrixMarket banner is missing");
  if (extension === ".sms" || SMS.test(text)) return readSms(source);
  return isLiteral(text) ? readLiteral(source) : readTable(source);
}

/** A list of rows, or a flat list, which is one row. */
export function gridOf(json: Json, holds: Source["holds"]): Grid {
  const items = json.items("a list of rows");
  const rows = items[0]?.type === "array" ? items : [json];
  const width = rows[0]!.items("a row").length;
  json.blame(() => checkSize(rows.length, width, holds));
  return rows.map((row) => {
    const entries = row.items("a row");
    if (entries.length !== width) {
      row.fail(`this row's length is ${entries.length}, but the first row's is ${width}`);
    }
    return entries.map((entry) => entry.blame(() => entryOf(entry.text, holds)));
  });
}
