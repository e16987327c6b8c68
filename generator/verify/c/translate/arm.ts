import type { Meaning } from "./instructions.ts";

/** The products of the low halves of a and b, and of the high halves. */
const DUAL = "(int64_t)((int16_t)a * (int16_t)b) + (a >> 16) * (b >> 16)";

/** Arm's DSP instructions, by their names in its C language extensions. */
export const ARM: Readonly<Record<string, Meaning>> = {
  smlad: { takes: ["int32_t", "int32_t", "int32_t"], gives: "int32_t", formula: `${DUAL} + c` },
  smlald: { takes: ["int32_t", "int32_t", "int64_t"], gives: "int64_t", formula: `${DUAL} + c` },
  ssat: {
    takes: ["int64_t", "int"],
    gives: "int32_t",
    formula: "a >> (b - 1) > 0 ? (1ll << (b - 1)) - 1 : a >> (b - 1) < -1 ? -(1ll << (b - 1)) : a",
  },
};
