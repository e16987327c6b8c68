import { Scalar } from "../algebra/scalar.ts";
import { groupBy, range, remember } from "../arrays.ts";
import { fusionsOf } from "../graph/fusion.ts";
import { builtOrder } from "../graph/order.ts";
import { isPort, moveTogether } from "../program/buffers.ts";
import type { ElementType } from "../program/ports.ts";
import type { Program } from "../program/program.ts";
import type { Sweep } from "../program/stages.ts";
import type { Computation, Register } from "./code.ts";
import { withFences } from "./fences.ts";
import { fixedTripOf } from "./fixed/index.ts";
import { formatOf } from "./integers/index.ts";
import { modularTrip } from "./integers/trip.ts";
import { schedule, type Scheduled } from "./schedule.ts";

/** One trip of a sweep, for one lane. `slot` counts in the sweep's loads, or in its stores. */
export type Operation =
  | Computation
  | {
      readonly op: "load";
      readonly to: Register;
      readonly args: readonly [];
      readonly slot: number;
    }
  | { readonly op: "store"; readonly args: readonly [Register]; readonly slot: number }
  | { readonly op: "fence"; readonly args: readonly [] };

/** A residue may take several slots, so a trip has its own list of them. */
export interface Trip extends Pick<Sweep, "loads" | "stores"> {
  readonly operations: readonly Operation[];
  /** See Subroutine.bound. */
  readonly bound?: bigint;
}

/** A sweep's graph in running order, in what registers of this element type can do. */
export function tripOf(sweep: Sweep, program: Program): Trip {
  const [{ graph, loads, stores, modulus: q }, { machine }] = [sweep, program];
  if (sweep.packing) return { loads, stores, operations: [] };
  const fixed = fixedTripOf(sweep);
  if (fixed) return fixed;
  const { element } = machine;
  const fusions =
    machine.fma && sweep.modulus === undefined
      ? fusionsOf(graph, machine.mostFusedUses)
      : new Map<Register, Register>();
  // WebAssembly has c − a·b but not a·b − c, which would take a negation too.
  const scheduled = schedule(
    graph,
    overwritten(sweep, program),
    machine.literal ? fusions : undefined,
    sweep.inOrder ? builtOrder(graph) : undefined,
  );
  const trip: Trip =
    q === undefined
      ? { loads, stores, operations: select(scheduled, element, fusions) }
      : modularTrip(sweep, scheduled, program, formatOf);
  const isFenced = machine.hoistsLoads && element === "f64";
  return isFenced ? { ...trip, operations: withFences(trip.operations, machine) } : trip;
}

/** The loads that a store may overwrite: its own slot, or its twin where one array is passed twice. */
function overwritten(
  { loads, stores }: Sweep,
  { layout, machine }: Program,
): (store: number) => number[] {
  const passed = machine.ownMemory
    ? []
    : range(0, loads.length).filter((i) => isPort(loads[i]!.buffer));
  const byOffset = groupBy(loads.keys(), (i) => loads[i]!.at.offset);
  return (index) => {
    const store = stores[index]!;
    const mayAlias = isPort(store.buffer) && !machine.ownMemory;
    // Strided or split arrays can overlap in any order.
    if (mayAlias && (layout.strided || layout.layout === "split")) return passed;
    return (byOffset.get(store.at.offset) ?? []).filter((i) => {
      const { buffer } = loads[i]!;
      return (
        moveTogether(loads[i]!, store) ||
        (mayAlias && isPort(buffer) && (machine.small || buffer.length === store.buffer.length))
      );
    });
  };
}

/** Picks an instruction for each step. `fusions` gives the product that a sum takes in. */
function select(
  steps: readonly Scheduled[],
  element: ElementType,
  fusions: ReadonlyMap<Register, Register>,
): Operation[] {
  const operations: Operation[] = [];
  let last = steps.reduce((most, step) => Math.max(most, "to" in step ? step.to : 0), 0);
  const fresh = (make: (to: Register) => Operation): Register => (
    operations.push(make(++last)),
    last
  );
  const negated = (a: Register): Register => fresh((to) => ({ op: "negate", to, args: [a] }));

  const constants = new Map<Scalar, Register>();
  const constant = (value: Scalar): Register =>
    remember(constants, value, () => {
      if (element !== "ring") return fresh((to) => ({ op: "constant", to, args: [], value }));
      // The only constant that a ring is asked for is zero, which is any element less itself.
      const any = fresh((to) => ({ op: "load", to, args: [], slot: 0 }));
      return fresh((to) => ({ op: "subtract", to, args: [any, any] }));
    });

  const [fused, factors] = [new Set(fusions.values()), new Map<Register, Register[]>()];
  const multiply = (to: Register, args: Register[]): void => {
    if (fused.has(to)) factors.set(to, args);
    else operations.push({ op: "multiply", to, args });
  };

  for (const step of steps) {
    if (step.op === "load") operations.push({ ...step, args: [] });
    else if (step.op === "store") {
      const { from, slot } = step;
      const value = from === 0 ? constant(Scalar.ZERO) : from < 0 ? negated(-from) : from;
      operations.push({ op: "store", slot, args: [value] });
    } else if (step.op === "scale") {
      const { to, a, by } = step;
      if (by.isInteger || (element !== "bigint" && element !== "ring"))
        multiply(to, [constant(by), a]);
      else {
        // The numerator comes first, so that the division stays exact.
        const numerator = Scalar.of(by.num);
        const factor = numerator.isUnit ? undefined : constant(numerator);
        const whole = factor
          ? fresh((to) => ({ op: "multiply", to, args: [factor, a] }))
          : by.isNegative
            ? negated(a)
            : a;
        operations.push({ op: "divide", to, args: [whole], by: by.den });
      }
    } else if (step.op === "multiply") multiply(step.to, [step.a, step.b]);
    else {
      const { op, to, a, b } = step;
      const product = fusions.get(to);
      if (product === undefined) operations.push({ op, to, args: [a, b] });
      else {
        const args = [...factors.get(product)!, product === a ? b : a];
        const negated = op === "add" ? undefined : product === a ? "addend" : "product";
        operations.push({ op: "fma", to, args, negated });
      }
    }
  }
  return operations;
}
