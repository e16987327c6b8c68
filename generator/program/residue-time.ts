import { bitLength } from "../algebra/integers.ts";
import { isInRegisters, isPort, type Slot } from "./buffers.ts";
import type { Machine } from "./machine.ts";
import { ELEMENT_BYTES, isWord, type WordType } from "./ports.ts";
import { LIMB_BITS, MOST_FOR_DOUBLES, MOST_FOR_LIMBS, suitsIfma } from "./residue-traits.ts";
import type { Sweep } from "./stages.ts";

// The time of modular arithmetic, from the instructions that lower/integers/ gives each operation.

/** In additions. */
export interface ResidueCosts {
  readonly sum: number;
  /** A product by a constant or by a table's entry, and one of two inputs. */
  readonly scale: number;
  readonly product: number;
  /** Where products are left unreduced: what it costs to multiply one again, or to store it. */
  readonly reduction: number;
  /** The slots that a residue takes in the kernel's own arrays. */
  readonly slots: number;
  /** To convert a value of the caller's. */
  readonly port?: number;
}

/** The arithmetic of one trip of a modular sweep, and the loads and stores that it adds. */
export function residueTime(sweep: Sweep, machine: Machine): number {
  const { graph, loads, stores, loops, modulus = machine.modulus! } = sweep;
  const {
    sum,
    scale,
    product,
    reduction,
    slots,
    port = 0,
  } = residueCosts(machine, modulus, loops.length > 0);
  const isKnown = (v: number): boolean => {
    const buffer = loads[v - 1]?.buffer;
    return Boolean(buffer?.table ?? buffer?.setup);
  };
  const multiplied = new Set<number>();
  let [time, muls] = [0, 0];
  for (const node of graph.nodes) {
    if (node.op === "add" || node.op === "subtract") time += sum;
    if (node.op !== "scale" && node.op !== "multiply") continue;
    const factors = node.op === "multiply" ? [node.a, node.b] : [node.a];
    time += node.op === "scale" || factors.some(isKnown) ? scale : product;
    muls++;
    for (const v of factors) if (v > graph.inputs) multiplied.add(v);
  }
  const accessTime = (accesses: readonly Slot[], each: number): number =>
    accesses.reduce((all, { buffer }) => all + (isPort(buffer) ? port : (slots - 1) * each), 0);
  const kept = stores.filter(({ buffer }) => !isInRegisters(buffer)).length;
  return (
    time +
    reduction * Math.min(muls, multiplied.size + kept) +
    accessTime(loads, machine.costs.load) +
    accessTime(stores, machine.costs.store)
  );
}

export function residueCosts(machine: Machine, q: bigint, isLoop = true): ResidueCosts {
  const { element, modulus = q, residues } = machine;
  if (isWord(element)) return inWords(machine, element, q);
  if (element !== "bigint") return inDoubles(q);
  const { operation, wordProduct } = residues.bigints;
  // Loops turn the caller's big integers into doubles, where those can hold them.
  if (isLoop && modulus <= 2n ** 64n && q <= MOST_FOR_LIMBS)
    return { ...inDoubles(q), port: 2 * operation };
  const words = Math.ceil(bitLength(q) / 64);
  const product = operation + wordProduct * words ** 2;
  const sum = operation + wordProduct * words;
  return { sum, scale: product, product, reduction: 2 * product, slots: 1 };
}

function inDoubles(q: bigint): ResidueCosts {
  const bits = bitLength(q);
  if (q > MOST_FOR_DOUBLES) {
    const limbs = Math.ceil(bits / LIMB_BITS);
    const product = limbs ** 2 + (limbs - 1) ** 2;
    return {
      sum: limbs,
      scale: product,
      product,
      reduction: limbs * (2 * limbs + 11),
      slots: limbs,
    };
  }
  // How many products in a row stay exact. With none, each is taken in two halves.
  const run = Math.floor(53 / Math.max(1, bits - 1)) - 1;
  if (run === 0) return { sum: 1, scale: 12, product: 14, reduction: 0, slots: 1 };
  return { sum: 1, scale: 1, product: 1, reduction: 5 / run, slots: 1 };
}

function inWords(machine: Machine, word: WordType, q: bigint): ResidueCosts {
  const isVector = machine.lanes > 1;
  const isIfma = suitsIfma(machine, q);
  const radix = 1n << BigInt(isIfma ? 52 : 8 * ELEMENT_BYTES[word]!);
  if (q > radix) {
    // Primes too large for 16 bits take words of 32, which halves the lanes.
    const [{ sum, scale, product }, by] = [inWords(machine, "u32", q), isVector ? 2 : 1];
    return { sum: by * sum, scale: by * scale, product: by * product, reduction: 0, slots: by };
  }
  const { low, high } = isIfma ? { low: 1, high: 1 } : machine.residues.products[word];
  if ((q & (q - 1n)) === 0n) return { sum: 1, scale: low, product: low, reduction: 0, slots: 1 };
  // A correction takes a multiple of q from a value that has grown. The less room, the more often.
  const correction = isVector && (word !== "u64" || machine.residues.hasIfma) ? 2 : 5;
  const sum = 1.5 + (2 * correction) / Number(radix / q);
  const montgomery = 2 * (low + high + 1);
  return {
    sum,
    scale: 2n * q > radix ? montgomery + correction : 2 * low + high + 1,
    product: q * q < radix ? low + sum : montgomery,
    reduction: 0,
    slots: 1,
  };
}
