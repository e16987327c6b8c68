import type { ElementType } from "./ports.ts";
import type { ResidueTraits } from "./residue-traits.ts";

/** The time of each thing that a kernel does, in additions. */
export interface Costs {
  /** By a constant, and of two variables. */
  readonly multiply: number;
  readonly product: number;
  readonly load: number;
  readonly store: number;
  /** To fetch each distinct constant, once a trip. */
  readonly constant: number;
  /** To store a value that no register can hold, or to load it again. */
  readonly spill: number;
  /** The share that a loop's trip gains in time once it spills much, as trips then overlap less. */
  readonly crowding: number;
  readonly shuffle: number;
  /** A factor on arithmetic and shuffles in the widest vectors, where fewer ports take those. */
  readonly widest: number;
  /** What a load or a store costs more when it moves only part of a vector, or converts pixels. */
  readonly part: number;
  readonly pixel: number;
  /** The wait when a sweep starts by loading across vectors that were only just stored. */
  readonly stall: number;
  /** What that wait gains when loads start at every position in a vector, as each is then retried. */
  readonly slidingStall: number;
  /** The same wait in a sweep that is a function of its own, with no other work to overlap it. */
  readonly coldStall: number;
  /** More for a running sum's load of the widest vector, which lies across two cache lines. */
  readonly split: number;
  /** The wait for the result of an addition. */
  readonly latency: number;
  /** To find a position that follows the loop: from a table or a product, or as a remainder. */
  readonly lookup: number;
  readonly remainder: number;
  /** For each instruction beyond `decodedInstructions`. */
  readonly decode: number;
  /** A loop's own work on each trip, and a sweep's on each run. */
  readonly trip: number;
  readonly call: number;
}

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
  /** Those that its compiler keeps for itself, for constants and for the operands of one instruction. */
  readonly spareRegisters: number;
  readonly fma: boolean;
  /** Its compiler fuses products with sums even where the code does not ask. */
  readonly contracts?: boolean;
  /** The most sums that one product may be fused into. Each multiplies again. */
  readonly mostFusedUses: number;
  readonly costs: Costs;
  /** A trip of more instructions than this must be decoded again each time. */
  readonly decodedInstructions: number;
  /** The longest function that its compiler optimises, and what each part of one adds to that. */
  readonly longestFunction: number;
  readonly lengths: Readonly<
    Record<"operation" | "multiplication" | "access" | "reduction", number>
  >;
  /** What each level of cache holds, and the time for each byte that must come from beyond it. */
  readonly caches: readonly { readonly bytes: number; readonly miss: number }[];
  /** The bytes of one block of work that stay in the fastest cache, beside its tables. */
  readonly cacheBytes: number;
  readonly lineBytes: number;
  /** Data larger than this goes in whole passes, since depth first reads its twiddles out of order. */
  readonly depthFirstBytes: number;
  /** Its compiler vectorises scalar loops by itself, where they move through memory one by one. */
  readonly vectorises: boolean;
  /** Without loops, every kernel is straight-line code. */
  readonly hasLoops: boolean;
  /** Its compiler moves loads up to the last store, so a long run of them needs fences. */
  readonly hoistsLoads: boolean;
  /** Its compiler leaves loops as they are written: lowering must step pointers, unroll and inline. */
  readonly literal: boolean;
  /** There, a loop's own work shows beside a codelet of up to `nodes`, from `vectors` trips on. */
  readonly unrolls: Readonly<Record<"nodes" | "vectors", number>>;
  /** And calls show in a function of up to `sweeps`, each with at most these trips and nodes. */
  readonly inlines: Readonly<Record<"sweeps" | "trips" | "nodes", number>>;
  /** Kernels run in a memory of their own, on packed arrays with room after them, and in batches. */
  readonly ownMemory: boolean;
  /** Its memory is counted in KiB, so transforms work in the caller's array. */
  readonly small: boolean;
  /** Where registers are too few to share out by rule: the sums that one trip makes, and the terms that it adds to each. */
  readonly runningSums?: { readonly across: number; readonly terms: number };
  /** Tables are worked out when generating, and the code needs no C library. */
  readonly constantTables: boolean;
  /** Its widest integer multiplier: 32 bits of product, 64, or also two of 16 by 16 bits at once. */
  readonly multiplier: "narrow" | "wide" | "dual";
  /** The modulus of the kernel, and so of each sweep that has none of its own. */
  readonly modulus?: bigint;
  readonly residues: ResidueTraits;
}
