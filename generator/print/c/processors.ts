import type { Code } from "../../lower/code.ts";
import type { Target } from "../../model/request.ts";
import { ELEMENT_BYTES } from "../../program/ports.ts";

/** The extensions of x86 that each target is planned for, as compilers' -m flags name them. */
export const EXTENSIONS_OF: Readonly<Partial<Record<Target, readonly string[]>>> = {
  avx2: ["avx2", "fma"],
  avx512: ["avx512f", "avx512vl", "avx512dq", "avx512bw", "fma"],
};

/** What every processor with AVX2 also has. */
const OLDER = ["sse2", "sse3", "ssse3", "sse4.1", "sse4.2", "avx", "avx2"];

/** The macro by which a compiler says that it may use an extension. */
export function macroOf(extension: string): string {
  return `__${extension.toUpperCase().replace(".", "_")}__`;
}

/** The text with its tests for these extensions answered, for functions that are compiled for them. */
export function assuming(extensions: readonly string[], text: string): string {
  const macros = [...OLDER, ...extensions].map(macroOf).join("|");
  return text.replace(new RegExp(`\\b(?:${macros})\\b`, "g"), "KS_X86");
}

/**
 * Has the compiler say so, if it lacks the flags without which this kernel is slow. A message is no
 * warning, so -Werror lets it pass.
 */
export function flagsReminder(target: Target, code: Code): string[] {
  const all = EXTENSIONS_OF[target];
  if (!all) return [];
  const lacks = essentialsOf(target, code).map((each) => `!defined(${macroOf(each)})`);
  const flags = all.map((each) => `-m${each}`).join(" ");
  const advice = `${code.program.name} is slow without ${flags}. Add them, or generate it with --target x86.`;
  return [
    `#if (${lacks.join(" || ")}) && !defined(KS_QUIET)\n#pragma message("${advice}")\n#endif`,
  ];
}

function essentialsOf(target: Target, { element, program }: Code): string[] {
  const isFloat = element === "f32" || element === "f64";
  if (target === "avx2") return isFloat ? ["avx2", "fma"] : ["avx2"];
  const hasBytes = program.entries.some(({ signature }) => signature.output.element);
  if (hasBytes || ELEMENT_BYTES[element]! < 4) return ["avx512bw"];
  return [element === "u64" ? "avx512dq" : "avx512f"];
}
