import { KINDS } from "../../generator/kinds/index.ts";
import { PROGRAM } from "../../generator/request/command.ts";
import {
  choicesOf,
  flagOf,
  type Option,
  OPTION_NAMES,
  OPTIONS,
} from "../../generator/request/options.ts";

export interface Field {
  readonly name: string;
  readonly flag: string;
  readonly type: Option["type"];
  readonly help: string;
  readonly choices?: readonly string[];
}

export interface Form {
  readonly kind: string;
  readonly summary: string;
  readonly takes: "size" | "shape" | "files";
  /** Options that make the size needless. */
  readonly sizedBy: readonly string[];
  readonly example: string;
  readonly fields: readonly Field[];
}

export interface Catalogue {
  readonly program: string;
  readonly forms: readonly Form[];
  /** Every option, whichever kinds take it. */
  readonly fields: readonly Field[];
}

/** The kinds and options as plain data, so that the page can show them before the generator loads. */
export function catalogue(): Catalogue {
  const fields = OPTION_NAMES.map((name) => {
    const { type, help } = OPTIONS[name];
    return { name, flag: flagOf(name), type, help };
  });
  const forms = KINDS.map((kind) => ({
    kind: kind.name,
    summary: kind.summary,
    takes: kind.takes,
    sizedBy: kind.sizedBy ?? [],
    example: kind.examples[0]!,
    fields: fields
      .filter(({ name }) => kind.options.includes(name))
      .map((field) => ({ ...field, choices: choicesOf(field.name, kind) })),
  }));
  return { program: PROGRAM, forms, fields };
}
