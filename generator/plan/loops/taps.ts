import type { Complex } from "../../algebra/complex.ts";
import { residue } from "../../algebra/modular.ts";
import { constant } from "../../algorithms/modular/ntt.ts";
import { interleaved, type Source } from "./signals.ts";

/** Taps that are known when generating, as a table. */
export function tapsTable(taps: readonly Complex[], parts: number, q?: bigint): Source {
  const values = taps.flatMap(({ re, im }) => [re, im].slice(0, parts));
  const fill = q
    ? (["fillResidues", values.map((c) => residue(c, q))] as const)
    : (["fillValues", values.map((c) => c.value)] as const);
  return interleaved({ name: "taps", length: values.length, fill }, parts).get;
}

/** The same taps as constants, wherever a codelet is unrolled over them. */
export function knownTaps(taps: readonly Complex[], parts: number, q?: bigint): Source {
  const table = tapsTable(taps, parts, q);
  return (g, i) => {
    if (i.constant === undefined) return table(g, i);
    const { re, im } = taps[i.constant]!;
    return [re, im].slice(0, parts).map((c) => (q ? constant(residue(c, q), q) : c));
  };
}
