import { afterEach, expect, test, vi } from "vitest";
import { generate } from "../../generator/index.ts";
import { floatSpelling } from "../../generator/print/c/arithmetic.ts";
import { Library } from "../../generator/print/c/library.ts";
import { translatedHosts } from "../../generator/verify/c/translated.ts";

afterEach(() => vi.restoreAllMocks());

/** What `void f(int32_t *y)` leaves in y[0], in each build. */
function resultsOf(text) {
  return translatedHosts(text).map(([, host]) => {
    const y = Int32Array.of(0, -3, 5, 7);
    host().run(undefined, [{ name: "f", args: [y] }]);
    return y[0];
  });
}

function spoilLibrary(from, to) {
  const { use } = Library.prototype;
  vi.spyOn(Library.prototype, "use").mockImplementation(function (name) {
    for (const texts of [this.shared, this.functions])
      for (const [key, text] of texts) texts.set(key, text.replace(from, to));
    return use.call(this, name);
  });
}

const setting = (value) => `static void f(int32_t *y) { y[0] = ${value}; }`;

test.each([
  [
    "a chain",
    "#if A\n#define V 1\n#elif defined(B) && !C\n#define V 2\n#else\n#define V 3\n#endif",
    [1, 2, 3],
  ],
  [
    "a nest",
    "#ifdef A\n#if B >= 7\n#define V 1\n#else\n#define V 2\n#endif\n#else\n#define V 3\n#endif",
    [1, 2, 3],
  ],
  [
    "a macro that only one branch uses",
    "#if A\n#define W 1\n#else\n#define W 2\n#endif\n#if B\n#define V W\n#else\n#define V 3\n#endif",
    [1, 2, 3],
  ],
  [
    "a flag of its own",
    "#if __has_builtin(x)\n#define HAS\n#endif\n#ifdef HAS\n#define V 1\n#else\n#define V 2\n#endif",
    [1, 2],
  ],
  ["a guard", "#ifndef V\n#define V 1\n#endif\n#ifndef V\n#define V 2\n#endif", [1]],
  ["an #error", "#if SIZE >= 8\n#define V 1\n#else\n#error too small\n#endif", [1]],
  [
    "attributes",
    "#if A\n#define T __attribute__((cold))\n#else\n#define T\n#endif\n#define V (int T)1",
    [1],
  ],
])("every branch that computes is built, and no more: %s", (_, macros, wanted) => {
  expect(resultsOf(`${macros}\n${setting("V")}`).sort()).toEqual(wanted);
});

test("code that no compiler can reach is a fault", () => {
  const text = `#if A\n#if !A\n${setting(1)}\n#endif\n#endif`;
  expect(() => translatedHosts(text)).toThrow("no build reaches static void f");
});

test.each([
  ["__smlad(0x20003, 0x4ffff, y[2])", 10],
  ["__builtin_arm_ssat(y[1] * 100, 8)", -128],
  [
    '({ int32_t r; __asm__("smlad %0, %1, %2, %3" : "=r"(r) : "r"(3), "r"(y[2]), "r"(1)); r; })',
    16,
  ],
  ['({ __typeof__(y[1]) r = y[1]; __asm__ volatile("" : "+r"(r)); r; })', -3],
  ["(int32_t)pgm_read_dword(&y[1])", -3],
])("the translator computes %s", (expression, wanted) => {
  expect(resultsOf(setting(expression))).toEqual([wanted]);
});

test.each([
  ["a product in 128 bits", { modulus: "2^61-2^21+1", type: "u64" }, /(__int128.*>>) 64/, "$1 63"],
  ["a product by halves", { modulus: "2^61-2^21+1", type: "u64" }, "first >> 32", "first >> 31"],
  [
    "pmulhuw",
    { size: 64, modulus: 3329, type: "u16", target: "avx2" },
    "ia32_pmulhuw",
    "ia32_pmulhw",
  ],
  [
    "pmuludq",
    { size: 64, modulus: 8380417, type: "u32", target: "avx512" },
    "ia32_pmuludq",
    "ia32_pminuq",
  ],
])("%s fails generation if one branch is wrong", async (_, options, from, to) => {
  spoilLibrary(from, to);
  const request = { kind: "ntt", size: 8, lang: "c", effort: 0, ...options };
  await expect(generate(request)).rejects.toThrow("does not match its definition");
});

test.each(["avx512", "avx2", "sse2"])(
  "--target x86 fails generation if its %s path is wrong",
  async (path) => {
    const { value } = floatSpelling;
    vi.spyOn(floatSpelling, "value").mockImplementation((computation, operands, scope) => {
      const isSpoilt = scope.unit.name.endsWith(path) && computation.op === "add";
      return value(isSpoilt ? { ...computation, op: "subtract" } : computation, operands, scope);
    });
    const request = { kind: "dht", size: 2, lang: "c", target: "x86", effort: 0 };
    await expect(generate(request)).rejects.toThrow("does not match its definition");
  },
);

test.each(["y[3] * 0x20000000", "y[1] << 1"])(
  "%s is undefined in C, and so a fault",
  (expression) => {
    expect(() => resultsOf(setting(expression))).toThrow("overflows");
  },
);

test.each([
  ["Z+", "Z"],
  ["sizeof(type)", "1"],
])("a read of an AVR's program memory fails generation with %s as %s", async (from, to) => {
  spoilLibrary(from, to);
  const request = {
    kind: "rfft",
    size: 32,
    type: "q15",
    target: "cortex-m0",
    lang: "c",
    effort: 0,
  };
  await expect(generate(request)).rejects.toThrow(/AVR/);
});
