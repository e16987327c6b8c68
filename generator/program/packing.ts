import type { Scalar } from "../algebra/scalar.ts";
import type { Stage } from "./stages.ts";

/**
 * How straight-line code runs in vectors when it has no loop to take its lanes from: each vector
 * holds several values of one transform. The sweep's graph is the same work, lane by lane.
 */
export interface Packing {
  readonly lanes: number;
  readonly steps: readonly VectorStep[];
  /** The stages that it does the work of. */
  readonly stages: readonly Stage[];
}

/** One instruction. `args` are earlier steps, and `slot` counts in the sweep's loads or stores. */
export type VectorStep<Place = number> = { readonly args: readonly number[] } & (
  | { readonly op: "load" | "store"; readonly slot: Place; readonly count: number }
  | { readonly op: "splat"; readonly slot: Place }
  | { readonly op: "constant"; readonly value: Scalar }
  | { readonly op: "add" | "subtract" | "multiply" }
  | { readonly op: "fma"; readonly negated?: "product" }
  /** Lane l is lane picks[l] of the two operands end to end. */
  | { readonly op: "shuffle"; readonly picks: readonly number[] }
);
