import { Fault } from "../../runner.ts";
import { ARM } from "./arm.ts";
import { X86 } from "./x86.ts";

/**
 * What a processor's instruction computes, written from its maker's manual. On vectors it is what
 * each lane computes, with the operands' bits taken as these types.
 */
export interface Meaning {
  readonly takes: readonly string[];
  readonly gives: string;
  /** An expression of C in the operands, which are a, b, c and d. */
  readonly formula: string;
}

/** An instruction as the text names it. `bits` is the width of vector that the name asks for. */
export interface Named {
  readonly mnemonic: string;
  readonly meaning: Meaning;
  readonly bits?: number;
  readonly isMasked?: boolean;
}

const MEANINGS: ReadonlyMap<string, Meaning> = new Map(Object.entries({ ...X86, ...ARM }));

/** For a name such as __builtin_ia32_pmuludq512_mask, __builtin_arm_smlad or __smlad. */
export function instructionCalled(name: string): Named | undefined {
  const [, x86, bits, mask] = /^__builtin_ia32_(\w+?)(128|256|512)?(_mask)?$/.exec(name) ?? [];
  const mnemonic = x86 ?? /^__(?:builtin_arm_)?(\w+)$/.exec(name)?.[1] ?? "";
  const meaning = MEANINGS.get(mnemonic);
  if (!meaning || !x86) return meaning && { mnemonic, meaning };
  return { mnemonic, meaning, bits: Number(bits ?? 128), isMasked: mask !== undefined };
}

/** For the first word of inline assembly. AVX puts a v before the older names. */
export function instructionInAssembly(word: string): Named {
  const mnemonic = MEANINGS.has(word) ? word : word.replace(/^v/, "");
  const meaning = MEANINGS.get(mnemonic);
  if (!meaning) throw new Fault(`the verifier does not know the instruction ${word}`);
  return { mnemonic, meaning };
}
