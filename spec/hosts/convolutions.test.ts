import { describe, expect, test } from "vitest";
import { generate } from "../../generator/index.ts";
import { filtered, pointsOf } from "../kernels/grids.ts";
import { bigints, expectClose, kernel, noise } from "../kernels/support.ts";
import { convolutionAt, expectSampled } from "../loops/support.ts";
import { BIGINTS, convolve, keep, wrap } from "../reference/convolutions.ts";

// Generating a kernel holds it to its definition, in place too.
describe.each([
  { type: "f32", target: "wasm" },
  { lang: "c", target: "avx2", fma: true, complex: true },
  { modulus: 3329, type: "u16" },
])("as %j", (options) => {
  test.each([
    { kind: "conv", size: "17x19", filterLength: "4x5", mode: "same", boundary: "symm" },
    { kind: "correlate", size: "20x17", filterLength: "14x15", boundary: "wrap", prepared: true },
    { kind: "correlate", size: 300, filterLength: 6, mode: "same", boundary: "symm" },
    { kind: "cyclic", size: "12x16" },
  ])("$kind $size passes its check", async (request) => {
    const { counts } = await generate({ ...request, ...options, effort: 0 });
    expect(Object.values(counts).at(-1).muls).toBeGreaterThan(0);
  });
});

test.each(["fill", "wrap", "symm"])(
  "a filter may be larger than the image, with %s",
  async (boundary) => {
    const request = { kind: "conv", size: "3x5", filterLength: "20x21", boundary };
    const [x, h] = [noise(15), noise(420, 2)];
    expectClose((await kernel(request)).functions[0](x, h), filtered(request, x, h));
  },
);

test.each([
  ["21x23", "3x3", "winograd", "Winograd tiles"],
  ["2x3", "32x33", "direct", "by the definition"],
])("%s by %s on big integers is exact", async (size, filterLength, method, words) => {
  const request = { kind: "conv", size, filterLength, type: "bigint", method };
  const [x, h] = [bigints(pointsOf(size)), bigints(pointsOf(filterLength), 2)];
  const { functions, source } = await kernel(request);
  expect(source).toContain(`Method: ${words}`);
  expect(functions[0](x, h)).toEqual(filtered(request, x, h, BIGINTS));
});

test.each([
  [300, 300, "full"],
  [700, 700, "full"],
  [1000, 23, "same"],
  [70, 401, "valid"],
])("conv %i by %i on big integers, %s, is exact in fewer products", async (n, m, mode) => {
  const request = { kind: "conv", size: n, filterLength: m, mode, type: "bigint", name: "conv" };
  const { conv, counts } = await kernel(request);
  const [x, h] = [bigints(n), bigints(m, 2)];
  expect(conv(x, h)).toEqual(keep(convolve(BIGINTS, x, h), n, mode));
  // These include the small constants of Toom-Cook, which are far quicker than the products.
  expect(counts.conv.muls).toBeLessThan(
    mode === "full" ? (n * m) / 2 : conv(x, h).length * Math.min(n, m),
  );
});

test("a form that scales by a fraction other than 1/k is exact", async () => {
  const request = { kind: "conv", size: 112, filterLength: 98, type: "bigint", name: "conv" };
  const [x, h] = [bigints(112), bigints(98, 2)];
  expect((await kernel(request)).conv(x, h)).toEqual(convolve(BIGINTS, x, h));
});

test("a grid of big integers takes many taps built in", async () => {
  const request = { kind: "conv", size: "20x33", filterLength: "9x11", mode: "same" };
  const [x, taps] = [bigints(660), bigints(99, 2, 1)];
  const [conv] = (await kernel({ ...request, type: "bigint", taps: taps.join() })).functions;
  expect(conv(x)).toEqual(filtered(request, x, taps, BIGINTS));
});

test("a prepared cyclic product of big integers is exact", async () => {
  const [prepare, apply] = (
    await kernel({ kind: "cyclic", size: 120, type: "bigint", prepared: true })
  ).functions;
  const [x, h] = [bigints(120), bigints(120, 2)];
  expect(apply(x, prepare(h))).toEqual(wrap(BIGINTS, x, h, 1n));
});

/** 2 × 2 matrices, whose products do not commute. */
const MATRICES = {
  zero: [0, 0, 0, 0],
  add: (a, b) => a.map((v, i) => v + b[i]),
  sub: (a, b) => a.map((v, i) => v - b[i]),
  neg: (a) => a.map((v) => 0 - v),
  mul: ([a, b, c, d], [e, f, g, h]) => [a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h],
};

const matrices = (n, seed) =>
  noise(n, seed).map((v) => [3, 5, 7, 11].map((k) => Math.floor(((v + 1) * 1000) % k) + 1));

test.each([
  [301, 290],
  [5, 2000],
])("a ring's conv %i by %i keeps x on the left, and may be re-entered", async (n, m) => {
  const [conv] = (await kernel({ kind: "conv", size: n, filterLength: m, type: "ring" })).functions;
  const [x, h] = [matrices(n, 1), matrices(m, 2)];
  let products = 0;
  const mul = (a, b) => {
    if (++products === 100) conv(MATRICES, matrices(n, 3), matrices(m, 4));
    return MATRICES.mul(a, b);
  };
  expect(conv({ ...MATRICES, mul }, x, h)).toEqual(convolve(MATRICES, x, h));
});

test("a 3840 × 2160 image is filtered in place", async () => {
  const [rows, columns] = [2160, 3840];
  const request = { kind: "conv", size: `${rows}x${columns}`, filterLength: "3x3", mode: "same" };
  const [conv] = (await kernel({ ...request, type: "f32" })).functions;
  const pixel = (i) => (i < 0 || i >= rows * columns ? 0 : i % 251);
  const image = new Float32Array(rows * columns).map((_, i) => pixel(i));
  conv(image, [0, 1, 0, 0, 0, 0, 0, -1, 0], image);
  expect(image.findIndex((v, i) => v !== pixel(i + columns) - pixel(i - columns))).toBe(-1);
});

test("a product too long for the caches matches its definition", async () => {
  const [x, h] = [noise(140_000), noise(140_000, 2)];
  const [conv] = (await kernel({ kind: "conv", size: 140_000 })).functions;
  expectSampled(conv(x, h), 279_999, (k) => convolutionAt(x, h, k), 1e-14);
});

test("so does one that is complex, prepared and centred", async () => {
  const n = 100_000;
  const request = { kind: "conv", size: n, mode: "same", complex: true, prepared: true };
  const [prepare, apply] = (await kernel(request)).functions;
  const [x, h] = [noise(2 * n), noise(2 * n, 2)];
  const y = apply(x, prepare(h));
  const [[a, b], [c, d]] = [x, h].map((z) => [0, 1].map((p) => z.filter((_, i) => i % 2 === p)));
  for (const k of [0, 12_345, n - 1]) {
    const at = (u, v) => convolutionAt(u, v, k + ((n - 1) >> 1));
    expectClose(y.slice(2 * k, 2 * k + 2), [at(a, c) - at(b, d), at(a, d) + at(b, c)]);
  }
});
