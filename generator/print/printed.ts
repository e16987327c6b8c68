import type { Counts } from "../graph/count.ts";
import type { Graph } from "../graph/graph.ts";
import type { Memory } from "./memory.ts";

/** What is known about one exported function. */
export interface Report {
  readonly name: string;
  /** Operations executed by one call. */
  readonly counts: Counts;
  /** For a streaming filter, how many samples those are for. */
  readonly samples?: number;
  /** Fewer than the operations, where some are fused. */
  readonly instructions: number;
  /** The algorithm: one line a step, children indented under their parent. */
  readonly formula: readonly string[];
  /** Measured relative RMS error; absent for exact arithmetic. */
  readonly error?: number;
  /** Of its whole kernel. */
  readonly memory?: Memory;
  /** Present for straight-line code. */
  readonly graph?: Graph;
}

/** A kernel as its language's printer hands it over. */
export interface Printed {
  /** Unformatted, and without the header. */
  readonly source: string;
  readonly reports: readonly Report[];
  /** The readable text of an embedded WebAssembly module. */
  readonly wat?: string;
}
