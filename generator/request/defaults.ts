import type { Kind } from "../kinds/kind.ts";
import type { OptionName } from "../model/request.ts";
import { isFixed } from "../program/ports.ts";
import { choicesOf, OPTION_NAMES } from "./options.ts";
import type { Unchecked } from "./validate.ts";

/** No two kernels can share a name. */
export const DEFAULT_NAMES = OPTION_NAMES.filter((name) => name !== "name");

/** An entry's own options, over the defaults that it takes. Its null turns a default off. */
export function withDefaults(kind: Kind, own: Unchecked, defaults: Unchecked): Unchecked {
  const all = { ...defaults, ...own };
  const isModular = kind.options.includes("modulus") && Boolean(all["modulus"] ?? all["preset"]);
  const takes = (name: OptionName, value: unknown): boolean => {
    // Residues are never single floats, and machine integers are nothing but residues.
    if (name === "type" && (isModular ? value === "f32" : /^u\d/.test(String(value)))) return false;
    if (name === "type" && isModular && isFixed(String(value))) return false;
    if (name === "tables" && all["lang"] !== "c") return false;
    return kind.options.includes(name) && (choicesOf(name, kind)?.includes(String(value)) ?? true);
  };
  const taken = Object.entries(all).filter(([name, value]) =>
    name in own ? value !== null || !(name in defaults) : takes(name as OptionName, value),
  );
  return Object.fromEntries(taken);
}
