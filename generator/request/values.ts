import { RequestError } from "../errors.ts";
import { grouped, listed, quoted, within } from "../messages.ts";
import type { OptionName } from "../model/request.ts";
import { choiceMeant } from "./hints.ts";
import { flagOf, OPTIONS } from "./options.ts";
import { shapeOf, wholeNumber } from "./sizes.ts";

/** An option's value in its one spelling. Undefined for a switch that is off. */
export function valueOf(name: OptionName, given: unknown): string | number | true | undefined {
  const option = OPTIONS[name];
  const value =
    (option.type === "numbers" || option.type === "list" ? joined(given) : given) ?? given;
  const text = typeof value === "object" && value !== null ? "a list or object" : String(value);
  const refuse = (expected: string, hint = ""): never => {
    throw new RequestError(`${flagOf(name)} takes ${expected}, not ${quoted(text)}${hint}`);
  };
  switch (option.type) {
    case "switch":
      return typeof value === "boolean" ? value || undefined : refuse("true or false");
    case "choice": {
      if (option.choices.includes(text)) return text;
      const meant = choiceMeant(text, option.choices);
      return refuse(listed(option.choices), meant && `. Did you mean ${meant}?`);
    }
    case "count": {
      const count = wholeNumber(text);
      if (count >= option.least && count <= option.most) return count;
      return refuse(`a whole number from ${option.least} to ${grouped(option.most)}`);
    }
    case "integer":
      if (typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER) {
        return refuse("a string or a bigint beyond 2^53, where numbers lose digits");
      }
      return isScalar(value) ? text : refuse("a whole number");
    case "shape": {
      if (!isScalar(value)) refuse("a length, or a shape such as 5x5");
      const shape = within(flagOf(name), () => shapeOf(text));
      return shape.length === 1 ? shape[0] : shape.join("x");
    }
    case "list":
      return isScalar(value) ? text : refuse("a list with commas");
    case "expression":
      return isScalar(value) ? text : refuse("a number or an expression");
    case "numbers":
      return isScalar(value) && text !== "" ? text : refuse("a file, or a list of numbers");
    default:
      return typeof value === "string" && value !== ""
        ? value
        : refuse(option.type === "file" ? "a file" : "a name");
  }
}

function isScalar(value: unknown): boolean {
  return ["string", "number", "bigint"].includes(typeof value);
}

/** An array as the command line has it: [1, 2] as "1,2", and rows as "1,2;3,4". */
function joined(value: unknown): string | undefined {
  const itemsOf = (list: unknown): unknown[] =>
    Array.isArray(list) || ArrayBuffer.isView(list) ? Array.from(list as unknown[]) : [];
  const isRow = (items: unknown[]): boolean => items.length > 0 && items.every(isScalar);
  const rows = isRow(itemsOf(value)) ? [itemsOf(value)] : itemsOf(value).map(itemsOf);
  if (rows.length === 0 || !rows.every(isRow)) return undefined;
  // A semicolon tells a filter of one row from a flat list, which has no shape.
  const end = rows.length === 1 && !isRow(itemsOf(value)) ? ";" : "";
  return rows.map((row) => row.join()).join(";") + end;
}
