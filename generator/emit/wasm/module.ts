import type { Scalar } from "../../algebra/scalar.ts";
import { remember, times } from "../../arrays.ts";
import { Index, type Variable } from "../../plan/loops/affine.ts";
import {
  buffersOf,
  parametersOf,
  sweepsOf,
  type Buffer,
  type Procedure,
  type Step,
  type Sweep,
} from "../../plan/loops/program.ts";
import type { Shape } from "./lanes.ts";
import { increase, indent, integer, nest, type Frame } from "./nest.ts";

/** Constants live below this address, and arrays above it. */
const CONSTANTS_END = 1 << 14;
const CACHE_LINE = 64;

export interface Module {
  readonly wat: string;
  /** The module's own arrays, in the order in which to set them up. */
  readonly buffers: readonly { readonly buffer: Buffer; readonly address: number }[];
  /** The first address that is free for arguments. */
  readonly end: number;
}

/** The name of the export that computes a buffer. */
export function setupName({ name }: Buffer): string {
  return `${name}Setup`;
}

/** A module that exports each procedure. Its buffers are addresses in an imported memory. */
export function printWat(procedures: readonly Procedure[], shape: Shape): Module {
  let end = CONSTANTS_END;
  const buffers = buffersOf(procedures.flatMap(({ steps }) => steps))
    .filter(({ argument }) => !argument)
    .map((buffer) => {
      const address = end;
      end += (Math.ceil((buffer.length * shape.bytes) / CACHE_LINE) + 1) * CACHE_LINE;
      return { buffer, address };
    });
  const [constants, functions] = [new Map<Scalar, number>(), new Map<string, string>()];

  /** The text of a function after its name. */
  const define = (
    pointers: readonly Buffer[],
    integers: readonly Variable[],
    body: (frame: Frame) => string[],
  ): string => {
    const names = new Map(
      integers.map((variable, i) => [variable, `$${variable.name ?? `i${i}`}`]),
    );
    const parameters = [...pointers.map(({ name }) => `$${name}`), ...names.values()];
    const locals: string[] = [];
    const local: Frame["local"] = (type, letter) => {
      const name = `$${letter}${parameters.length + locals.length}`;
      locals.push(`(local ${name} ${type})`);
      return name;
    };
    const lines = body({
      shape,
      local,
      variable: (variable) => remember(names, variable, () => local("i32", "i")),
      start: ({ name }) =>
        buffers.find(({ buffer }) => buffer.name === name)?.address ?? `$${name}`,
      constant: (value) =>
        `(v128.load offset=${remember(constants, value, () => 16 * constants.size)} (i32.const 0))`,
    });
    const declarations = times(Math.ceil(locals.length / 6), (i) =>
      locals.slice(6 * i, 6 * i + 6).join(" "),
    );
    const head = parameters.map((name) => ` (param ${name} i32)`).join("");
    return [head, ...indent(indent([...declarations, ...lines]))].join("\n");
  };

  /** Sweeps that print alike are one function. */
  const call = (step: Sweep, frame: Frame): string => {
    const [pointers, integers] = [argumentsOf(step), parametersOf(step)];
    const text = define(pointers, integers, (inner) => nest(step, inner));
    const name = remember(functions, text, () => `$${step.name}_${functions.size}`);
    const values = [...pointers.map(frame.start), ...integers.map(frame.variable)];
    return `(call ${[name, ...values.map((value) => `(local.get ${value})`)].join(" ")})`;
  };

  const run = (steps: readonly Step[], frame: Frame): string[] =>
    steps.flatMap((step) => {
      if (!("steps" in step)) return [call(step, frame)];
      const counter = frame.variable(step.counter);
      const done = `(i32.ge_s ${integer(frame, Index.variable(step.counter))} ${integer(frame, step.count)})`;
      return [
        `(local.set ${counter} (i32.const 0))`,
        "(block (loop",
        ...indent([
          `(br_if 1 ${done})`,
          ...run(step.steps, frame),
          increase(counter, 1),
          "(br 0)))",
        ]),
      ];
    });

  const setups = buffers.flatMap(({ buffer }): Procedure[] =>
    buffer.setup ? [{ name: setupName(buffer), buffers: [], steps: buffer.setup }] : [],
  );
  const exported = [...procedures, ...setups].map(({ name, buffers, integers = [], steps }) => {
    const body = (frame: Frame): string[] =>
      isBrief(steps)
        ? sweepsOf(steps).flatMap((step) => [`;; ${step.name}`, ...nest(step, frame)])
        : run(steps, frame);
    return `(func (export "${name}")${define(buffers, integers, body)})`;
  });
  if (16 * constants.size > CONSTANTS_END) throw new Error("too many constants for one module");
  const parts = [
    '(import "kernel" "memory" (memory 1))',
    ...[...constants].map(
      ([value, at]) => `(data (i32.const ${at}) "${splat(value, shape)}") ;; ${value.value}`,
    ),
    ...[...functions].map(([text, name]) => `(func ${name}${text})`),
    ...exported,
  ];
  return { wat: `(module\n${indent(parts).join("\n")}\n)\n`, buffers, end };
}

function argumentsOf({ loads, stores }: Sweep): Buffer[] {
  const passed = [...loads, ...stores]
    .map(({ buffer }) => buffer)
    .filter(({ argument }) => argument);
  return [...new Map(passed.map((buffer) => [buffer.name, buffer])).values()];
}

/** Whether a procedure is over so soon that calls to its sweeps would show. */
function isBrief(steps: readonly Step[]): boolean {
  const trips = ({ loops }: Sweep): number =>
    loops.reduce((all, { count }) => all * (count.constant ?? Infinity), 1);
  return (
    steps.length <= 4 &&
    steps.every((step) => !("steps" in step) && trips(step) <= 64 && step.graph.nodes.length <= 100)
  );
}

function splat(value: Scalar, { lanes, bytes }: Shape): string {
  const lane = new DataView(new ArrayBuffer(bytes));
  if (bytes === 4) lane.setFloat32(0, value.toFloat32(), true);
  else lane.setFloat64(0, value.value, true);
  return times(bytes, (i) => `\\${lane.getUint8(i).toString(16).padStart(2, "0")}`)
    .join("")
    .repeat(lanes);
}
