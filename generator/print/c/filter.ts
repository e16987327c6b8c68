import type { Code, Subroutine } from "../../lower/code.ts";
import type { FilterEntry, Region, Stream } from "../../program/program.ts";
import { docOf } from "../docs.ts";
import { printBody, printCall } from "./body.ts";
import { exported, type Export } from "./exports.ts";
import { memoryNotes } from "./flash.ts";
import type { Struct } from "./struct.ts";
import { braced, wrappedList } from "./text.ts";
import { scalarType, type Unit } from "./unit.ts";
import { usageOf } from "./usage.ts";

/** The private functions that filter one block, and that take up the taps if that is any work. */
export function stepsOf({ prepare, process }: Stream, { bodies }: Code): Subroutine[] {
  const takeTaps = { ...bodies.get(prepare)!, name: "take_taps" };
  return [
    { ...bodies.get(process)!, name: "filter_block" },
    ...(takeTaps.statements.length > 0 ? [takeTaps] : []),
  ];
}

/** The functions of a streaming filter. */
export function printFilter(entry: FilterEntry, struct: Struct, unit: Unit): Export[] {
  const [{ code }, { stream }] = [unit, entry];
  const { summary } = entry.signature;
  const { taps, slots, rate, filled, most } = stream;
  const type = scalarType(code.program.domain.type);
  const [process, prepare] = stepsOf(stream, code) as [Subroutine, Subroutine?];
  const reset = code.bodies.get(stream.reset)!;
  const method = (
    name: string,
    doc: string[],
    parameters: string[],
    body: string[],
    returns?: string,
  ): Export =>
    exported(doc, unit.global(name), [...struct.parameter, ...parameters], body, unit, returns);
  const cell = ({ buffer, start }: Region): string => `(size_t)${unit.array(buffer)}[${start}]`;

  const length = taps && taps.length / slots.tap;
  const forTaps = prepare ? usageOf(prepare).arrays : [];
  const init = method(
    "init",
    [...summary, `Call it once, before ${unit.global("process")}.`],
    taps ? [`const ${type} *h`] : [],
    [
      ...struct.init(forTaps),
      ...(prepare ? [printCall(prepare, taps ? [String(length)] : [], unit)] : []),
    ],
  );

  const [noun, outputs] = [
    slots.frame > 1 ? `frames of ${slots.frame} values` : "samples",
    unit.global("outputs"),
  ];
  const past = (port: Region, frames: string): [string, string] => [
    port.buffer.name,
    `&${unit.array(port.buffer)}[${slots.frame > 1 ? `${slots.frame} * ` : ""}${frames}]`,
  ];
  const ports = new Map([past(stream.input, "at"), past(stream.output, rate ? "written" : "at")]);
  const blockArguments = [
    ...usageOf(process).arrays.map((buffer) => ports.get(buffer.name) ?? unit.array(buffer)),
    ...process.integers.map(() => "(ptrdiff_t)block"),
  ];
  const overlap = rate && rate.up > rate.down ? "y must not overlap x." : "y may be x itself.";
  const run = method(
    "process",
    [
      rate
        ? `Takes the next count ${noun}, however many, and returns how many it writes. ${outputs} says that beforehand. ${overlap}`
        : `Filters the next count ${noun}, however many. ${overlap}`,
      ...docOf(entry, code).slice(summary.length),
      ...memoryNotes(process, true, unit),
    ],
    [`const ${type} *x`, `${type} *y`, "size_t count"],
    [
      ...struct.name([...(filled ? [filled.buffer] : []), ...usageOf(process).arrays]),
      ...(rate ? ["size_t written = 0;"] : []),
      ...braced("for (size_t at = 0; at < count;)", [
        `const size_t room = ${most}${filled ? ` - ${cell(filled)}` : ""};`,
        "const size_t block = count - at < room ? count - at : room;",
        ...(rate ? [`const size_t due = ${outputs}(state, block);`] : []),
        wrappedList(`${unit.global(process.name)}(`, blockArguments, ");"),
        ...(rate ? ["written += due;"] : []),
        "at += block;",
      ]),
      ...(rate ? ["return written;"] : []),
    ],
    rate && "size_t",
  );
  const due =
    rate &&
    exported(
      [
        `How many ${noun} the next call of ${unit.global("process")} will write, if it takes count.`,
      ],
      outputs,
      [`const ${struct.parameter[0]}`, "size_t count"],
      printOutputs(rate, `state->${unit.array(rate.phase.buffer)}[${rate.phase.start}]`),
      unit,
      "size_t",
    );
  const forget = method(
    "reset",
    ["Forgets all earlier samples."],
    [],
    [...struct.open(reset), ...printBody(reset, unit)],
  );
  const setTaps =
    taps &&
    method(
      "set_taps",
      [
        `New taps, from the next sample on. The past input is kept. h has count ${slots.tap > 1 ? "complex " : ""}values, which are padded with zeros, or cut, to ${length}.`,
      ],
      [`const ${type} *h`, "size_t count"],
      [
        ...struct.name(forTaps),
        printCall(prepare!, [`(ptrdiff_t)(count < ${length} ? count : ${length})`], unit),
      ],
    );
  return [init, due, run, forget, setTaps].filter((each) => each !== undefined);
}

/** ⌈(count·up − phase)/down⌉, with whole periods apart so that no product overflows. */
function printOutputs({ up, down }: NonNullable<Stream["rate"]>, phase: string): string[] {
  const raised = (value: string): string => (up === 1 ? value : `${value} * ${up}`);
  if (down === 1) return [`return ${raised("count")};`];
  return [
    `const uint32_t rest = ${raised(`(uint32_t)(count % ${down})`)} + ${down - 1} - (uint32_t)${phase};`,
    `return ${raised(`count / ${down}`)} + (size_t)(rest / ${down});`,
  ];
}
