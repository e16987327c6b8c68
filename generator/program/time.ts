import { mod } from "../algebra/integers.ts";
import { remember } from "../arrays.ts";
import { count, type Cost } from "../graph/count.ts";
import { instructionsOf } from "../graph/fusion.ts";
import { constantsOf, operands } from "../graph/graph.ts";
import { builtOrder, runningOrder } from "../graph/order.ts";
import { spillsOf } from "../graph/spills.ts";
import { follows, Index, variablesOf } from "./affine.ts";
import { groupSlots, isInRegisters, type Buffer, type Slot } from "./buffers.ts";
import type { Machine } from "./machine.ts";
import type { Packing } from "./packing.ts";
import { ELEMENT_BYTES } from "./ports.ts";
import { residueTime } from "./residue-time.ts";
import type { Stage, Sweep } from "./stages.ts";
import { slotsOf, usesRegisters } from "./walk.ts";
import { runsOf, type Run } from "./work.ts";

// The one model of time. Its numbers are all in the Machine.

/** Whether the trips of a sweep's innermost loop can run side by side, one to a lane. */
export function fillsLanes(sweep: Sweep): boolean {
  const across = sweep.loops.at(-1)?.counter;
  if (!across || sweep.packing || sweep.stores.some(({ at }) => at.stride(across) === 0))
    return false;
  return slotsOf(sweep).every(({ at }) =>
    [...at.strides.keys()].every((variable) => variable === across || !follows(variable, across)),
  );
}

/** About how long the stages take on a machine, in additions. */
export function timeOf(stages: readonly Stage[], machine: Machine): number {
  // A sweep under a branch or a varying count comes up many times, mostly with the same trips.
  const known = new Map<Sweep, Map<string, number>>();
  return runsOf(stages).reduce((sum, run) => {
    const byTrips = remember(known, run.sweep, () => new Map<string, number>());
    return sum + run.times * remember(byTrips, run.trips.join(), () => runTime(run, machine));
  }, 0);
}

/** Straight-line code with so many operations, inputs and outputs takes at least this long. */
export function leastTime(
  operations: number,
  loads: number,
  stores: number,
  machine: Machine,
): number {
  const { costs, registers, fma } = machine;
  // Long code spills about once for every two operations.
  const long = operations > machine.decodedInstructions ? operations / 2 : 0;
  const spills = Math.max(long, 2 * (Math.min(loads, stores) - registers));
  const instructions = fma ? (operations * 2) / 3 : operations;
  const undecoded = Math.max(0, operations + loads + stores + spills - machine.decodedInstructions);
  return (
    instructions +
    loads * costs.load +
    stores * costs.store +
    spills * costs.spill +
    undecoded * costs.decode
  );
}

/** About how long the code of such a codelet is. */
export function lengthOf(cost: Cost, accesses: number, machine: Machine): number {
  const { lengths } = machine;
  return (
    lengths.operation * cost.adds + lengths.multiplication * cost.muls + lengths.access * accesses
  );
}

function runTime({ sweep, trips }: Run, machine: Machine): number {
  const { costs } = machine;
  // Running sums, and straight-line code for a whole function, stand in that function.
  const call = usesRegisters(sweep) || sweep.labels ? 0 : costs.call;
  const [across = 1] = trips.slice(-1);
  const rows = trips.slice(0, -1).reduce((all, each) => all * each, 1);
  if (sweep.packing) return call + rows * across * packedTime(sweep, sweep.packing, machine);

  const widest = lanesOf(sweep, across, machine);
  const [whole, rest] = [Math.floor(across / widest), across % widest];
  // The last few trips take the narrowest vector that holds them, and move parts of it.
  const narrow = machine.widths.find((lanes) => lanes >= rest) ?? widest;
  const parts = rest > 1 && rest < narrow ? movingSlots(sweep).length * costs.part : 0;
  const row =
    (whole && whole * tripTime(sweep, widest, machine)) +
    (rest && tripTime(sweep, Math.min(narrow, widest), machine) + parts);
  const stalls = Number(widest > 1 && straddlesStores(sweep, Math.min(widest, across)));
  // Running sums are one stretch of code, whose other work goes on while a load waits.
  const busy = usesRegisters(sweep)
    ? Math.max(
        stalls * (costs.stall + slidingShare(sweep, widest) * costs.slidingStall),
        rows * row,
      )
    : stalls * costs.coldStall + rows * row;
  return call + busy + missTime(sweep, trips, machine);
}

/** How many trips run at once: in the machine's vectors, or in those that its compiler finds. */
function lanesOf(sweep: Sweep, trips: number, { lanes, vectorises, element }: Machine): number {
  if (!fillsLanes(sweep)) return 1;
  if (lanes > 1 || !vectorises || sweep.modulus !== undefined) return lanes;
  const found = 16 / ELEMENT_BYTES[element]!;
  const moving = movingSlots(sweep);
  const isDense = moving.every(({ stride }) => Math.abs(stride) <= 2);
  // At -O2 it will not test whether the caller's arrays overlap.
  const mayOverlap = ["input", "output"].every((role) =>
    moving.some(({ buffer }) => buffer.role === role),
  );
  return isDense && !mayOverlap && trips % found === 0 ? found : 1;
}

/** The slots in memory that the innermost loop moves, and by how much. */
function movingSlots(sweep: Sweep): { buffer: Buffer; stride: number }[] {
  const inner = sweep.loops.at(-1)?.counter;
  return slotsOf(sweep)
    .map(({ buffer, at }) => ({ buffer, stride: at.stride(inner) }))
    .filter(({ buffer, stride }) => stride !== 0 && !isInRegisters(buffer));
}

/** The share of the positions within a vector at which a sweep's loads start, beyond the first. */
function slidingShare({ loads, loops }: Sweep, lanes: number): number {
  const moving = loads.filter(
    ({ buffer, at }) => !isInRegisters(buffer) && at.stride(loops.at(-1)?.counter) === 1,
  );
  const starts = groupSlots(moving).map(
    (group) => new Set(group.map(({ at }) => mod(at.offset, lanes))).size,
  );
  return (Math.max(1, ...starts) - 1) / lanes;
}

/** A vector that is loaded across two that were just stored must wait until they reach the cache. */
function straddlesStores({ loads, loops, shifts }: Sweep, lanes: number): boolean {
  if (shifts) return false;
  const inner = loops.at(-1)!.counter;
  return loads.some(
    ({ buffer: { role, table, setup }, at }) =>
      (role ?? "state") === "state" &&
      !table &&
      !setup &&
      at.stride(inner) === 1 &&
      !at.minus(Index.variable(inner)).isMultipleOf(lanes),
  );
}

function packedTime({ loops, loads }: Sweep, { steps }: Packing, machine: Machine): number {
  const { costs, registers, lanes } = machine;
  const all = (...ops: string[]): number => steps.filter(({ op }) => ops.includes(op)).length;
  const stores = all("store");
  // A loop keeps its weights in registers, if there are few.
  const weights = steps.filter(
    (step) => step.op === "load" && loads[step.slot]!.buffer.table,
  ).length;
  const kept = loops.length > 0 && weights < registers / 2 ? weights : 0;
  const spills =
    2 * Math.max(0, stores - registers + machine.spareRegisters) * log2(2 + stores / registers);
  return (
    (all("add", "subtract", "fma", "multiply") + all("shuffle") * costs.shuffle) *
      widthCost(lanes, machine) +
    (all("load", "splat", "constant") - kept) * costs.load +
    stores * costs.store +
    spills * costs.spill
  );
}

/** Rounded, since engines may differ in the last bit, and every engine must make the same choice. */
function log2(value: number): number {
  return Math.round(1024 * Math.log2(value)) / 1024;
}

function widthCost(lanes: number, machine: Machine): number {
  return lanes === machine.widths.at(-1) ? machine.costs.widest : 1;
}

function tripTime(sweep: Sweep, lanes: number, machine: Machine): number {
  const [{ loops }, { costs }] = [sweep, machine];
  const inner = loops.at(-1)?.counter;
  const { arithmetic, constants, spills } = graphCostsOf(sweep, machine);
  const shuffles = movingSlots(sweep)
    .filter(({ stride }) => lanes > 1 && stride !== 1)
    .reduce((sum, { stride }) => sum + Math.max(1, log2(Math.min(Math.abs(stride), lanes))), 0);
  const positions = [...new Set(slotsOf(sweep).flatMap(({ at }) => variablesOf(at)))]
    .filter((variable) => variable.formula && inner && follows(variable, inner))
    .reduce(
      (sum, { formula }) => sum + costs[formula!.op === "remainder" ? "remainder" : "lookup"],
      0,
    );
  const [loads, stores] = [sweep.loads, sweep.stores].map((slots) =>
    slots.filter(({ buffer }) => !isInRegisters(buffer)),
  ) as [Slot[], Slot[]];
  const pixels = [...loads, ...stores].filter(({ buffer }) => buffer.element).length;
  // Stores that leave gaps between their trips go one lane at a time.
  const scattered = groupSlots(stores)
    .filter((group) => lanes > 1 && group.length < Math.abs(group[0]!.at.stride(inner)))
    .flatMap((group) =>
      group.filter(({ at }) => group.every((other) => Math.abs(other.at.offset - at.offset) !== 1)),
    )
    .reduce((sum) => sum + lanes - 1, 0);
  const sliding = usesRegisters(sweep) ? loads.filter(({ at }) => at.stride(inner) === 1) : [];
  const shifts = sweep.shifts ? sliding.length - Math.ceil(sliding.length / lanes) : 0;
  // Where shuffles stay within blocks, a shift across them runs on one port, and needs a second.
  const crossing = lanes > machine.block && !machine.shufflesFreely ? 1.5 : 1;
  const isAligned = ({ at }: Slot): boolean => at.minus(Index.variable(inner!)).isMultipleOf(lanes);
  const unaligned = sweep.shifts ? 0 : sliding.filter((slot) => !isAligned(slot)).length;
  // A narrower vector crosses a line less often, and costs less when it does.
  const splits = unaligned * (lanes / machine.lanes) ** 2;
  // One vector of running sums is no loop.
  const isLoop = loops.length > (usesRegisters(sweep) && lanes > 1 ? 1 : 0);

  const issued =
    (arithmetic + (shuffles + shifts * crossing) * costs.shuffle) * widthCost(lanes, machine) +
    (loads.length - shifts) * costs.load +
    splits * costs.split +
    (stores.length + scattered) * costs.store +
    pixels * costs.pixel +
    constants * costs.constant +
    spills * costs.spill +
    positions +
    (isLoop ? costs.trip : 0);
  const length = sweep.graph.nodes.length + stores.length + spills;
  const undecoded = Math.max(0, length - machine.decodedInstructions) * costs.decode;
  // A running sum cannot start its next addition until the last has finished.
  const chain = stores.length < sweep.stores.length ? chainOf(sweep) * costs.latency : 0;
  const crowding = inner ? costs.crowding * Math.min(1, spills / (2 * machine.registers)) : 0;
  return Math.max(issued * (1 + crowding) + undecoded, chain);
}

/** The most operations that a running sum passes through in one trip. */
function chainOf({ graph: { nodes, outputs }, loads }: Sweep): number {
  const depths: number[] = [];
  for (const [i, node] of nodes.entries()) {
    const start = node.op === "input" && isInRegisters(loads[i]!.buffer) ? 0 : -Infinity;
    depths.push(Math.max(start, ...operands(node).map((a) => depths[a - 1]! + 1)));
  }
  return Math.max(0, ...outputs.map((output) => depths[Math.abs(output) - 1] ?? 0));
}

interface GraphCosts {
  readonly arithmetic: number;
  readonly constants: number;
  readonly spills: number;
}

const codelets = new WeakMap<Machine, WeakMap<Sweep, GraphCosts>>();

/** What a sweep's graph costs, wherever its values lie. */
function graphCostsOf(sweep: Sweep, machine: Machine): GraphCosts {
  const known = codelets.get(machine) ?? new WeakMap<Sweep, GraphCosts>();
  if (known.has(sweep)) return known.get(sweep)!;
  const [{ graph, inOrder }, { costs, fma, registers }] = [sweep, machine];
  const { adds, muls, products } = count(graph);
  const unfused =
    (fma || machine.contracts) && muls > 0 ? (instructionsOf(graph) - adds) / muls : 1;
  // Results that are transposed wait for their neighbours.
  const apart = Math.abs(sweep.stores[0]?.at.stride(sweep.loops.at(-1)?.counter) ?? 0);
  const waiting = Math.min(apart, machine.lanes, sweep.stores.length);
  const free = registers - machine.spareRegisters - (waiting > 2 ? waiting : 0);
  const codelet = {
    arithmetic:
      machine.modulus === undefined
        ? adds + unfused * ((muls - products) * costs.multiply + products * costs.product)
        : residueTime(sweep, machine),
    constants: new Set(constantsOf(graph)).size,
    spills:
      graph.nodes.length <= free
        ? 0
        : spillsOf(graph, inOrder ? builtOrder(graph) : runningOrder(graph), free),
  };
  codelets.set(machine, known.set(sweep, codelet));
  return codelet;
}

/** A sweep that touches more than a cache holds gets all of it from the next level. */
function missTime(sweep: Sweep, trips: readonly number[], { caches, element }: Machine): number {
  const size = ELEMENT_BYTES[element] ?? 0;
  const most = trips.reduce(
    (all, each) => all * each,
    size * (sweep.loads.length + sweep.stores.length),
  );
  if (caches.every(({ bytes }) => most <= bytes)) return 0;
  const touched = new Map<string, number>();
  for (const { buffer, at } of slotsOf(sweep)) {
    const variables = variablesOf(at);
    const moves = sweep.loops.map(({ counter }, i) =>
      variables.includes(counter) ? trips[i]! : 1,
    );
    const values = (touched.get(buffer.name) ?? 0) + moves.reduce((all, each) => all * each, 1);
    touched.set(buffer.name, Math.min(values, buffer.length));
  }
  const bytes = [...touched.values()].reduce((sum, n) => sum + n, 0) * size;
  return caches.reduce((sum, cache) => sum + (bytes > cache.bytes ? bytes * cache.miss : 0), 0);
}
