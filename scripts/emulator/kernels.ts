// One kernel as a whole firmware image: what a call costs, and what it gives.
import { writeFileSync } from "node:fs";
import { compile } from "../../generator/compile.ts";
import { slots } from "../../generator/program/ports.ts";
import { parseCommand } from "../../generator/request/command.ts";
import { orderOf } from "../../generator/request/order.ts";
import { buildImage, emulate, type Cpu, type Firmware } from "./cortex.ts";

export const ARRAYS = { f32: Float32Array, q15: Int16Array, q31: Int32Array } as const;
const C_TYPES = { f32: "float", q15: "int16_t", q31: "int32_t" } as const;

export type Sample = keyof typeof ARRAYS;

export interface Trial extends Pick<Firmware, "stem" | "compiler" | "flags"> {
  readonly cpu: Cpu;
  /** The arguments of `gen`, less the type, the language and the target. */
  readonly request: string;
  readonly type: Sample;
  /** The core that it is planned for, if not the one that runs it. */
  readonly target?: Cpu;
  /** Whether to call a transform's inverse. */
  readonly inverse?: boolean;
}

export interface Measured {
  /** The mean of the calls. */
  readonly instructions: number;
  readonly stack: number;
  readonly flash: number;
  /** Beyond the caller's arrays. */
  readonly ram: number;
  readonly outputs: readonly number[][];
}

export interface Built {
  /** The header. */
  readonly source: string;
  /** The slots of x, and of any taps. */
  readonly lengths: readonly number[];
  /** Makes one call on each x, in place. A filter is first given the taps. */
  run(inputs: readonly ArrayLike<number>[], taps?: ArrayLike<number>): Measured;
}

export async function built({
  cpu,
  request,
  type,
  inverse,
  target = cpu,
  ...tools
}: Trial): Promise<Built> {
  const command = `gen ${request} --type ${type} --lang c --target cortex-${target}`;
  const asked = parseCommand(command)[0]!;
  const { job, kernel } = orderOf(asked);
  const { source } = await compile(job);
  const { name, inputs, output, streaming } = kernel.routines[inverse ? 1 : 0]!;
  const frames = asked.block ?? 1;
  const [given, made] = streaming
    ? [frames * streaming.frame, frames * streaming.frame]
    : [slots(inputs[0]!), slots(output)];
  const taps = inputs[1] && slots(inputs[1]);

  const self = streaming ? "state" : source.includes(`${kernel.name}_plan;`) ? "plan" : undefined;
  const args = [self && "&self", "x", !streaming && taps && "h", "x", streaming && "count"];
  writeFileSync(`${tools.stem}.h`, source);
  const program = `#include "${tools.stem}.h"
${C_TYPES[type]} x[${Math.max(given, made)}]${taps ? `, h[${taps}]` : ""};
${self ? `${kernel.name}_${self} self;` : ""}
${streaming ? `volatile const size_t count = ${frames};` : ""}
void setup(void) { ${self ? `${kernel.name}_init(&self${streaming && taps ? ", h" : ""});` : ""} }
void run(void) { ${name}(${args.filter(Boolean).join(", ")}); }
`;
  const image = buildImage({ ...tools, cpu, source: program, entries: ["run", "setup"] });
  const array = (values: ArrayLike<number> = []): ArrayBufferView => new ARRAYS[type](values);
  return {
    source,
    lengths: taps ? [given, taps] : [given],
    run(signals, h) {
      const [, ...outcomes] = emulate(image, [
        { entry: "setup", write: taps ? { h: array(h) } : {} },
        ...signals.map((x) => ({ entry: "run", write: { x: array(x) }, read: ["x"] })),
      ]);
      const callers = ["x", "h", "count"].reduce(
        (sum, each) => sum + (image.symbols.get(each)?.bytes ?? 0),
        0,
      );
      return {
        instructions: Math.round(
          outcomes.reduce((sum, each) => sum + each.instructions, 0) / outcomes.length,
        ),
        stack: Math.max(...outcomes.map(({ stack }) => stack)),
        flash: image.flash,
        ram: image.ram - callers,
        outputs: outcomes.map(({ read }) => Array.from(new ARRAYS[type](read[0]!)).slice(0, made)),
      };
    },
  };
}
