import type { Meaning } from "./instructions.ts";

const WORD = "int32_t";

/** A value, or the nearest that has this many bits. */
function saturated(value: string, bits: string): string {
  const [end, excess] = [`(1ll << (${bits} - 1))`, `(${value}) >> (${bits} - 1)`];
  return `${excess} > 0 ? ${end} - 1 : ${excess} < -1 ? -${end} : ${value}`;
}

/** SMUAD, SMLSDX, SMLALD and the rest: the low half of a times one of b's, ± the other two halves. */
const DUALS = Object.entries({ a: "+", s: "-" }).flatMap(([letter, sign]) =>
  Object.entries({ "": ["(int16_t)b", "(b >> 16)"], x: ["(b >> 16)", "(int16_t)b"] }).flatMap(
    ([x, [first, second]]): [string, Meaning][] => {
      const dual = `(int64_t)((int16_t)a * ${first}) ${sign} (a >> 16) * ${second}`;
      const onto = (sum: string): Meaning => ({
        takes: [WORD, WORD, sum],
        gives: sum,
        formula: `${dual} + c`,
      });
      return [
        [`smu${letter}d${x}`, { takes: [WORD, WORD], gives: WORD, formula: dual }],
        [`sml${letter}d${x}`, onto(WORD)],
        [`sml${letter}ld${x}`, onto("int64_t")],
      ];
    },
  ),
);

/** Arm's DSP instructions, by their names in its C language extensions. */
export const ARM: Readonly<Record<string, Meaning>> = {
  ...Object.fromEntries(DUALS),
  ssat: { takes: ["int64_t", "int"], gives: WORD, formula: saturated("a", "b") },
  qadd: { takes: [WORD, WORD], gives: WORD, formula: saturated("(int64_t)a + b", "32") },
  qsub: { takes: [WORD, WORD], gives: WORD, formula: saturated("(int64_t)a - b", "32") },
  pkhtb: { takes: [WORD, WORD, "int"], gives: WORD, formula: "(a & -65536) | ((b >> c) & 65535)" },
};
