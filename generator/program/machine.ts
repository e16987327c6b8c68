import type { ElementType } from "./ports.ts";
import type { ResidueTraits } from "./residue-traits.ts";

/** What the planner and the lowering know of where a kernel will run. */
export interface Machine {
  /** What its registers hold. JavaScript computes in doubles even for f32. */
  readonly element: ElementType;
  /** The values in its widest vector: 1 for scalar code. */
  readonly lanes: number;
  /** The lane counts that its instructions come in, narrowest first. */
  readonly widths: readonly number[];
  /** Shuffles are cheapest within blocks of this many lanes. */
  readonly block: number;
  /** Any shuffle of two vectors is one instruction, however it crosses blocks. */
  readonly shufflesFreely: boolean;
  readonly registers: number;
  readonly fma: boolean;
  /** The most sums that one product may be fused into. Each multiplies again. */
  readonly mostFusedUses: number;
  /**
   * The time of each instruction, in additions. `multiply` is by a constant, and `product` of two
   * variables. `remainder` is of a position, `trip` is a loop's own work, and `call` a sweep's.
   */
  readonly costs: Readonly<
    Record<
      "multiply" | "product" | "remainder" | "load" | "store" | "shuffle" | "trip" | "call",
      number
    >
  >;
  /** The longest function that its compiler optimises, and what each part of one adds to that. */
  readonly longestFunction: number;
  readonly lengths: Readonly<
    Record<"operation" | "multiplication" | "access" | "reduction", number>
  >;
  /** What each level of cache holds, and the time for each byte that must come from beyond it. */
  readonly caches: readonly { readonly bytes: number; readonly miss: number }[];
  /** The bytes of one block of work that stay in the fastest cache, beside its tables. */
  readonly cacheBytes: number;
  /** Data larger than this goes in whole passes, since depth first reads its twiddles out of order. */
  readonly depthFirstBytes: number;
  /** Small radices are merged into one pass up to this one. Larger butterflies lose to spills. */
  readonly largestMergedRadix: number;
  /** It has an instruction for the floor of a double. */
  readonly floors: boolean;
  /** Its compiler vectorises scalar loops by itself, where they move through memory one by one. */
  readonly vectorises: boolean;
  /** Without loops, every kernel is straight-line code. */
  readonly hasLoops: boolean;
  /** Its compiler moves loads up to the last store, so a long run of them needs fences. */
  readonly hoistsLoads: boolean;
  /** Its compiler leaves loops as they are written: lowering must step pointers, unroll and inline. */
  readonly literal: boolean;
  /** Kernels run in a memory of their own, on packed arrays with room after them, and in batches. */
  readonly ownMemory: boolean;
  /** Its memory is counted in KiB, so transforms work in the caller's array. */
  readonly small: boolean;
  /** Tables are worked out when generating, and the code needs no C library. */
  readonly constantTables: boolean;
  /** Its widest integer multiplier: 32 bits of product, 64, or also two of 16 by 16 bits at once. */
  readonly multiplier: "narrow" | "wide" | "dual";
  /** The modulus of the kernel, and so of each sweep that has none of its own. */
  readonly modulus?: bigint;
  readonly residues: ResidueTraits;
}
