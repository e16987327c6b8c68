import type { Grid } from "../grid.ts";
import { type Format, type NumberFile, pathOf } from "../number-file.ts";
import { Cursor } from "./cursor.ts";
import { declaredGrid } from "./declared.ts";
import { dialectOf } from "./detect.ts";
import { readValue } from "./expression.ts";
import type { Dialect } from "./language.ts";
import { blankedOut, PROMPTS } from "./outline.ts";
import { outlineByLines } from "./statements.ts";
import { outlineBySyntax } from "./syntax.ts";

/** The reader for a file that holds an array literal, or undefined for one that holds none. */
export function sourceCodeOf(file: NumberFile): Omit<Format, "matches"> | undefined {
  const language = dialectOf(file);
  return language && { name: language.name, read: () => read(file, language) };
}

function read(file: NumberFile, language: Dialect): Grid {
  const text = file.text.replace(PROMPTS, blankedOut);
  const outline = outlineBySyntax(file, text, language) ?? outlineByLines(file, text, language);
  // `h.2` is row 2 of h, unless something has that very path.
  const path = file.part && pathOf(file.part);
  const isKnown = outline.variables.some(({ name }) => `.${name}`.endsWith(`.${path}`));
  const [, part = file.part, indices = ""] =
    (!isKnown && /^(.+?)((?:\.\d+)+)$/.exec(path ?? "")) || [];
  const variable = outline.pick(part);
  const end = outline.endOf(variable.from, (mark, at) =>
    mark === "\n"
      ? at >= variable.to
      : mark !== "=" &&
        (mark !== "," ||
          (at >= variable.to && (variable.isMember || !language.lists.includes("(")))),
  );
  const cursor = new Cursor(outline, variable.from, end);
  return cursor.blame(() =>
    declaredGrid(cursor, readValue(cursor), variable, indices.match(/\d+/g) ?? []),
  );
}
