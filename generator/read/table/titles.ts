import { quoted } from "../../messages.ts";
import type { NumberFile, Row } from "../number-file.ts";

/** Words whose number describes a filter, and is no part of it. */
export const SETTING =
  /^(?:n|fs|fc|sr|\w*rate|n_?taps|num_?taps|count|length|size|order|cutoff|freq\w*|bits|width)\W*$/i;
const NUMBERED = /^(?:stage|stufe|filter|table|matrix|version|channel|set|run|of|no\.?)$/i;

const NUMBER = /^[^\p{L}\d]*\d[\d.,]*(?:[ed][-+]?\d+)?[fij]?[^\p{L}\d]*$/iu;
/** A decimal with a slip in it, such as O.25 or 0.25x. A version, such as v1.2, is none. */
const MISTYPED = /^(?!v\d)\S{0,2}\.\d|^[-+]?\d*\.\d/i;
const DATE_OR_TIME = /\d+([-/.])\d+\1\d+|\d+:\d\d(?::\d\d)?/g;
/** An order to change the entries: SExtractor's `CONV NORM`, or a scale with its number. */
const DIRECTIVE =
  /^(?:conv +norm\b|(?:normali[sz]e|transpose)$)|\b(?:scaled?|div\w*|multipl(?:y|ied|ier)|factor|shift|denominator|bias|offset)\b(?: by)?[\s=:]*-?\d/i;

/** Refuses to drop as a title a line that may hold an entry. `top` is the first row of entries. */
export function checkTitles(file: NumberFile, titles: readonly Row[], top: Row): void {
  for (const [i, { cells, line }] of titles.entries()) {
    // The header that pandas writes is all numbers, and has been told by its place.
    if (cells.every((cell) => /^\d*$/.test(cell))) continue;
    const text = cells.join(" ");
    if (DIRECTIVE.test(text)) {
      const remedy = "Apply it to them and delete the line, or start it with # if it is a title";
      file.fail(line, `${quoted(text)} may change the meaning of the numbers. ${remedy}`);
    }
    const words = text
      .replace(DATE_OR_TIME, "date")
      .split(/[\s=:]+/)
      .filter(Boolean);
    const standsApart = (titles[i + 1] ?? top).line > line + 1 && !/[=:]/.test(text);
    const doubtful = words.find((word, k) => {
      if (!NUMBER.test(word) && !MISTYPED.test(word)) return false;
      const [before, after] = [words[k - 1], words[k + 1] ?? ""];
      if (before === undefined)
        return !(/^\d+$/.test(word) && /^(?:taps?|point|x|by)\b/i.test(after));
      if (SETTING.test(before) || NUMBERED.test(before) || /^k?Hz|^dB/.test(after)) return false;
      const isInProse = standsApart || /^\p{L}/u.test(after) || /^\(|\)$/.test(word);
      return !(isInProse && !/[.,]\d/.test(word));
    });
    const first = top.cells[0]!;
    const isHex =
      /^[\da-f]{2,}$/i.test(text) && /^[\da-f]+$/i.test(first) && text.length === first.length;
    if (doubtful === undefined && !isHex) continue;
    const doubt = isHex
      ? "be a hexadecimal entry, which is not read"
      : `hold the entry ${quoted(doubtful!)}`;
    file.fail(
      line,
      `${quoted(text)} may be a title, or ${doubt}. If it is a title, start it with #`,
    );
  }
}
