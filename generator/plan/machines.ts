import { isCore, type Core, type Job, type Target } from "../model/request.ts";
import type { Machine } from "../program/machine.ts";
import { ELEMENT_BYTES, isFixed, type Domain } from "../program/ports.ts";
import { mostFusedUses } from "./measures.ts";

/** A machine apart from the element type. `bytes` lists its vectors, narrowest first. */
interface Model extends Omit<
  Machine,
  "element" | "lanes" | "widths" | "block" | "fma" | "mostFusedUses"
> {
  readonly bytes: readonly number[];
}

const V8: Model = {
  bytes: [],
  registers: 16,
  costs: { multiply: 1, load: 2, store: 2, shuffle: 0, trip: 8, call: 40 },
  // V8 never optimises a function of more than 61,440 bytes of bytecode. This leaves a margin.
  longestFunction: 50_000,
  // In bytes, fitted to Node 20.
  lengths: { operation: 17, access: 25, reduction: 65 },
  cacheBytes: 32_768,
  depthFirstBytes: 2 ** 20,
  largestMergedRadix: 0,
  floors: true,
  vectorises: false,
  straightLinePoints: 32,
  hoistsLoads: true,
  literal: false,
  ownMemory: false,
  small: false,
  constantTables: false,
  multiplier: "wide",
};

const WASM: Model = {
  ...V8,
  bytes: [16],
  costs: { multiply: 1, load: 0.75, store: 0.75, shuffle: 1, trip: 3, call: 20 },
  // Engines refuse a function of over 50,000 locals, and are slow to compile one far shorter.
  longestFunction: 8000,
  lengths: { operation: 1, access: 3, reduction: 5 },
  straightLinePoints: 15,
  hoistsLoads: false,
  literal: true,
  ownMemory: true,
};

const C: Model = {
  ...WASM,
  bytes: [],
  // GCC's time grows faster than a function's length.
  longestFunction: 2000,
  depthFirstBytes: Infinity,
  largestMergedRadix: 8,
  floors: false,
  vectorises: true,
  straightLinePoints: 32,
  literal: false,
  ownMemory: false,
};

/** Costs are in instructions, and lengths in bytes of Thumb code. */
const CORTEX_M4: Model = {
  ...C,
  // The integer registers that are left beside two pointers and a counter. Floats have 32.
  registers: 11,
  costs: { multiply: 1, load: 1, store: 1, shuffle: 0, trip: 4, call: 8 },
  longestFunction: 3000,
  lengths: { operation: 4, access: 4, reduction: 20 },
  cacheBytes: Infinity,
  vectorises: false,
  straightLinePoints: 8,
  small: true,
  constantTables: true,
  multiplier: "dual",
};

const CORTEX_M0: Model = {
  ...CORTEX_M4,
  registers: 8,
  costs: { multiply: 2, load: 2, store: 2, shuffle: 0, trip: 8, call: 12 },
  multiplier: "narrow",
};

/** The model of scalar C. Fixed point is planned for a small core, whatever the target. */
function scalarC({ target, type }: Job): Model {
  if (target === "cortex-m0") return CORTEX_M0;
  if (target === "cortex-m4") return isFixed(type) ? CORTEX_M4 : { ...CORTEX_M4, registers: 32 };
  return isFixed(type) ? { ...CORTEX_M4, multiplier: "wide" } : C;
}

const MATLAB: Model = { ...C, longestFunction: Infinity, straightLinePoints: Infinity };

const C_VECTORS: Model = { ...C, straightLinePoints: 7 };
const ROOMY = { registers: 32, largestMergedRadix: 16 };

const VECTORS: Readonly<Record<Exclude<Target, "scalar" | Core>, Model>> = {
  wasm: WASM,
  sse2: { ...C_VECTORS, bytes: [16] },
  avx2: { ...C_VECTORS, bytes: [16, 32] },
  avx512: { ...C_VECTORS, ...ROOMY, bytes: [16, 32, 64] },
  neon: { ...C_VECTORS, ...ROOMY, bytes: [16] },
};

export function machineOf(job: Job, { type }: Domain): Machine {
  const { target = "scalar", lang, fma = false } = job;
  const scalar = lang === "c" ? scalarC(job) : lang === "matlab" ? MATLAB : V8;
  const model = target === "scalar" || isCore(target) ? scalar : VECTORS[target];
  const { bytes, ...traits } = model;
  const vectors = bytes.map((size) => size / ELEMENT_BYTES[type]!);
  // WebAssembly keeps even a lone value in a vector, so that it has one set of instructions.
  const widths = model === WASM ? vectors : [1, ...vectors];
  return {
    ...traits,
    element: model === V8 && type !== "bigint" && type !== "ring" ? "f64" : type,
    lanes: widths.at(-1)!,
    widths,
    block: vectors[0] ?? 1,
    fma,
    constantTables: model.constantTables || job.tables === "const",
    mostFusedUses: mostFusedUses(job),
  };
}
