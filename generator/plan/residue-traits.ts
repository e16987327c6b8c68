import type { Domain, ElementType } from "../program/ports.ts";
import type { ResidueTraits } from "../program/residue-traits.ts";

// The part of each machine's table that bears on modular arithmetic. Times count micro-operations.

const SCALAR: ResidueTraits = {
  convertsDoubles: true,
  products: { u16: { low: 1, high: 2 }, u32: { low: 1, high: 2 }, u64: { low: 1, high: 2 } },
  hasIfma: false,
  hidesSpills: false,
  bigints: { operation: 100, wordProduct: 5 },
};

// Wider products are put together from those of 32 bits by 32.
const VECTORS: ResidueTraits = {
  ...SCALAR,
  hidesSpills: true,
  products: { u16: { low: 1, high: 1 }, u32: { low: 2, high: 5 }, u64: { low: 7, high: 8 } },
};

export const RESIDUE_TRAITS = {
  doubles: { ...SCALAR, convertsDoubles: false },
  scalar: SCALAR,
  vectors: VECTORS,
  avx512: {
    ...VECTORS,
    products: { ...VECTORS.products, u64: { low: 3, high: 8 } },
    hasIfma: true,
  },
  // WebAssembly has a high product only as two widening ones and a shuffle.
  wasm: {
    ...SCALAR,
    convertsDoubles: false,
    products: { u16: { low: 1, high: 8 }, u32: { low: 2, high: 7 }, u64: { low: 8, high: 14 } },
  },
} satisfies Record<string, ResidueTraits>;

/** What a kernel computes in. A word that stands for a double holds each input with its sign. */
export function computingType({ type, modulus }: Domain, traits: ResidueTraits): ElementType {
  if (type !== "f64" || modulus === undefined || !traits.convertsDoubles) return type;
  return modulus <= 2n ** 31n ? "u32" : "u64";
}
