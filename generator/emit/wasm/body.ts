import type { Scalar } from "../../algebra/scalar.ts";
import { remember } from "../../arrays.ts";
import type { Value } from "../../graph/graph.ts";
import type { Variable } from "../../plan/loops/affine.ts";
import type { Slot, Sweep } from "../../plan/loops/program.ts";
import { groupSlots } from "../loops/pointers.ts";
import { schedule, type Instruction } from "../schedule.ts";
import { Lanes, type Address, type Shape } from "./lanes.ts";

const OPERATORS = { add: "add", subtract: "sub", multiply: "mul", scale: "mul" } as const;

/** What the body of a sweep needs from the function around it. */
export interface Surroundings {
  readonly shape: Shape;
  /** The counter that runs across the lanes. */
  readonly across: Variable | undefined;
  address(slot: Slot): Address;
  constant(value: Scalar): string;
  /** A new vector local. */
  local(): string;
  /** Whether this load belongs before the innermost loop. */
  hoists(slot: Slot): boolean;
}

/** One trip through a sweep's codelet, for `active` iterations at once. */
export function vectorBody(
  step: Sweep,
  active: number,
  around: Surroundings,
): { before: string[]; body: string[] } {
  const { graph, loads, stores } = step;
  const { shape, across, address } = around;
  const [before, body] = [[] as string[], [] as string[]];
  let lines = body;
  const bind = (expression: string): string => {
    const local = around.local();
    lines.push(`(local.set ${local} ${expression})`);
    return `(local.get ${local})`;
  };
  const lanes = new Lanes(shape, active, bind);
  const runsOf = (slots: readonly Slot[]): Map<Slot, Slot[]> =>
    runs(slots, (slot) => lanes.runLength(slot.at.stride(across)));
  const [loadRuns, storeRuns] = [runsOf(loads), runsOf(stores)];
  const [values, constants, ready] = [
    new Map<Value, string>(),
    new Map<Scalar, string>(),
    new Map<Slot, string>(),
  ];

  const load = (slot: Slot): string => {
    lines = around.hoists(slot) ? before : body;
    const first = loadRuns.get(slot)![0]!.at.offset;
    const vector = lanes.load(address(slot), slot.at.stride(across), first, slot.at.offset);
    lines = body;
    return vector;
  };
  const compute = (instruction: Exclude<Instruction, { op: "store" }>): string => {
    if (instruction.op === "load") return load(loads[instruction.slot]!);
    const b =
      instruction.op === "scale"
        ? remember(constants, instruction.by, () => bind(around.constant(instruction.by)))
        : values.get(instruction.b);
    return bind(`(${shape.name}.${OPERATORS[instruction.op]} ${values.get(instruction.a)} ${b})`);
  };
  const store = (slot: Slot, value: Value): void => {
    const size = values.get(Math.abs(value)) ?? "(v128.const i64x2 0 0)";
    ready.set(slot, value < 0 ? bind(`(${shape.name}.neg ${size})`) : size);
    const run = storeRuns.get(slot)!;
    if (!run.every((member) => ready.has(member))) return;
    const vectors = run.map((member) => ready.get(member)!);
    body.push(...lanes.store(address(slot), slot.at.stride(across), run[0]!.at.offset, vectors));
  };

  for (const instruction of schedule(graph)) {
    if (instruction.op === "store") store(stores[instruction.slot]!, instruction.from);
    else values.set(instruction.to, compute(instruction));
  }
  return { before, body };
}

/** For each slot, the run of neighbouring slots that it moves with. */
function runs(slots: readonly Slot[], longest: (slot: Slot) => number): Map<Slot, Slot[]> {
  const found = new Map<Slot, Slot[]>();
  for (const group of groupSlots(slots)) {
    let run: Slot[] = [];
    for (const slot of group.toSorted((a, b) => a.at.offset - b.at.offset)) {
      const continues = run.length < longest(slot) && run.at(-1)?.at.offset === slot.at.offset - 1;
      if (continues) run.push(slot);
      else run = [slot];
      found.set(slot, run);
    }
  }
  return found;
}
