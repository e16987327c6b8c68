import { lazy } from "../arrays.ts";
import { count } from "../graph/count.ts";
import type { Buffer } from "./buffers.ts";
import type { Machine } from "./machine.ts";
import { ELEMENT_BYTES } from "./ports.ts";
import { errorOf } from "./rounding.ts";
import type { Stage, Sweep } from "./stages.ts";
import { lengthOf, timeOf } from "./time.ts";
import { buffersOf, sweepsOf } from "./walk.ts";

export { fillsLanes, timeOf } from "./time.ts";

/** What one way to compute something costs on a machine. It is all read off the way's stages. */
export interface Price {
  /** In additions. */
  readonly time: number;
  /** The bytes of arrays that are filled once, and only read after that. */
  readonly tables: number;
  /** The bytes of the arrays that a call writes, a filter's state included. */
  readonly scratch: number;
  /** The bytes of arrays that last for one call, and of the values that registers cannot hold. */
  readonly stack: number;
  /** Tables, scratch and stack together. */
  readonly memory: number;
  /** The length of its code, in the units of `Machine.lengths`. */
  readonly code: number;
  /** The relative RMS error that it adds to each of `results` values. */
  error(results: number): number;
}

/** The most that a way may cost. */
export interface Budget extends Partial<Omit<Price, "time" | "error">> {
  readonly error?: { readonly allowed: number; readonly results: number };
}

export function priceOf(stages: readonly Stage[], machine: Machine): Price {
  const bytesPerValue = ELEMENT_BYTES[machine.element] ?? 8;
  const buffers = lazy(() => buffersOf(stages));
  const bytesOf = (counts: (buffer: Buffer) => boolean): number =>
    buffers()
      .filter(counts)
      .reduce((sum, { length, positions }) => sum + length * (positions ? 4 : bytesPerValue), 0);
  const isTable = ({ table, setup }: Buffer): boolean => Boolean(table ?? setup);
  const spilled = ({ stores }: Sweep): number => Math.max(0, stores.length - machine.registers);
  // Most choices ask only for the time, so the rest is worked out when it is read.
  return {
    time: timeOf(stages, machine),
    get tables() {
      return bytesOf(isTable);
    },
    get scratch() {
      return bytesOf((buffer) => !isTable(buffer) && (buffer.role ?? "state") === "state");
    },
    get stack() {
      const frame = Math.max(0, ...sweepsOf(stages).map(spilled)) * machine.lanes * bytesPerValue;
      return frame + bytesOf(({ role }) => role === "local");
    },
    get memory() {
      return this.tables + this.scratch + this.stack;
    },
    get code() {
      return sweepsOf(stages).reduce(
        (sum, { graph, loads, stores }) =>
          sum + lengthOf(count(graph), loads.length + stores.length, machine),
        0,
      );
    },
    error: (results) => errorOf(stages, results, machine),
  };
}

/**
 * The ways from best to worst: those that fit the budget, fastest first, and then the rest, by how
 * far they pass it. Equals keep their order.
 */
export function ranked<T>(ways: readonly T[], price: (way: T) => Price, budget: Budget = {}): T[] {
  if (ways.length <= 1) return [...ways];
  const { error, ...sizes } = budget;
  const excessOf = (cost: Price): number =>
    Math.max(
      1,
      error ? cost.error(error.results) / error.allowed : 0,
      ...Object.entries(sizes).map(
        ([name, most = Infinity]) => (cost[name as keyof typeof sizes] + 1) / (most + 1),
      ),
    );
  return ways
    .map((way) => ({ way, cost: price(way) }))
    .map(({ way, cost }) => ({ way, time: cost.time, excess: excessOf(cost) }))
    .sort((a, b) => (a.excess === b.excess ? Math.sign(a.time - b.time) || 0 : a.excess - b.excess))
    .map(({ way }) => way);
}

/** The fastest of these lists of stages. */
export function fastest(ways: readonly Stage[][], machine: Machine): Stage[] {
  return ranked(ways, (stages) => priceOf(stages, machine))[0]!;
}
