import { Complex } from "../../algebra/complex.ts";
import { Scalar } from "../../algebra/scalar.ts";
import { quoted } from "../../messages.ts";
import type { Grid } from "../grid.ts";
import type { Format, Line, NumberFile } from "../number-file.ts";
import { wordOf } from "./words.ts";

const RADIX = /^(?:memory_initialization_)?radix$/;
const DATA = /^(?:coefdata|memory_initialization_vector)$/;

type Words = Line[];

/** Xilinx's "keyword = value;" file. A semicolon ends a value, and the rest of its line is a comment. */
export const coe: Format = {
  name: "Xilinx .coe",
  matches: ({ text }) =>
    /^[ \t]*(?:memory_initialization_)?radix\s*=/im.test(text) &&
    /\b(?:coefdata|memory_initialization_vector)\s*=/i.test(text),
  read,
};

function read(file: NumberFile): Grid {
  const settings = [...settingsOf(file)];
  const find = (keyword: RegExp): Words | undefined =>
    settings.find(([key]) => keyword.test(key))?.[1];
  const whole = (words?: Words): number | undefined => {
    const text = words?.map((word) => word.text).join(" ");
    if (text === undefined) return undefined;
    if (/^[1-9]\d{0,2}$/.test(text)) return Number(text);
    return file.fail(words![0]?.line ?? 1, `${quoted(text)} is no radix or width`);
  };
  const [radix, width] = [whole(find(RADIX)), whole(find(/^coefficient_width$/))];
  const words = find(DATA) ?? file.fail(1, "coefdata is missing");
  file.layout = "list";
  file.checkSize(1, words.length, words[0]?.line ?? 1);
  if (radix === 10) return [words.map(({ text, line }) => file.entry(text, line))];
  if (radix !== 2 && radix !== 16) return file.fail(1, "the radix must be 2, 10 or 16");
  const digits = words.reduce((most, { text }) => Math.max(most, text.length), 0);
  // Any bit of the leading digit could be the sign.
  const doubtful = !width && words.find(({ text }) => text.length === digits && text[0] !== "0");
  const values = words.map((word) => new Complex(Scalar.of(wordOf(file, word, radix, width))));
  if (!doubtful) return [values];
  const remedy = 'Add a line such as "coefficient_width = 16;"';
  return file.fail(
    doubtful.line,
    `the sign of ${quoted(doubtful.text)} depends on its width. ${remedy}`,
  );
}

function settingsOf(file: NumberFile): Map<string, Words> {
  const settings = new Map<string, Words>();
  let [open, last]: [Words | undefined, number] = [undefined, 1];
  for (const { text, line } of file.lines()) {
    if (text.startsWith(";") && text !== ";" && open?.length === 0) continue;
    for (const [k, piece] of text.split(";").entries()) {
      if (k > 0) open = undefined;
      const [, key, rest = piece] = /^\s*(\w+)\s*=(.*)/.exec(piece) ?? [];
      // A keyword straight after a value is the next setting, and anything else there a comment.
      if (k > 0 && (text.startsWith(";") || !key || !DATA.test(key.toLowerCase()))) break;
      if (key && (open || settings.has(key.toLowerCase()))) {
        file.fail(
          line,
          open ? `a ";" is missing before ${quoted(key)}` : `${quoted(key)} is set twice`,
        );
      }
      if (key) settings.set(key.toLowerCase(), (open = []));
      if (/,\s*,/.test(rest)) file.fail(line, "an entry is missing between two commas");
      for (const [word] of rest.matchAll(/[^\s,]+/g)) {
        if (!open) file.fail(line, `${quoted(word)} follows the ";" that ends the value above`);
        file.checkCount(open.push({ text: word, line }), line);
      }
    }
    last = line;
  }
  if (open) file.fail(last, 'the file ends without ";", so it may be cut short');
  return settings;
}
