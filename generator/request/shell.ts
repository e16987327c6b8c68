import { hexOf } from "../bytes.ts";
import { UNPRINTABLE } from "../messages.ts";

/** A word as a shell must be given it. It is safe inside any comment. */
export function quote(word: string): string {
  if (/^[\w.,/+:@%-]+$/.test(word)) return word;
  if (word.search(UNPRINTABLE) < 0 && !/['<>]|\*\//.test(word)) return `'${word}'`;
  const bytes = (text: string): string => hexOf(new TextEncoder().encode(text), "\\x");
  return `$'${word.replace(/['\\<>]|(?<=\*)\//g, bytes).replace(UNPRINTABLE, bytes)}'`;
}

const QUOTED = /\$?'[^']*'|"[^"]*"/g;
const WORD = new RegExp(`(?:${QUOTED.source}|\\S)+`, "g");

/** The words of a command, without their quotes. */
export function wordsOf(command: string): string[] {
  return (command.match(WORD) ?? []).map((word) => word.replace(QUOTED, unquote));
}

function unquote(quoted: string): string {
  if (!quoted.startsWith("$")) return quoted.slice(1, -1);
  const text = (escapes: string): string => {
    const bytes = Uint8Array.from(escapes.split("\\x").slice(1), (hex) => parseInt(hex, 16));
    return new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  };
  return quoted.slice(2, -1).replace(/(?:\\x[\da-f]{2})+/g, text);
}
