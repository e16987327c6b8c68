// A draft as a command, and as a link.
import { quote, wordsOf } from "../../generator/request/shell.ts";
import type { Catalogue, Form } from "../build/catalogue.ts";
import type { Draft } from "../protocol.ts";

/** The build fills it in. */
declare const CATALOGUE: Catalogue;
export const { program: PROGRAM, forms: FORMS, fields: FIELDS } = CATALOGUE;

/** Browsers refuse a URL of twice this length. */
const LONGEST_LINK = 1_000_000;

/** The page writes nothing, so it passes over these in a command that is pasted. */
const FOR_WRITING = ["--out", "-o", "--force", "--no-wat"];

export function formOf(kind: string): Form | undefined {
  return FORMS.find((form) => form.kind === kind);
}

/** A draft keeps an unknown flag as the name of an option. */
export function flagOf(name: string): string {
  return FIELDS.find((field) => field.name === name)?.flag ?? name;
}

/** It takes whatever it is given. The generator says what is wrong with it. */
export function draftOf(command: string, files: Draft["files"] = new Map()): Draft {
  const all = wordsOf(command.replace(/^\s*(?:npx +)?(?:kernelsmith|gen)\s/, ""));
  const [kind = "", ...words] = all;
  const [operands, options] = [[] as string[], new Map<string, string | true>()];
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const [, flag, attached] = /^(--[^=]+)(?:=(.*))?$/s.exec(word) ?? [];
    const field = FIELDS.find((known) => known.flag === flag);
    if (FOR_WRITING.includes(flag ?? word)) {
      if (/^(?:-o|--out)$/.test(word)) words.shift();
    } else if (!flag) operands.push(quote(word));
    else if (field?.type === "switch") options.set(field.name, attached ?? true);
    else options.set(field?.name ?? flag, attached ?? words.shift() ?? "");
  }
  return { kind, operands: operands.join(" "), options: Object.fromEntries(options), files };
}

/** What follows the program's name. */
export function commandOf({ kind, operands, options }: Draft): string {
  const flags = Object.entries(options).flatMap(([name, value]) =>
    value === true ? flagOf(name) : [flagOf(name), value],
  );
  return [kind, ...wordsOf(operands), ...flags].map(quote).join(" ");
}

/** The draft with these options changed. Undefined takes one away. */
export function withOptions(
  draft: Draft,
  changes: Record<string, string | true | undefined>,
): Draft {
  const options = Object.entries({ ...draft.options, ...changes }).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, value] as const],
  );
  return { ...draft, options: Object.fromEntries(options) };
}

/** The files that the draft names, and those that they name in turn. */
export function filesInUse({ operands, options, files }: Draft): Draft["files"] {
  const used = new Map<string, Uint8Array>();
  const texts = [...wordsOf(operands), ...Object.values(options).map(String)];
  for (const text of texts) {
    for (const [name, bytes] of files) {
      if (used.has(name) || !text.includes(name)) continue;
      used.set(name, bytes);
      if (name.endsWith(".json")) texts.push(new TextDecoder().decode(bytes));
    }
  }
  return used;
}

/** "#COMMAND&NAME=BYTES&…", percent-encoded. Files too large for a link are left out. */
export function fragmentOf(draft: Draft): { fragment: string; isWhole: boolean } {
  const encoded = (text: string): string => percentEncoded(new TextEncoder().encode(text));
  const [command, files] = [`#${encoded(commandOf(draft))}`, [...filesInUse(draft)]];
  const fits = files.every(([, bytes]) => bytes.length < LONGEST_LINK);
  const parts = fits
    ? files.map(([name, bytes]) => `&${encoded(name)}=${percentEncoded(bytes)}`)
    : [];
  const fragment = command + parts.join("");
  return fits && fragment.length < LONGEST_LINK
    ? { fragment, isWhole: true }
    : { fragment: command, isWhole: false };
}

export function draftAt(fragment: string): Draft {
  const decoded = (text: string): string => new TextDecoder().decode(percentDecoded(text));
  const [command, ...parts] = fragment.replace(/^#/, "").split("&");
  const files = parts.map((part) => {
    const [name, ...rest] = part.split("=");
    return [decoded(name!), percentDecoded(rest.join("="))] as const;
  });
  return draftOf(decoded(command!), new Map(files));
}

/** Unlike encodeURIComponent, it takes bytes that are no text. */
function percentEncoded(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => {
    const character = String.fromCharCode(byte);
    const hex = byte.toString(16).toUpperCase().padStart(2, "0");
    return /[\w.~-]/.test(character) ? character : `%${hex}`;
  }).join("");
}

/** A URL's fragment is always ASCII. */
function percentDecoded(text: string): Uint8Array {
  return Uint8Array.from(text.match(/%[\da-f]{2}|[^]/gi) ?? [], (unit) =>
    unit.length > 1 ? parseInt(unit.slice(1), 16) : unit.charCodeAt(0),
  );
}
