import type { Index } from "../program/affine.ts";
import type { Slot } from "../program/buffers.ts";
import type { Packing } from "../program/packing.ts";
import type { Sweep } from "../program/stages.ts";
import type { Statement } from "./code.ts";
import type { Frame } from "./frame.ts";

/** The steps of a sweep that runs in registers, typed. A slot's offset counts from its `base`. */
export function packedStatements(
  { loads, stores }: Sweep,
  { lanes, steps }: Packing,
  base: (slot: Slot) => Index,
  frame: Frame,
): Statement[] {
  const type = { element: frame.element, lanes };
  const registers = steps.map(() => frame.register());
  return steps.map((step, i): Statement => {
    const [to, args] = [registers[i]!, step.args.map((arg) => registers[arg]!)];
    if (!("slot" in step)) return { ...step, to, args, type };
    const planned = (step.op === "store" ? stores : loads)[step.slot]!;
    const slot = { buffer: planned.buffer, at: base(planned).plus(planned.at.offset) };
    if (step.op === "splat") return { op: "splat", to, args, slot, type };
    const { op, count } = step;
    return op === "load"
      ? { op, to, args, slot, count, type }
      : { op, args, slot, first: 0, count, type };
  });
}
