import { derive, Index, type Variable } from "../program/affine.ts";
import type { Buffer } from "../program/buffers.ts";
import { arraysOf, type Layout } from "../program/layout.ts";
import { partsOf, slots, type Port, type Signature } from "../program/ports.ts";
import { copy, interleaved, type Signal, type Sink, type Source } from "../program/signals.ts";
import type { Stage } from "../program/stages.ts";

/** How a function's work reaches the caller's arrays. */
export interface Passing {
  readonly buffers: readonly Buffer[];
  /** The offset and the stride of each port, if they are passed. */
  readonly integers: readonly Variable[];
  readonly inputs: readonly Source[];
  readonly output: Sink;
  /** Loops work on packed copies of strided arrays, which these make and give back. */
  readonly before: readonly Stage[];
  readonly after: readonly Stage[];
}

export function passingOf(
  { inputs, output }: Signature,
  layout: Layout,
  isStraightLine: boolean,
): Passing {
  const ports = [...inputs, output];
  const passed = ports.map((port) => pass(port, port === output ? "output" : "input", layout));
  const copies = layout.strided && !isStraightLine;
  const signals = ports.map((port, i) =>
    copies
      ? interleaved({ name: `${port.name}Copy${slots(port)}`, length: slots(port) }, partsOf(port))
      : passed[i]!,
  );
  return {
    buffers: passed.flatMap(({ buffers }) => buffers),
    integers: passed.flatMap(({ integers }) => integers),
    inputs: signals.slice(0, -1).map(({ get }) => get),
    output: signals.at(-1)!.set,
    before: copies
      ? inputs.flatMap(({ length }, i) => copy("gather", length, passed[i]!.get, signals[i]!.set))
      : [],
    after: copies ? copy("scatter", output.length, signals.at(-1)!.get, passed.at(-1)!.set) : [],
  };
}

function pass(
  port: Port,
  role: "input" | "output",
  layout: Layout,
): Signal & Pick<Passing, "buffers" | "integers"> {
  const names = arraysOf(port, layout);
  const buffers = names.map((name) => ({
    name,
    length: slots(port) / names.length,
    role,
    element: port.element,
  }));
  const integers = layout.strided
    ? ["Offset", "Stride"].map((suffix) => ({ name: port.name + suffix }))
    : [];
  const [offset = 0, stride = 1] = integers.map(Index.variable);
  const width = partsOf(port) / names.length;
  const slotsAt = (i: Index): [Buffer, Index][] => {
    const start = Index.of(offset).plus(derive("times", i, stride).times(width));
    return buffers.flatMap((buffer): [Buffer, Index][] =>
      width === 1
        ? [[buffer, start]]
        : [
            [buffer, start],
            [buffer, start.plus(1)],
          ],
    );
  };
  return {
    buffers,
    integers,
    get: (g, i) => slotsAt(i).map((slot) => g.load(...slot)),
    set: (g, i, z) => slotsAt(i).forEach((slot, part) => g.store(...slot, z[part] ?? 0)),
  };
}
