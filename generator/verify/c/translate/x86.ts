import type { Meaning } from "./instructions.ts";

const onTwo = (type: string, formula: string): Meaning => ({
  takes: [type, type],
  gives: type,
  formula,
});

const PRODUCT52 = "(unsigned __int128)(b & 0xfffffffffffffu) * (c & 0xfffffffffffffu)";

const onThree = (formula: string): Meaning => ({
  takes: ["uint64_t", "uint64_t", "uint64_t"],
  gives: "uint64_t",
  formula,
});

/** x86's vector instructions, by the names in GCC's built-in functions. */
export const X86: Readonly<Record<string, Meaning>> = {
  pmulhw: onTwo("int16_t", "a * b >> 16"),
  pmulhuw: onTwo("uint16_t", "(uint32_t)a * b >> 16"),
  pmuldq: onTwo("int64_t", "(int64_t)(int32_t)a * (int32_t)b"),
  pmuludq: onTwo("uint64_t", "(a & 0xffffffffu) * (b & 0xffffffffu)"),
  pminsw: onTwo("int16_t", "a < b ? a : b"),
  pminuw: onTwo("uint16_t", "a < b ? a : b"),
  pminsd: onTwo("int32_t", "a < b ? a : b"),
  pminud: onTwo("uint32_t", "a < b ? a : b"),
  pminuq: onTwo("uint64_t", "a < b ? a : b"),
  vpmadd52luq: onThree(`a + (uint64_t)(${PRODUCT52} & 0xfffffffffffffu)`),
  vpmadd52huq: onThree(`a + (uint64_t)(${PRODUCT52} >> 52)`),
};
