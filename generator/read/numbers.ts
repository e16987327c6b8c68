import type { Complex } from "../algebra/complex.ts";
import { LIMITS } from "../limits.ts";
import { counted, listed, quoted, visible, within } from "../messages.ts";
import { sourceCodeOf } from "./code/index.ts";
import { coe } from "./formats/coe.ts";
import { fcf } from "./formats/fcf.ts";
import { refuseForeign } from "./formats/foreign.ts";
import { gnuRadio } from "./formats/gnu-radio.ts";
import { json } from "./formats/json.ts";
import { latex } from "./formats/latex.ts";
import { matlabPrint } from "./formats/matlab-print.ts";
import { matrixMarket } from "./formats/matrix-market.ts";
import { npy } from "./formats/npy.ts";
import { octave } from "./formats/octave.ts";
import { rPrint } from "./formats/r-print.ts";
import { rew } from "./formats/rew.ts";
import { sms } from "./formats/sms.ts";
import { sympyPrint } from "./formats/sympy-print.ts";
import { wav } from "./formats/wav.ts";
import type { Grid, Holds } from "./grid.ts";
import { type Format, NumberFile } from "./number-file.ts";
import { splitReference } from "./reference.ts";
import type { Note } from "./source.ts";
import { table } from "./table/table.ts";
import { decode, latin1, readBytes } from "./text.ts";

const BINARY_FORMATS = [npy, wav];

/** Formats with a signature. Source code and tables, which have none, are told after these. */
const TEXT_FORMATS = [
  ...[matrixMarket, json, octave, coe, fcf, rew, gnuRadio, sms],
  ...[latex, sympyPrint, rPrint, matlabPrint],
];

/** A file whose format is known, and whose entries are not yet read. */
export interface Opened {
  readonly file: NumberFile;
  readonly format: Format;
}

/** Tells the format of FILE or FILE#name. */
export function openNumbers(reference: string, holds: Holds): Opened {
  const [path, part] = splitReference(reference);
  return recognise(path, readBytes(path, LIMITS.numberFileBytes), holds, part);
}

export function recognise(path: string, bytes: Uint8Array, holds: Holds, part?: string): Opened {
  const start = latin1(bytes, 0, 132);
  const binary = BINARY_FORMATS.find(({ signature }) => signature.test(start));
  if (binary) {
    const read = (file: NumberFile): Grid => file.blame(undefined, () => binary.read(file, bytes));
    return { file: new NumberFile(path, "", holds, part), format: { name: binary.name, read } };
  }
  const text = within(visible(path), () => {
    refuseForeign(path, start);
    return plain(decode(bytes));
  });
  const file = new NumberFile(path, text, holds, part);
  const signed = TEXT_FORMATS.find((format) => format.matches!(file));
  return { file, format: signed ?? sourceCodeOf(file) ?? table };
}

/** Reads the entries, and tells the user what they are. */
export function readGrid({ file, format }: Opened, note?: Note): Grid {
  const grid = format.read(file);
  if (file.part !== undefined && file.picked === undefined) {
    file.fail(undefined, `there is no ${quoted(file.part)} to pick: nothing in it has a name`);
  }
  const [rows, columns] = [grid.length, grid[0]!.length];
  const shape =
    file.holds === "taps" ? counted(rows * columns, "entry", "entries") : `${rows} × ${columns}`;
  const ends = `first ${shown(grid[0]![0]!)}, last ${shown(grid.at(-1)!.at(-1)!)}`;
  const labels = file.skipped.length > 0 ? `; ${listed(file.skipped, "and")} read as labels` : "";
  const name = visible(file.path + (file.picked ? `#${file.part ?? file.picked}` : ""));
  note?.(`${name}: read as ${format.name}: ${shape}, ${ends}${labels}`);
  return grid;
}

function shown({ re, im }: Complex): string {
  return im.isZero ? `${re.value}` : `${re.value}${im.isNegative ? "" : "+"}${im.value}i`;
}

/** Word processors and web pages dress up minus signs and spaces, and consoles add colours. */
function plain(text: string): string {
  return text
    .replace(/\p{Cc}(?<!\s)(?:\[[\d;?]*[A-Za-z]|\([A-Z]|\]\d+;.*?\p{Cc}\\?)/gu, "")
    .replace(/[\u2010-\u2013\u2212]/g, "-")
    .replace(/[\u00a0\u2000-\u200a\u202f\u3000]/g, " ")
    .replace(/[\u200b\ufeff]/g, "");
}
