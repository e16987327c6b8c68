import { count } from "../graph/count.ts";
import type { Code } from "../lower/code.ts";
import { promisedError } from "../model/kernel.ts";
import type { Layout } from "../program/layout.ts";
import { slots, type Port } from "../program/ports.ts";
import type { Entry, FunctionEntry, Leaks } from "../program/program.ts";
import type { Executed } from "../program/work.ts";
import { fixedNotes } from "./fixed-notes.ts";
import { modularNotes } from "./modular-notes.ts";

const WIDTH = 96;

/** A doc comment of these paragraphs. Whatever they hold stays inside it. */
export function comment(paragraphs: readonly string[]): string {
  const lines = paragraphs.flatMap((paragraph) => {
    const wrapped = [""];
    for (const word of paragraph
      .replaceAll("*/", "* /")
      .replaceAll("@", "(at)")
      .split(/[\s\p{Cc}]+/u)) {
      if (wrapped.at(-1) && wrapped.at(-1)!.length + word.length >= WIDTH) wrapped.push(word);
      else wrapped.push(`${wrapped.pop()} ${word}`.trim());
    }
    return wrapped;
  });
  return ["/**", ...lines.map((line) => ` * ${line}`.trimEnd()), " */"].join("\n");
}

/** The paragraphs of an export's doc comment, in any language. */
export function docOf(entry: Entry, code: Code): string[] {
  const { signature, counts, method, leaks } = entry;
  const about = [
    ...(method ? [`Method: ${method}.`] : []),
    ...errorNotes(entry, code),
    ...fixedNotes(entry, code),
  ];
  if ("stream" in entry) {
    const {
      steady,
      slots: { frame },
      rate,
    } = entry.stream;
    const each = ` for each ${steady.samples} samples${frame > 1 ? " of every channel" : ""}, given in blocks of ${steady.call}`;
    return [
      ...signature.summary,
      countsLine(counts, each),
      ...about,
      ...(leaks
        ? [leaks === "none" ? FILTER_CONFINES : rate ? RESAMPLER_SPREADS : FILTER_SPREADS]
        : []),
    ];
  }
  return [
    ...signature.summary,
    ...scaleNotes(entry),
    layoutLine([...signature.inputs, signature.output], code.program.layout),
    countsLine(counts),
    ...productNotes(entry, code),
    ...about,
    ...nanNotes(leaks),
    ...modularNotes(entry, code),
  ];
}

/** The doc comment of NAMEScales. */
export function scalesDoc({ signature, scales }: FunctionEntry): string[] {
  return [`The factor that each of the ${scales!.of} of ${signature.name} must be multiplied by.`];
}

const FILTER_CONFINES =
  "A NaN or an infinity in x reaches only the outputs whose definition uses it.";
const RESAMPLER_SPREADS =
  "A NaN or an infinity in x can reach a few outputs after the last whose definition uses it.";
const FILTER_SPREADS =
  "A NaN or an infinity in x can reach outputs, even earlier ones, that the definition leaves clean. The filter recovers once it has passed. --method direct confines it.";

function countsLine({ adds, muls, instructions }: Executed, per = ""): string {
  const some = (n: number, noun: string): string => `${n} ${noun}${n === 1 ? "" : "s"}`;
  const fused =
    instructions < adds + muls ? ` Fused, they are ${some(instructions, "instruction")}.` : "";
  return `${some(adds, "addition")}, ${some(muls, "multiplication")}${per}.${fused}`;
}

function scaleNotes({ signature: { name }, scales }: FunctionEntry): string[] {
  if (!scales) return [];
  return scales.of === "outputs"
    ? [`Each output is off by a constant: the true value is ${name}Scales[k] * y[k].`]
    : [`Multiply each input by ${name}Scales[j] before the call.`];
}

function productNotes({ graph }: FunctionEntry, { program }: Code): string[] {
  const products = graph && program.minimizesProducts ? count(graph).products : 0;
  return products > 0 ? [`Products of data with data: ${products}.`] : [];
}

/** Nothing, unless the error may be more than a default kernel's, or is the price of few products. */
function errorNotes({ error }: Entry, { program }: Code): string[] {
  if (!error || (error.size <= promisedError(program.domain) && !program.minimizesProducts))
    return [];
  const size = error.size.toExponential(1);
  return [
    error.measured
      ? `Measured relative RMS error: ${size}, on random input in [-1, 1).`
      : `Relative RMS error: at most ${size}, on random input in [-1, 1).`,
  ];
}

function nanNotes(leaks: Leaks | undefined): string[] {
  if (leaks === undefined) return [];
  return leaks === "none"
    ? ["A NaN or an infinity in the input reaches only the outputs whose definition uses it."]
    : [`A NaN or an infinity in ${leaks} can reach outputs that the definition leaves clean.`];
}

function layoutLine(ports: readonly Port[], { layout, strided }: Layout): string {
  const split = layout === "split";
  const each = ports.map((port) => {
    const values = `${port.name}: ${port.length} ${port.complex ? "complex " : ""}value${port.length === 1 ? "" : "s"}`;
    return port.complex && !split && !strided ? `${values} in ${slots(port)} slots` : values;
  });
  const complex = split
    ? " Real and imaginary parts are separate arrays."
    : " Complex values are interleaved: re, im, re, im.";
  const strides = " Offsets count array slots, and strides count values.";
  return `${each.join("; ")}.${ports.some((port) => port.complex) ? complex : ""}${strided ? strides : ""}`;
}
