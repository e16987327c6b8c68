import { Builder, type Operand } from "../../graph/builder.ts";
import { count, type Counts } from "../../graph/count.ts";
import type { Graph, Value } from "../../graph/graph.ts";
import { Index, type Variable } from "./affine.ts";

/** An array. Buffers of one name are one array. */
export interface Buffer {
  readonly name: string;
  readonly length: number;
  /** It is passed in with each call. Other buffers are made once, and start as zeros. */
  readonly argument?: boolean;
  /** Its residues are at most half the modulus in size. */
  readonly balanced?: boolean;
  /** A function in templates/ that fills it, and what that takes after the array. */
  readonly fill?: readonly [template: string, ...args: Literal[]];
  /** Steps that compute it, on first use. */
  readonly setup?: readonly Step[];
}

export type Literal = number | bigint | readonly Literal[];

export interface Slot {
  readonly buffer: Buffer;
  readonly at: Index;
}

/** `counter` runs from 0 to `count` − 1. */
export interface Loop {
  readonly counter: Variable;
  readonly count: Index;
}

/**
 * A codelet in a nest of loops, outermost first. No iteration reads what another writes, so SIMD
 * code may run the innermost loop one iteration per lane.
 */
export interface Sweep {
  readonly name: string;
  readonly loops: readonly Loop[];
  readonly graph: Graph;
  /** Where the graph's inputs come from, and where its outputs go. */
  readonly loads: readonly Slot[];
  readonly stores: readonly Slot[];
  readonly modulus?: bigint;
  /** Its constants are made of sines and cosines of multiples of 2π/period. */
  readonly period?: number;
}

/** Steps that run again for each value of a counter, in order. */
export interface Repeat extends Loop {
  readonly steps: readonly Step[];
}

export type Step = Sweep | Repeat;

/** What an exported function calls. It takes its buffers, then its integers. */
export interface Procedure {
  readonly name: string;
  readonly buffers: readonly Buffer[];
  readonly integers?: readonly Variable[];
  readonly steps: readonly Step[];
}

/** Builds the codelet of a sweep, and notes which slots it reads and writes. */
export class Body extends Builder {
  readonly loads: (Slot & { value: Value })[] = [];
  readonly stores: (Slot & { value: Operand })[] = [];

  load(buffer: Buffer, at: Index): Value {
    const same = (slot: Slot): boolean =>
      slot.at.offset === at.offset && slot.buffer.name === buffer.name && slot.at.movesWith(at);
    const known = this.loads.find(same);
    if (!known) this.loads.push({ buffer, at, value: this.input() });
    return (known ?? this.loads.at(-1)!).value;
  }

  store(buffer: Buffer, at: Index, value: Operand): void {
    this.stores.push({ buffer, at, value });
  }
}

/** The step that runs `body` for every value of its counters, which count up to `counts`. */
export function sweep(
  name: string,
  counts: readonly (Index | number)[],
  body: (g: Body, ...counters: Index[]) => void,
): Step[] {
  if (counts.some((count) => typeof count === "number" && count <= 0)) return [];
  const [g, loops] = [new Body(), [] as Loop[]];
  body(g, ...counts.map((count) => (count === 1 ? Index.of(0) : open(loops, count))));
  if (g.stores.length === 0) return [];
  const graph = g.finish(g.stores.map(({ value }) => value));
  return [{ name, loops, graph, loads: g.loads, stores: g.stores }];
}

export function repeat(count: Index | number, steps: (counter: Index) => Step[]): Step[] {
  if (typeof count === "number" && count <= 1) return count === 1 ? steps(Index.of(0)) : [];
  const loops: Loop[] = [];
  const counter = open(loops, count);
  return [{ ...loops[0]!, steps: steps(counter) }];
}

/** The steps in arithmetic modulo q, except those that have a modulus already. */
export function modulo(q: bigint | undefined, steps: readonly Step[]): Step[] {
  return steps.map((step) =>
    "steps" in step ? { ...step, steps: modulo(q, step.steps) } : { modulus: q, ...step },
  );
}

function open(loops: Loop[], count: Index | number): Index {
  const counter = {};
  loops.push({ counter, count: Index.of(count) });
  return Index.variable(counter);
}

export function sweepsOf(steps: readonly Step[]): Sweep[] {
  return steps.flatMap((step) => ("steps" in step ? sweepsOf(step.steps) : [step]));
}

/** The buffers that the steps touch, each after those that its setup needs. */
export function buffersOf(steps: readonly Step[]): Buffer[] {
  const [started, found] = [new Set<string>(), [] as Buffer[]];
  const visit = (within: readonly Step[]): void => {
    for (const { buffer } of sweepsOf(within).flatMap(slotsOf)) {
      if (started.has(buffer.name)) continue;
      started.add(buffer.name);
      visit(buffer.setup ?? []);
      found.push(buffer);
    }
  };
  visit(steps);
  return found;
}

export function slotsOf({ loads, stores }: Sweep): Slot[] {
  return [...loads, ...stores];
}

/** The variables that a sweep uses but does not count. */
export function parametersOf(step: Sweep): Variable[] {
  const indices = [...slotsOf(step).map(({ at }) => at), ...step.loops.map(({ count }) => count)];
  const used = new Set(indices.flatMap((index) => [...index.strides.keys()]));
  return [...used].filter((variable) => !step.loops.some(({ counter }) => counter === variable));
}

/** The steps as lines of text: how often each codelet runs. */
export function outline(steps: readonly Step[], indent = "  "): string[] {
  return steps.flatMap((step) => {
    if ("steps" in step)
      return [`${indent}${step.count.offset} times:`, ...outline(step.steps, `${indent}  `)];
    return [
      `${indent}${step.loops.reduce((runs, loop) => runs * loop.count.offset, 1)} × ${step.name}`,
    ];
  });
}

/** The operations that the steps execute, given the values of their integers. */
export function executed(steps: readonly Step[], values = new Map<Variable, number>()): Counts {
  const trips = ({ count: { offset, strides } }: Loop): number =>
    [...strides].reduce((sum, [variable, by]) => sum + by * values.get(variable)!, offset);
  const total = { adds: 0, muls: 0 };
  for (const step of steps) {
    const [each, loops] =
      "steps" in step ? [executed(step.steps, values), [step]] : [count(step.graph), step.loops];
    const runs = loops.reduce((product, loop) => product * trips(loop), 1);
    total.adds += runs * each.adds;
    total.muls += runs * each.muls;
  }
  return total;
}
