import type { Grid } from "../grid.ts";
import { endsAs, type Format, type NumberFile, pathOf } from "../number-file.ts";
import { Cursor } from "./cursor.ts";
import { declaredGrid } from "./declared.ts";
import { dialectOf, PROMPTS } from "./detect.ts";
import { readValue } from "./expression.ts";
import { blankedOut, type Dialect } from "./language.ts";
import { outlineByLines } from "./statements.ts";
import { outlineBySyntax } from "./syntax.ts";

/** The reader for a file that holds an array literal, or undefined for one that holds none. */
export function sourceCodeOf(file: NumberFile): Format | undefined {
  const language = dialectOf(file);
  return language && { name: language.name, read: () => read(file, language) };
}

function read(file: NumberFile, language: Dialect): Grid {
  const text = file.text.replace(PROMPTS, blankedOut);
  const outline = outlineBySyntax(file, text, language) ?? outlineByLines(file, text, language);
  // `h.2` is row 2 of h, unless something has that very path.
  const path = pathOf(file.part ?? "");
  const isKnown = outline.variables.some(({ name }) => endsAs(name, path));
  const [, part = file.part, indices = ""] = (!isKnown && /^(.+?)((?:\.\d+)+)$/.exec(path)) || [];
  const variable = outline.pick(part);
  const cursor = new Cursor(outline, language, outline.codeOf(variable), variable.from);
  const rows = indices.split(".").slice(1);
  const grid = (): Grid => declaredGrid(cursor, readValue(cursor), variable, rows);
  return file.blame(() => file.lineAt(cursor.at), grid);
}
