import { entryOf } from "../entry.ts";
import { checkSize, type Grid, type Holds } from "../grid.ts";
import { Json } from "../json.ts";
import type { Format, NumberFile } from "../number-file.ts";

const STRUCTURE = ["rows", "kronecker", "product", "transpose", "of", "nest", ..."DFLRP"];

/** A list, a list of rows, or an object whose members are variables. */
export const json: Format = {
  name: "JSON",
  matches: ({ extension, text }) =>
    extension === ".json" || /^\s*(?:\{\s*"|(?:\[\s*){1,2}[-+\d.eE,\s]{0,200}")/.test(text),
  read(file) {
    const root = Json.read(file.path, file.text);
    const { value } = root.type === "object" ? file.pick(partsOf(root)) : { value: root };
    if (!/^\[\s*\[/.test(value.text)) file.layout = "list";
    return gridOf(value, file.holds);
  },
};

/** The values in objects, and in lists of objects, by their paths. */
function partsOf(value: Json, name = ""): { name: string; value: Json; isArray: boolean }[] {
  const isRecord = value.type === "object" || /^\[\s*\{/.test(value.text);
  if (!isRecord || name.length > 200) return [{ name, value, isArray: value.type === "array" }];
  const members =
    value.type === "object" ? value.members("an object") : value.items("a list").entries();
  return [...members].flatMap(([key, member]) =>
    partsOf(member, name ? `${name}.${key}` : `${key}`),
  );
}

/** Whether the file is JSON that builds a matrix from others, or is a form. */
export function isStructured(file: NumberFile): boolean {
  if (!json.matches!(file) || /^\s*\[/.test(file.text)) return false;
  const root = Json.read(file.path, file.text);
  if (root.type !== "object") return root.type === "string";
  if (STRUCTURE.some((key) => root.has(key))) return true;
  // With no variable picked, an unknown key is more likely a misspelt one.
  return (
    file.holds === "matrix" &&
    (file.part === undefined || (root.has(file.part) && root.member(file.part).type !== "array"))
  );
}

/** A list of rows, or a flat list, which is one row. */
export function gridOf(list: Json, holds: Holds): Grid {
  const items = list.items("a list of rows");
  const rows = items[0]?.type === "array" ? items : [list];
  const width = rows[0]!.items("a row").length;
  list.blame(() => checkSize(rows.length, width, holds));
  return rows.map((row) => {
    const entries = row.items("a row");
    if (entries.length !== width) {
      row.fail(`this row's length is ${entries.length}, but the first row's is ${width}`);
    }
    return entries.map((entry) => entry.blame(() => entryOf(entry.text, holds)));
  });
}
