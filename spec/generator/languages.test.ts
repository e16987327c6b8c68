import { afterEach, expect, test, vi } from "vitest";
import { VerificationError } from "../../generator/errors.ts";
import { generate } from "../../generator/index.ts";
import { floatSpelling } from "../../generator/print/c/arithmetic.ts";
import { hasTemplate, Library } from "../../generator/print/c/library.ts";
import { fillerOf } from "../../generator/print/c/tables.ts";
import { Unit } from "../../generator/print/c/unit.ts";
import { matlab } from "../../generator/print/matlab/index.ts";
import { translatedHosts } from "../../generator/verify/c/translated.ts";
import { gen, ok } from "../workflow/run.ts";
import { edit, read, ROOT, scratch } from "../workflow/support.ts";

const c = (request) => ok(`${request} --lang c --effort 0`);
const prototypes = (text) =>
  [...text.matchAll(/^static inline void ([^{;]*);/gm)].map(([, each]) =>
    each.replace(/\n */g, ""),
  );

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

test.each([
  ["dht 4", ["dht4(const double *x, double *y)", "idht4(const double *x, double *y)"]],
  [
    "conv 64 --filter-length 2 --type f32 --target avx2",
    ["conv64by2(const float *x, const float *h, float *y)"],
  ],
  [
    "conv 65 --filter-length 1",
    [
      "conv65by1_init(conv65by1_plan *plan)",
      "conv65by1(conv65by1_plan *plan, const double *x, const double *h, double *y)",
    ],
  ],
  [
    "fir 3 --type f32",
    [
      "fir3_init(fir3_state *state, const float *h)",
      "fir3_process(fir3_state *state, const float *x, float *y, size_t count)",
      "fir3_reset(fir3_state *state)",
      "fir3_set_taps(fir3_state *state, const float *h, size_t count)",
    ],
  ],
])("gen %s --lang c declares its interface, and needs no compiler", async (request, wanted) => {
  vi.stubEnv("PATH", "");
  expect(prototypes(await c(request))).toEqual(wanted);
});

test("every rule of a table has a template in C, or lists its values", () => {
  const variants = read(`${ROOT}generator/program/tables.ts`)
    .split(/readonly rule:/)
    .slice(1);
  const rules = variants
    .filter((variant) => !/readonly values:/.test(variant.split("}")[0]))
    .flatMap((variant) => variant.split(";")[0].match(/\w+/g));
  expect(rules).toContain("twiddles");
  expect(rules.filter((rule) => !hasTemplate(fillerOf(rule)))).toEqual([]);
});

/** Passes what a method of a printer gives through `spoil`. */
function mutate(owner, method, spoil) {
  const sound = owner[method];
  vi.spyOn(owner, method).mockImplementation(function (...args) {
    return spoil(sound.apply(this, args), this);
  });
}

const inText = (from, to) => (value) => ({ ...value, text: value.text.replace(from, to) });
const inLibrary = (part, from, to) => (name, library) => {
  for (const [key, text] of library[part]) library[part].set(key, text.replace(from, to));
  return name;
};

test.each([
  ["flips a sign", () => mutate(floatSpelling, "value", inText(/^t7 - /, "t7 + "))],
  ["cuts a constant short", () => mutate(floatSpelling, "value", inText(/^K0$/, "0.7071f"))],
  ["leaves a bracket open", () => mutate(floatSpelling, "value", inText(/^t7 - /, "(t7 - "))],
  [
    "swaps two lanes",
    () => mutate(Library.prototype, "share", inLibrary("shared", "0, 4, 1, 5", "0, 4, 5, 1")),
  ],
  [
    "spoils a table",
    () => mutate(Library.prototype, "use", inLibrary("functions", "t * k", "t + k")),
  ],
  ["makes an array too short", () => mutate(Unit.prototype, "roomFor", (room) => room >> 1)],
])("a printer of C that %s fails generation", async (_, sabotage) => {
  const request = { kind: "fft", size: 128, type: "f32", target: "sse2", lang: "c", effort: 0 };
  sabotage();
  await expect(generate(request)).rejects.toThrow(VerificationError);
});

test.each([
  ["flips a sign", / \+ /, " - "],
  ["counts from 0", "xr(1)", "xr(0)"],
  ["forgets the imaginary parts", "complex(yr, yi)", "yr"],
  ["refuses the right length", "~= 3", "~= 6"],
  ["leaves a matrix in MATLAB's order", "permute(double(x), [2 1])", "double(x)", "2x3"],
  ["returns the transpose", "reshape(y, [3 2])", "reshape(y, [2 3])", "2x3"],
])("a printer of MATLAB that %s fails generation", async (_, from, to, size = 3) => {
  const spoil = ([name, text]) => [name, text.replace(from, to)];
  mutate(matlab, "files", async (files) => new Map([...(await files)].map(spoil)));
  const request = { kind: "fft", size, lang: "matlab", effort: 0 };
  await expect(generate(request)).rejects.toThrow(VerificationError);
});

test.each([
  ["float", "16777216.0f + 1.0f - 16777216.0f", 0],
  ["double", "7 / 2 * 2.0 + -7 % 3", 5],
  ["uint16_t", "(uint16_t)65535 * 3 >> 1", 32766],
  ["uint32_t", "4000000000u * 3u >> 1", 1705032704],
  ["uint32_t", "-1 < 1u ? 1 : (int16_t)40000 + 30000", 4464],
  ["uint64_t", "((uint64_t)1 << 63) * 2 - 1", 2n ** 64n - 1n],
])("translated C computes a %s from %s as a compiler does", (type, expression, wanted) => {
  const [[, host]] = translatedHosts(`static const ${type} value[1] = {${expression}};`);
  expect([...host().read("value")]).toEqual([wanted]);
});

test("gen verify exits 2 where there is no compiler", async () => {
  scratch();
  await c("dht 2 --out .");
  vi.stubEnv("CC", "no-such-compiler");
  const err = expect.stringMatching(/"no-such-compiler" was not found/);
  expect(await gen("verify dht2.h")).toMatchObject({ status: 2, err });
});

test("gen verify blames only the MATLAB file that is wrong, and finds a function's partner", async () => {
  scratch();
  await ok("bilinear 2 --lang matlab --out .");
  await ok("conv 2 --prepared --lang matlab --out .");
  edit("D2t.m", (text) => text.replace(" + ", " - "));
  const { status, out } = await gen("verify .");
  expect(status).toBe(1);
  expect(out.match(/^WRONG +\S+/gm)).toEqual(["WRONG  D2t.m:"]);
  expect(out).toContain("ok     conv2Prepare.m");
});

test.each([
  ...[
    "register",
    "class",
    "sinf",
    "y1",
    "memcpy",
    "size_t",
    "NULL",
    "_a",
    "a__b",
    "mtx",
    "ks_a",
    "math",
    "é",
    "nt",
  ].map((name) => `fft 2 --lang c --name ${name}`),
  ...["end", "zeros", "f", "x", "_a", "a$", "a".repeat(63)].map(
    (name) => `fft 2 --lang matlab --name ${name}`,
  ),
  "fft 2 --lang matlab --strided",
])("gen %s is refused", async (request) => {
  const err = expect.stringMatching(/--name|Leave out/);
  expect(await gen(request)).toMatchObject({ status: 2, out: "", err });
});
