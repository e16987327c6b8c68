import { count, type Cost } from "../graph/count.ts";
import { follows, variablesOf } from "./affine.ts";
import { isInRegisters, type Slot } from "./buffers.ts";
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
  if (!across || sweep.stores.some(({ at }) => at.stride(across) === 0)) return false;
  return slotsOf(sweep).every(({ at }) =>
    [...at.strides.keys()].every((variable) => variable === across || !follows(variable, across)),
  );
}

/** About how long the stages take on a machine, in additions. */
export function timeOf(stages: readonly Stage[], machine: Machine): number {
  return runsOf(stages).reduce((sum, run) => sum + run.times * runTime(run, machine), 0);
}

/** The time of straight-line code with these operations, between so many inputs and outputs. */
export function codeletTime(cost: Cost, loads: number, stores: number, machine: Machine): number {
  const { costs, registers } = machine;
  // Values that outnumber the registers go to memory and back, once for each doubling.
  const spills = Math.max(0, stores - registers) * Math.log2(Math.max(2, stores / registers));
  return (
    arithmeticTime(cost, machine) + (loads + spills) * costs.load + (stores + spills) * costs.store
  );
}

/** About how long the code of such a codelet is. */
export function lengthOf(cost: Cost, accesses: number, machine: Machine): number {
  const { lengths } = machine;
  return (
    lengths.operation * cost.adds + lengths.multiplication * cost.muls + lengths.access * accesses
  );
}

function arithmeticTime({ adds, muls, products }: Cost, { costs }: Machine): number {
  return adds + (muls - products) * costs.multiply + products * costs.product;
}

function runTime({ sweep, trips }: Run, machine: Machine): number {
  const lanes = fillsLanes(sweep) ? machine.lanes : 1;
  const vectors = trips.map((n, i) => (i === trips.length - 1 ? Math.ceil(n / lanes) : n));
  const all = vectors.reduce((product, each) => product * each, 1);
  return (
    (usesRegisters(sweep) ? 0 : machine.costs.call) +
    all * tripTime(sweep, lanes, machine) +
    missTime(sweep, trips, machine)
  );
}

function inMemory(slots: readonly Slot[]): number {
  return slots.filter(({ buffer }) => !isInRegisters(buffer)).length;
}

function packedTime({ steps }: Packing, machine: Machine): number {
  const all = (...ops: string[]): number => steps.filter(({ op }) => ops.includes(op)).length;
  const cost = { adds: all("add", "subtract", "fma"), muls: all("multiply"), products: 0 };
  return (
    codeletTime(cost, all("load", "splat", "constant"), all("store"), machine) +
    all("shuffle") * machine.costs.shuffle
  );
}

function tripTime(sweep: Sweep, lanes: number, machine: Machine): number {
  const [{ graph, loads, stores, loops }, { costs }] = [sweep, machine];
  if (sweep.packing) return packedTime(sweep.packing, machine);
  const inner = loops.at(-1)?.counter;
  const shuffles = slotsOf(sweep).reduce((sum, { at }) => {
    const stride = at.stride(inner);
    if (lanes === 1 || stride === 0 || stride === 1) return sum;
    return sum + Math.max(1, Math.log2(Math.min(Math.abs(stride), lanes)));
  }, 0);
  const formulas = new Set(slotsOf(sweep).flatMap(({ at }) => variablesOf(at)));
  const positions = [...formulas]
    .filter((variable) => variable.formula && inner && follows(variable, inner))
    .reduce(
      (sum, { formula }) => sum + (formula!.op === "remainder" ? costs.remainder : costs.load),
      0,
    );
  const cost =
    machine.modulus === undefined
      ? count(graph)
      : { adds: residueTime(sweep, machine), muls: 0, products: 0 };
  return (
    codeletTime(cost, inMemory(loads), inMemory(stores), machine) +
    positions +
    shuffles * costs.shuffle +
    costs.trip
  );
}

/** A sweep that touches more than a cache holds gets all of it from the next level. */
function missTime(sweep: Sweep, trips: readonly number[], { caches, element }: Machine): number {
  const touched = new Map<string, number>();
  for (const { buffer, at } of slotsOf(sweep)) {
    const moves = sweep.loops.map(({ counter }, i) =>
      variablesOf(at).includes(counter) ? trips[i]! : 1,
    );
    const values = (touched.get(buffer.name) ?? 0) + moves.reduce((all, each) => all * each, 1);
    touched.set(buffer.name, Math.min(values, buffer.length));
  }
  const bytes =
    [...touched.values()].reduce((sum, n) => sum + n, 0) * (ELEMENT_BYTES[element] ?? 0);
  return caches.reduce((sum, cache) => sum + (bytes > cache.bytes ? bytes * cache.miss : 0), 0);
}
