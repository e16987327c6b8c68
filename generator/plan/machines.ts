import { isCore, type Core, type Job, type Target } from "../model/request.ts";
import type { Machine } from "../program/machine.ts";
import { ELEMENT_BYTES, isExact, isFixed, type Domain } from "../program/ports.ts";
import { computingType, RESIDUE_TRAITS } from "./residue-traits.ts";
import { mostFusedUses } from "./straight-line/measures.ts";

// The only fitted numbers. Costs are least-squares fits to the times of some seventy kernels on each
// of V8, WebAssembly and GCC's targets, on x86-64. `npm run bench -- choice` shows how well they choose.

/** A machine apart from the element type. `bytes` lists its vectors, narrowest first. */
interface Model extends Omit<
  Machine,
  "element" | "lanes" | "widths" | "block" | "fma" | "mostFusedUses"
> {
  readonly bytes: readonly number[];
}

const V8: Model = {
  bytes: [],
  shufflesFreely: false,
  registers: 16,
  spareRegisters: 2,
  costs: {
    multiply: 1,
    product: 1,
    load: 0.8,
    store: 1.4,
    constant: 0.3,
    spill: 0.45,
    crowding: 0.15,
    shuffle: 0,
    widest: 1,
    part: 0,
    pixel: 3,
    stall: 0,
    slidingStall: 0,
    coldStall: 0,
    split: 0,
    latency: 6,
    lookup: 5,
    remainder: 15,
    decode: 1.2,
    trip: 4,
    call: 12,
  },
  decodedInstructions: 1500,
  // V8 never optimises a function of more than 61,440 bytes of bytecode. This leaves a margin.
  longestFunction: 50_000,
  // In bytes, fitted to Node 20.
  lengths: { operation: 17, multiplication: 17, access: 25, reduction: 65 },
  caches: [
    { bytes: 48_000, miss: 0.06 },
    { bytes: 1_500_000, miss: 1.2 },
  ],
  cacheBytes: 32_768,
  lineBytes: 64,
  depthFirstBytes: 2 ** 20,
  vectorises: false,
  hasLoops: true,
  hoistsLoads: true,
  literal: false,
  unrolls: { nodes: 0, vectors: 0 },
  inlines: { sweeps: 0, trips: 0, nodes: 0 },
  ownMemory: false,
  small: false,
  constantTables: false,
  multiplier: "wide",
  residues: RESIDUE_TRAITS.doubles,
};

const WASM: Model = {
  ...V8,
  bytes: [16],
  spareRegisters: 4,
  costs: {
    ...V8.costs,
    load: 0.7,
    store: 1.8,
    constant: 0.5,
    spill: 1.5,
    crowding: 0.9,
    shuffle: 0.6,
    part: 1,
    pixel: 5,
    stall: 30,
    coldStall: 30,
    lookup: 3,
    remainder: 9,
    decode: 0.5,
    trip: 2,
    call: 18,
  },
  caches: [
    { bytes: 48_000, miss: 0.05 },
    { bytes: 1_500_000, miss: 0.4 },
  ],
  // Engines refuse a function of over 50,000 locals, and are slow to compile one far shorter.
  longestFunction: 8000,
  lengths: { operation: 1, multiplication: 1, access: 3, reduction: 5 },
  hoistsLoads: false,
  literal: true,
  unrolls: { nodes: 60, vectors: 32 },
  inlines: { sweeps: 4, trips: 64, nodes: 100 },
  ownMemory: true,
  residues: RESIDUE_TRAITS.wasm,
};

const C: Model = {
  ...WASM,
  bytes: [],
  spareRegisters: 2,
  costs: {
    ...WASM.costs,
    load: 0.6,
    store: 1.2,
    constant: 0.3,
    spill: 0.55,
    crowding: 0.4,
    shuffle: 1.3,
    slidingStall: 90,
    coldStall: 75,
    lookup: 1,
    remainder: 4,
    decode: 0.25,
    trip: 4,
    call: 6,
  },
  // GCC's time grows faster than a function's length.
  longestFunction: 2000,
  depthFirstBytes: Infinity,
  vectorises: true,
  literal: false,
  ownMemory: false,
  residues: RESIDUE_TRAITS.scalar,
};

/** Costs are in instructions, and lengths in bytes of Thumb code. */
const CORTEX_M4: Model = {
  ...C,
  // The integer registers that are left beside two pointers and a counter. Floats have 32.
  registers: 11,
  costs: {
    ...V8.costs,
    load: 1,
    store: 1,
    constant: 1,
    spill: 1,
    crowding: 0,
    latency: 1,
    lookup: 1,
    remainder: 3,
    decode: 0,
    trip: 4,
    call: 8,
  },
  longestFunction: 1000,
  lengths: { operation: 4, multiplication: 4, access: 4, reduction: 20 },
  cacheBytes: Infinity,
  vectorises: false,
  caches: [],
  small: true,
  constantTables: true,
  multiplier: "dual",
};

const CORTEX_M0: Model = {
  ...CORTEX_M4,
  registers: 8,
  costs: {
    ...CORTEX_M4.costs,
    multiply: 2,
    product: 2,
    load: 2,
    store: 2,
    spill: 2,
    lookup: 2,
    remainder: 40,
    trip: 8,
    call: 12,
  },
  multiplier: "narrow",
};

/** By what a sum is of. One of q15 takes two integer registers, and one of q31 takes four. */
const RUNNING_SUMS = {
  "cortex-m0": {
    floats: { across: 1, terms: 4 },
    q15: { across: 2, terms: 8 },
    q31: { across: 1, terms: 4 },
  },
  "cortex-m4": {
    floats: { across: 8, terms: 16 },
    q15: { across: 4, terms: 16 },
    q31: { across: 2, terms: 8 },
  },
};

/** The model of scalar C. Fixed point is planned for a small core, whatever the target. */
function scalarC({ target, type }: Job): Model {
  if (!isCore(target) && !isFixed(type)) return C;
  const sums = RUNNING_SUMS[isCore(target) ? target : "cortex-m4"];
  const runningSums = sums[type === "q15" || type === "q31" ? type : "floats"];
  if (target === "cortex-m0") return { ...CORTEX_M0, runningSums };
  if (!isFixed(type)) return { ...CORTEX_M4, runningSums, registers: 32 };
  return { ...CORTEX_M4, runningSums, multiplier: isCore(target) ? "dual" : "wide" };
}

const MATLAB: Model = {
  ...C,
  longestFunction: Infinity,
  hasLoops: false,
  residues: RESIDUE_TRAITS.doubles,
};

const ROOMY = { contracts: true, registers: 32, shufflesFreely: true };

const VECTORS: Readonly<Record<Exclude<Target, "scalar" | "x86" | Core>, Model>> = {
  wasm: WASM,
  sse2: { ...C, bytes: [16], residues: RESIDUE_TRAITS.vectors },
  avx2: {
    ...C,
    costs: { ...C.costs, split: 0.6 },
    contracts: true,
    bytes: [16, 32],
    residues: RESIDUE_TRAITS.vectors,
  },
  avx512: {
    ...C,
    ...ROOMY,
    bytes: [16, 32, 64],
    costs: { ...C.costs, shuffle: 1, widest: 1.6, part: 2, split: 1.3 },
    residues: RESIDUE_TRAITS.avx512,
  },
  neon: { ...C, ...ROOMY, bytes: [16], residues: RESIDUE_TRAITS.vectors },
};

/** What an operation takes, in additions. A division costs this much more than a scaling. */
export interface Arithmetic {
  readonly product: number;
  readonly scale: number;
  readonly division: number;
}

/** By what is computed with. The search for straight-line code prices its graphs by these too. */
export const ARITHMETIC = {
  // A product of doubles overlaps with the additions, which run on other ports.
  floats: { product: 0.5, scale: 1, division: 0 },
  // A product of residues must be reduced, which costs more than the product does.
  residuesInDoubles: { product: 4, scale: 4, division: 0 },
  otherResidues: { product: 20, scale: 20, division: 0 },
  // Measured on 2048-bit values, and on their products.
  bigIntegers: { product: 22, scale: 1.25, division: 4 },
  // A product is taken to be dear, and a constant may be of any size.
  rings: { product: 20, scale: 2, division: 6 },
} satisfies Record<string, Arithmetic>;

/** One addition of big integers, or in a ring, takes as long as this many of doubles. */
const BIG_ADDITION = 100;

/** The costs and lengths of a model, where values are exact. */
function exactly({ costs, lengths, residues }: Model, { type, modulus }: Domain): Partial<Model> {
  if (modulus !== undefined) {
    const { product, scale } =
      ARITHMETIC[type === "u64" || type === "bigint" ? "otherResidues" : "residuesInDoubles"];
    return {
      costs: { ...costs, product, multiply: scale, ...(residues.hidesSpills && { crowding: 0 }) },
      lengths: { ...lengths, multiplication: lengths.operation * product },
    };
  }
  const { product, scale } = ARITHMETIC[type === "ring" ? "rings" : "bigIntegers"];
  const small = Object.entries(costs).map(([name, cost]) => [name, cost / BIG_ADDITION]);
  return {
    costs: {
      ...(Object.fromEntries(small) as Model["costs"]),
      product,
      multiply: scale,
      widest: 1,
    },
  };
}

export function machineOf(job: Job, domain: Domain): Machine {
  const { target = "scalar", lang, fma = false } = job;
  if (target === "x86") throw new Error("x86 is several machines, so each path needs its own job");
  const scalar = lang === "c" ? scalarC(job) : lang === "matlab" ? MATLAB : V8;
  const model = target === "scalar" || isCore(target) ? scalar : VECTORS[target];
  const { bytes, ...traits } = model;
  const type = computingType(domain, model.residues);
  const vectors = bytes.map((size) => size / ELEMENT_BYTES[type]!);
  // WebAssembly keeps even a lone value in a vector, so that it has one set of instructions.
  const widths = model === WASM ? vectors : [1, ...vectors];
  return {
    ...traits,
    ...(isExact(domain) && exactly(model, domain)),
    element: model === V8 && type !== "bigint" && type !== "ring" ? "f64" : type,
    lanes: widths.at(-1)!,
    widths,
    block: vectors[0] ?? 1,
    fma,
    modulus: domain.modulus,
    constantTables: model.constantTables || job.tables === "const",
    mostFusedUses: mostFusedUses(job),
  };
}
