import { remember } from "../arrays.ts";
import type { Index, Variable } from "../program/affine.ts";
import { groupSlots, isPort, type Slot } from "../program/buffers.ts";
import type { Sweep } from "../program/stages.ts";
import type { Register, Statement } from "./code.ts";
import type { Frame } from "./frame.ts";
import { blockwise, Lanes, type Memory } from "./lanes.ts";
import type { Operation } from "./operations.ts";

/** Where some trips of a sweep stand in their loops. */
export interface Place {
  /** How many trips run at once, and the counter that tells them apart. */
  readonly active: number;
  readonly across?: Variable;
  /** The position that a slot's offset counts from. */
  base(slot: Slot): Index;
  /** The least and the most that that position can be. */
  reach(slot: Slot): readonly [number, number];
  /** Whether a load belongs before the innermost loop. */
  hoists(slot: Slot): boolean;
}

export interface Body {
  readonly hoisted: Statement[];
  readonly statements: Statement[];
}

/** A sweep's operations as typed instructions, in the narrowest vectors that hold the trips. */
export function vectorise(
  sweep: Sweep,
  operations: readonly Operation[],
  place: Place,
  frame: Frame,
): Body {
  const { machine, element } = frame;
  const { active, across } = place;
  const type = { element, lanes: machine.widths.find((width) => width >= active)! };
  const body: Body = { hoisted: [], statements: [] };
  let out = body.statements;
  const define = (make: (to: Register) => Statement): Register => {
    const to = frame.register();
    out.push(make(to));
    return to;
  };
  const strideOf = (slot: Slot): number => slot.at.stride(across);
  // Where each trip's results are stored apart, trips may take the lanes in the cheapest order.
  const isOrderFree =
    active === type.lanes &&
    active > machine.block &&
    sweep.loads.every((slot) => [0, 2].includes(strideOf(slot))) &&
    sweep.stores.every((slot) => Math.abs(strideOf(slot)) >= active);
  const tripIn = isOrderFree ? blockwise(active, machine.block) : (lane: number): number => lane;
  const lanes = new Lanes(type.lanes, active, machine.block, tripIn, (a, b, picks) =>
    define((to) => ({ op: "shuffle", to, args: [a, b], picks, type })),
  );

  const memories = new Map<Index, Map<string, Register>>();
  const memoryOf = (slot: Slot, label?: string): Memory => {
    const [{ buffer }, base] = [slot, place.base(slot)];
    const loaded = remember(memories, base, () => new Map<string, Register>());
    const at = (offset: number): Slot => ({ buffer, at: base.plus(offset) });
    // Only a caller's array may end where its last value does.
    const isExact = isPort(buffer) && !machine.ownMemory;
    return {
      load(offset, needed) {
        const load = (from: number, count: number): Register =>
          remember(loaded, `${buffer.name} ${from} ${count}`, () =>
            define((to) => ({ op: "load", to, args: [], slot: at(from), count, label, type })),
          );
        if (!isExact || needed === type.lanes) return load(offset, type.lanes);
        // Reading part of a vector is slow, so it reads a whole one, forwards or back, if it can.
        const [least, most] = place.reach(slot);
        const spare = type.lanes - needed;
        if (offset + most + type.lanes <= buffer.length) return load(offset, type.lanes);
        if (offset + least - spare < 0) return load(offset, needed);
        return lanes.rotate(load(offset - spare, type.lanes), spare);
      },
      splat: (offset) => define((to) => ({ op: "splat", to, args: [], slot: at(offset), type })),
      store: (offset, vector, first, count) =>
        void out.push({ op: "store", args: [vector], slot: at(offset), first, count, type }),
    };
  };

  const [loadRuns, storeRuns] = [sweep.loads, sweep.stores].map((slots) =>
    neighboursIn(slots, (slot) => (active === 1 ? 1 : lanes.mostNeighbours(strideOf(slot)))),
  ) as [Map<Slot, Slot[]>, Map<Slot, Slot[]>];
  const shifted = new Map(
    groupSlots(sweep.shifts ? sweep.loads.filter((slot) => strideOf(slot) === 1) : []).flatMap(
      (group) => group.map((slot) => [slot, Math.max(...group.map(({ at }) => at.offset))]),
    ),
  );
  const [registers, waiting] = [new Map<Register, Register>(), new Map<Slot, Register>()];

  for (const operation of operations) {
    const args = operation.args.map((arg) => registers.get(arg)!);
    if (operation.op === "fence") out.push({ op: "fence" });
    else if (operation.op === "load") {
      const slot = sweep.loads[operation.slot]!;
      const run = loadRuns.get(slot)!;
      const label =
        type.lanes > 1 ? undefined : (sweep.labels?.[operation.slot] ?? `x${operation.slot}`);
      const neighbours = { first: run[0]!.at.offset, length: run.length };
      out = place.hoists(slot) ? body.hoisted : body.statements;
      const [memory, highest] = [memoryOf(slot, label), shifted.get(slot)];
      registers.set(
        operation.to,
        highest === undefined
          ? lanes.load(memory, strideOf(slot), neighbours, slot.at.offset)
          : lanes.shifted(memory, highest, slot.at.offset, machine.shufflesFreely),
      );
      out = body.statements;
    } else if (operation.op === "store") {
      const slot = sweep.stores[operation.slot]!;
      const run = storeRuns.get(slot)!;
      waiting.set(slot, args[0]!);
      if (run.every((member) => waiting.has(member)))
        lanes.store(
          memoryOf(slot),
          strideOf(slot),
          run[0]!.at.offset,
          run.map((member) => waiting.get(member)!),
        );
    } else
      registers.set(
        operation.to,
        define((to) => ({ ...operation, to, args, type })),
      );
  }
  return body;
}

/** For each slot, the run of neighbouring slots that it moves with. */
function neighboursIn(slots: readonly Slot[], most: (slot: Slot) => number): Map<Slot, Slot[]> {
  const found = new Map<Slot, Slot[]>();
  for (const group of groupSlots(slots)) {
    let run: Slot[] = [];
    for (const slot of group.toSorted((a, b) => a.at.offset - b.at.offset)) {
      if (run.length < most(slot) && run.at(-1)?.at.offset === slot.at.offset - 1) run.push(slot);
      else run = [slot];
      found.set(slot, run);
    }
  }
  return found;
}
