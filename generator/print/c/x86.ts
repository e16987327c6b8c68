import { times } from "../../arrays.ts";
import { shuffled } from "./shuffles.ts";
import type { Unit } from "./unit.ts";

// Macros for vectors of words, each with a form for x86 and one that does the same anywhere.

interface Instruction {
  /** The macro of (type, a, b) that does the same anywhere. */
  readonly portable: string;
  /** The scalars of GCC's built-in function. */
  readonly from: string;
  readonly to: keyof typeof MASKS;
  /** The feature that has it in 128, 256 and 512 bits. */
  readonly needs: readonly string[];
  /** Clang has a built-in function too, with no mask. It finds the others by itself. */
  readonly inClang?: boolean;
}

/** Continues a macro on the next line. */
const BREAK = "\\\n    ";

const MASKS = { short: "0xffffffffu", int: "0xffff", "long long": "0xff" };

const INSTRUCTIONS = {
  pmuludq: {
    portable: "KS_HALVES",
    from: "int",
    to: "long long",
    needs: ["SSE2", "AVX2", "AVX512F"],
    inClang: true,
  },
  pmulhuw: {
    portable: "KS_HIGH16",
    from: "short",
    to: "short",
    needs: ["SSE2", "AVX2", "AVX512BW"],
    inClang: true,
  },
  pminuw: {
    portable: "KS_MINIMUM",
    from: "short",
    to: "short",
    needs: ["SSE4_1", "AVX2", "AVX512BW"],
  },
  pminud: { portable: "KS_MINIMUM", from: "int", to: "int", needs: ["SSE4_1", "AVX2", "AVX512F"] },
  pminuq: {
    portable: "KS_MINIMUM",
    from: "long long",
    to: "long long",
    needs: ["AVX512VL", "AVX512VL", "AVX512F"],
  },
} satisfies Record<string, Instruction>;

export type X86 = keyof typeof INSTRUCTIONS;

type Branch = [condition: string, body: string];

/** Declares a macro with a body for each condition. The last has none. */
function define(head: string, bodies: Branch[], unit: Unit): string {
  const name = head.slice(0, head.indexOf("("));
  const lines = bodies.flatMap(([condition, body], i) => [
    condition ? `#${i > 0 ? "elif" : "if"} ${condition}` : "#else",
    `#define ${head} \\\n  ${body}`,
  ]);
  return unit.library.share(name, [...lines, "#endif"].join("\n"));
}

/** Casts a vector of this many bits to the scalars that a built-in function takes. */
function asLanesOf(bits: number, { library }: Unit): (scalar: string, a: string) => string {
  const macro = library.use("KS_AS");
  return (scalar, a) => `${macro}(${scalar}, ${bits / 8}, ${a})`;
}

/** A macro of (type, a, b) for vectors of this many bits. The portable form takes up to three times as long. */
export function onX86(instruction: X86, bits: number, unit: Unit): string {
  const { portable, from, to, needs, inClang }: Instruction = INSTRUCTIONS[instruction];
  const feature = needs[Math.log2(bits / 128)]!;
  const [as, anywhere] = [asLanesOf(bits, unit), unit.library.use(portable)];
  const [builtin, operands] = [
    `(type)__builtin_ia32_${instruction}${bits}`,
    `${as(from, "a")}, ${as(from, "b")}`,
  ];
  const [has, plain] = [`defined(__${feature}__)`, `(${builtin}(${operands}))`];
  const masked = `(${builtin}_mask(${operands}, ${as(to, "a")}, ${MASKS[to]}))`;
  const inGcc = feature.startsWith("AVX512") ? masked : plain;
  const bodies: Branch[] = [
    ...(inClang && inGcc === plain ? [] : [[`${has} && !defined(__clang__)`, inGcc] as Branch]),
    ...(inClang ? [[has, plain] as Branch] : []),
    ["", `${anywhere}(type, a, b)`],
  ];
  return define(`KS_${instruction.toUpperCase()}${bits}(type, a, b)`, bodies, unit);
}

/** The branches of a macro for processors with IFMA. `body` is given a way to add half of a 52-bit product. */
function withIfma(
  lanes: number,
  unit: Unit,
  body: (add: (half: "l" | "h", sum: string, a: string, b: string) => string) => string,
): Branch[] {
  const [type, bits] = [unit.type({ element: "u64", lanes }), 64 * lanes];
  const has = `defined(__AVX512IFMA__)${bits < 512 ? " && defined(__AVX512VL__)" : ""}`;
  const as = asLanesOf(bits, unit);
  const spelled = (suffix: string, mask: string): string =>
    body((half, ...operands) => {
      const list = operands.map((operand) => as("long long", operand)).join(", ");
      return `((${type})__builtin_ia32_vpmadd52${half}uq${bits}${suffix}(${list}${mask}))`;
    });
  return [
    [`${has} && defined(__clang__)`, spelled("", "")],
    [has, spelled("_mask", ", 0xff")],
  ];
}

/** A macro of (sum, a, b), which adds the low 52 bits of each product. */
export function addLow52(lanes: number, unit: Unit): string {
  const fast = withIfma(lanes, unit, (add) => add("l", "sum", "a", "b"));
  const anywhere = "((sum) + (((a) * (b)) & 0xfffffffffffffu))";
  return define(`KS_ADD_LOW52X${lanes}(sum, a, b)`, [...fast, ["", anywhere]], unit);
}

/** A macro of (a, b), for the high 52 bits. */
export function high52(lanes: number, unit: Unit): string {
  const fast = withIfma(lanes, unit, (add) => add("h", "(a) ^ (a)", "a", "b"));
  const [type, halves] = [unit.type({ element: "u64", lanes }), onX86("pmuludq", 64 * lanes, unit)];
  const anywhere = `${unit.library.use("KS_HIGH52")}(${type}, ${halves}, a, b)`;
  return define(`KS_HIGH52X${lanes}(a, b)`, [...fast, ["", anywhere]], unit);
}

/** A macro for the high word of each 64-bit product, less the carries into it from the low word. */
export function roughHigh(lanes: number, unit: Unit): string {
  const [type, halves] = [unit.type({ element: "u64", lanes }), onX86("pmuludq", 64 * lanes, unit)];
  const product = (a: string, b: string): string => `${halves}(${type}, ${a}, ${b})`;
  const top = product("(a) >> 32", "upper");
  // IFMA shifts and adds each of the two crossed products as it makes it.
  const fast = withIfma(lanes, unit, (add) =>
    add("h", `${BREAK}${add("h", top, "(a) >> 32", "lower")}`, `${BREAK}(a) << 20`, "upper"),
  );
  const crossed = [product("(a) >> 32", "(lower) >> 20"), product("a", "upper")];
  const anywhere = `(${[top, ...crossed.map((each) => `(${each} >> 32)`)].join(` + ${BREAK}`)})`;
  return define(`KS_ROUGH_HIGH${lanes}(a, upper, lower)`, [...fast, ["", anywhere]], unit);
}

/**
 * A macro that puts the high half of each 64-bit lane in its low half, for a product of halves. On
 * x86 a shuffle does it, since a shift would compete with the products for their ports.
 */
export function highHalves(lanes: number, unit: Unit): string {
  const [pairs, words] = typesOf(lanes, unit);
  const picks = times(2 * lanes, (l) => l | 1);
  return define(
    `KS_HIGH_HALVES${lanes}(a)`,
    [
      [
        "defined(__SSE2__)",
        `((${pairs})${shuffled(`(${words})(a)`, `(${words})(a)`, picks).text})`,
      ],
      ["", `((${pairs})(a) >> 32)`],
    ],
    unit,
  );
}

/** A macro for the high words of 32-bit products, given b for the low half of each pair and for the high. */
export function high32(lanes: number, unit: Unit): string {
  const [pairs, words] = typesOf(lanes / 2, unit);
  const [multiply, down] = [onX86("pmuludq", 32 * lanes, unit), highHalves(lanes / 2, unit)];
  const low = `${multiply}(${pairs}, (${pairs})(a), (${pairs})(low))`;
  const high = `${multiply}(${pairs}, ${down}(a), (${pairs})(high))`;
  // Only AVX-512 has one instruction for any shuffle of two vectors. The others blend.
  const [first, pick] = lanes === 16 ? [low, 1] : [`${down}(${low})`, 0];
  const picks = times(lanes, (l) => (l % 2 === 0 ? l + pick : l + lanes));
  return define(
    `KS_HIGH32X${lanes}(a, low, high)`,
    [
      [
        "defined(__SSE2__)",
        shuffled(`(${words})${first}`, `${BREAK}(${words})${high}`, picks).text,
      ],
      ["", `((${words})((${low} >> 32) | ${BREAK}(${high} & 0xffffffff00000000u)))`],
    ],
    unit,
  );
}

/** A vector of 64-bit lanes, and the same bits in lanes of 32. */
function typesOf(lanes: number, unit: Unit): [pairs: string, words: string] {
  return [unit.type({ element: "u64", lanes }), unit.type({ element: "u32", lanes: 2 * lanes })];
}
