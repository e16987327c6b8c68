import { remember } from "../arrays.ts";
import { Builder, type Operand } from "../graph/builder.ts";
import type { Graph, Value } from "../graph/graph.ts";
import { Index, ORIGIN, type Variable } from "./affine.ts";
import { moveTogether, type Buffer, type Slot } from "./buffers.ts";
import type { Packing } from "./packing.ts";

/** `counter` runs from 0 to `count` − 1. The count must not change meanwhile. */
export interface Loop {
  readonly counter: Variable;
  readonly count: Index;
}

/**
 * A codelet in a nest of loops, outermost first; straight-line code is a sweep with none. No trip of
 * the innermost loop reads what an earlier one wrote, so SIMD code may run them one to a lane.
 */
export interface Sweep {
  readonly op: "sweep";
  readonly name: string;
  readonly loops: readonly Loop[];
  readonly graph: Graph;
  /** Where the graph's inputs come from, and where its outputs go. */
  readonly loads: readonly Slot[];
  readonly stores: readonly Slot[];
  /** What a reader would call the loads, such as x3r. */
  readonly labels?: readonly string[];
  /** Its nodes were built in an order that keeps few values alive, and run in that order. */
  readonly inOrder?: boolean;
  /**
   * It loads only vectors that lie a whole number of vectors below its highest, and shifts the
   * others out of those. So it may read less than a vector below its lowest slot.
   */
  readonly shifts?: boolean;
  readonly modulus?: bigint;
  /** Its constants are made of sines and cosines of multiples of 2π/period. */
  readonly period?: number;
  /** For straight-line code that runs in vectors all the same. */
  readonly packing?: Packing;
}

/** Stages that run again for each value of a counter, in order. */
export interface Repeat extends Loop {
  readonly op: "repeat";
  readonly stages: readonly Stage[];
}

/** `stages` if a ≤ b, and else `otherwise`. */
export interface Branch {
  readonly op: "branch";
  readonly a: Index;
  readonly b: Index;
  /** The test in place of a ≤ b: that the caller passed two different arrays for each of these pairs. */
  readonly apart?: readonly (readonly [Buffer, Buffer])[];
  readonly stages: readonly Stage[];
  readonly otherwise: readonly Stage[];
}

/** Sets a slot of a buffer of positions: how a filter remembers where it is. */
export interface Assignment extends Slot {
  readonly op: "assign";
  readonly value: Index;
}

export interface Call {
  readonly op: "call";
  readonly procedure: Procedure;
  readonly values: readonly Index[];
}

export type Stage = Sweep | Repeat | Branch | Assignment | Call;

/** Stages under a name, which take these integers. */
export interface Procedure {
  readonly name: string;
  readonly integers: readonly Variable[];
  readonly stages: readonly Stage[];
}

/** Builds the graph of a sweep, and notes which slots it reads and writes. */
export class Codelet extends Builder {
  readonly loads: Slot[] = [];
  readonly stores: Slot[] = [];
  readonly results: Operand[] = [];
  private readonly byOffset = new Map<number, { slot: Slot; value: Value }[]>();

  load(buffer: Buffer, at: Index): Value {
    const [slot, candidates] = [{ buffer, at }, remember(this.byOffset, at.offset, () => [])];
    const known = candidates.find((candidate) => moveTogether(candidate.slot, slot));
    if (known) return known.value;
    const value = this.input();
    candidates.push({ slot, value });
    this.loads.push(slot);
    return value;
  }

  store(buffer: Buffer, at: Index, value: Operand): void {
    this.stores.push({ buffer, at });
    this.results.push(value);
  }
}

/** The sweep that runs `body` for every value of its counters, which count up to `counts`. */
export function sweep(
  name: string,
  counts: readonly (Index | number)[],
  body: (g: Codelet, ...counters: Index[]) => void,
): Sweep[] {
  if (counts.some(isNever)) return [];
  const [g, loops] = [new Codelet(), [] as Loop[]];
  body(g, ...counts.map((count) => counterFor(count, loops)));
  const { loads, stores, results } = g;
  return stores.length === 0
    ? []
    : [{ op: "sweep", name, loops, graph: g.finish(results), loads, stores }];
}

export function repeat(count: Index | number, body: (counter: Index) => Stage[]): Stage[] {
  if (isNever(count)) return [];
  const loops: Loop[] = [];
  const stages = body(counterFor(count, loops));
  return loops[0] && stages.length > 0 ? [{ op: "repeat", ...loops[0], stages }] : stages;
}

export function ifAtMost(
  a: Index | number,
  b: Index | number,
  stages: readonly Stage[],
  otherwise: readonly Stage[] = [],
): Stage[] {
  const gap = Index.of(b).minus(a).constant;
  if (gap !== undefined) return [...(gap >= 0 ? stages : otherwise)];
  return [{ op: "branch", a: Index.of(a), b: Index.of(b), stages, otherwise }];
}

/** `stages` if the two buffers of each pair are different arrays, and else `otherwise`. */
export function ifApart(
  apart: readonly (readonly [Buffer, Buffer])[],
  stages: readonly Stage[],
  otherwise: readonly Stage[],
): Stage[] {
  if (apart.some(([a, b]) => a.name === b.name)) return [...otherwise];
  return [{ op: "branch", a: ORIGIN, b: ORIGIN, apart, stages, otherwise }];
}

export function assign(buffer: Buffer, at: Index | number, value: Index | number): Stage {
  return { op: "assign", buffer, at: Index.of(at), value: Index.of(value) };
}

export function procedure(
  name: string,
  parameters: readonly string[],
  body: (...values: Index[]) => Stage[],
): Procedure {
  const integers = parameters.map((parameter) => ({ name: parameter }));
  return { name, integers, stages: body(...integers.map(Index.variable)) };
}

export function call(callee: Procedure, ...values: (Index | number)[]): Stage {
  return { op: "call", procedure: callee, values: values.map(Index.of) };
}

function isNever(count: Index | number): boolean {
  return (Index.of(count).constant ?? 1) <= 0;
}

/** A count of one needs no loop. */
function counterFor(count: Index | number, loops: Loop[]): Index {
  if (Index.of(count).constant === 1) return ORIGIN;
  const counter = { count: Index.of(count).constant };
  loops.push({ counter, count: Index.of(count) });
  return Index.variable(counter);
}
