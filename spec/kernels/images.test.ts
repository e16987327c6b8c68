import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { convolve, NUMBERS, wrap } from "../reference/convolutions.ts";
import { filtered, gaussian, pointsOf, tapsOf } from "./grids.ts";
import { expectClose, kernel, noise, refusal } from "./support.ts";

const { cases } = JSON.parse(readFileSync("spec/fixtures/scipy-convolutions.json", "utf8"));

test.each(cases)(
  "$request.size by $request.filterLength gives SciPy's answers in every mode and boundary",
  async ({ request, x, h, answers }) => {
    for (const [label, answer] of Object.entries(answers)) {
      const [kind, mode, boundary] = label.split(" ");
      const { functions } = await kernel({ ...request, kind, mode, boundary, method: "direct" });
      expectClose(functions[0](x, h), answer, label);
    }
  },
);

describe.each(["fill", "wrap", "symm", "mirror", "nearest"])(
  "--boundary %s in loops",
  (boundary) => {
    test.each([
      ["19x21", "4x3", "same", "definition"],
      ["30x33", "12x13", "same", "transforms"],
    ])("%s by %s, %s", async (size, filterLength, mode, method) => {
      const request = { kind: "conv", size, filterLength, mode, boundary };
      const [x, h] = [noise(pointsOf(size)), noise(pointsOf(filterLength), 2)];
      const { functions, source } = await kernel(request);
      expect(source).toMatch(new RegExp(`Method:.*${method}`));
      expectClose(functions[0](x, h), filtered(request, x, h));
    });
  },
);

test.each([
  ["4x4", 16],
  ["6x6", 36],
])("valid %s by 3x3 takes %i products", async (size, products) => {
  const request = { kind: "conv", size, filterLength: "3x3", mode: "valid" };
  const { functions, source } = await kernel({ ...request, minimize: "products" });
  const [x, h] = [noise(pointsOf(size)), noise(9, 2)];
  expect(source).toContain(`Products of data with data: ${products}.`);
  expectClose(functions[0](x, h), filtered(request, x, h));
});

describe("--taps in two dimensions", () => {
  const request = { kind: "conv", size: "20x24", filterLength: "9x9", mode: "same" };
  const x = noise(480);

  test.each([
    ["f64", 20, "separable", 1e-14],
    ["f32", 8, "separable", 1e-6],
    ["f64", 8, "by the definition", 1e-14],
    ["f32", 4, "by the definition", 1e-6],
  ])("in %s, a Gaussian of %i decimals is %s", async (type, decimals, method, tolerance) => {
    const taps = gaussian(9, 1.5, decimals);
    const { functions, source } = await kernel({ ...request, type }, tapsOf(taps, 9));
    expect(source).toContain(`Method: ${method}`);
    expectClose(functions[0](x), filtered(request, x, taps), "", tolerance);
  });

  test("a difference of Gaussians has rank 2", async () => {
    const taps = gaussian(9, 1).map((tap, i) => tap - gaussian(9, 2)[i]);
    const { functions, source } = await kernel({
      ...request,
      method: "separable",
      taps: taps.join(),
    });
    expect(source).toContain("taps of rank 2");
    expectClose(functions[0](x), filtered(request, x, taps));
  });
});

test("the doc comment of correlate gives the lag of its peak", async () => {
  const h = noise(4);
  for (const mode of ["full", "same", "valid"]) {
    const { functions, source } = await kernel({
      kind: "correlate",
      size: 12,
      filterLength: 4,
      mode,
    });
    const y = Array.from(functions[0]([0, 0, 0, 0, 0, ...h, 0, 0, 0], h));
    const [, shift = 0] = /The lag of y\[k\] is k([-+]\d+)?,/.exec(source);
    expect(y.indexOf(Math.max(...y)) + Number(shift), mode).toBe(5);
  }
});

test("a kernel with taps speaks of no h, and prints decimals as decimals", async () => {
  const { source } = await kernel({ kind: "conv", size: 300, taps: "0.0076000000000000009,1/3,2" });
  const [comment] = source.match(/\/\*\*[^]*?\*\//);
  expect(comment).toContain("[0.007600000000000001, 1/3, 2]");
  expect(comment).not.toMatch(/\bh\b/);
});

test.each([
  [21, 1],
  [200, 1],
  [201, -1],
])("%i taps that mirror with sign %i take half the multiplications", async (m, sign) => {
  const taps = noise(m).map((tap, i, all) => tap + sign * all[m - 1 - i]);
  const request = { kind: "conv", size: 400, mode: "valid", method: "direct" };
  const { conv400, counts } = await kernel(request, tapsOf(taps));
  expect(counts.conv400.muls).toBeLessThanOrEqual((401 - m) * Math.ceil(m / 2));
  expectClose(conv400(noise(400)), convolve(NUMBERS, noise(400), taps).slice(m - 1, 400));
});

test.each([
  [{ size: 1000, filterLength: 3 }, 3000],
  [{ size: 3, filterLength: 1000, prepared: true }, 3000],
  [{ size: 1000, mode: "valid" }, 1000],
  [{ size: 3, filterLength: 1000, mode: "same" }, 9],
])("conv %j multiplies no more than its definition", async (request, muls) => {
  const { counts } = await kernel({ kind: "conv", ...request });
  expect(Object.values(counts).at(-1).muls).toBe(muls);
});

test.each([
  [{ size: "5x2", filterLength: "3x4", mode: "valid" }, /x is 5x2 and the filter is 3x4/],
  [{ size: "8x8", filterLength: 3 }, /two dimensions.*such as 3x3, 1x3 or 3x1/],
  [{ size: 8, filterLength: "3x3" }, /one dimension/],
  [{ size: "8x8", filterLength: "2x3", taps: "1,2,3,4" }, /4 values.*filter of 2x3/],
  [{ size: "8x8", filterLength: "3x3", square: true }, /is 8x8, not 3x3/],
  [{ size: "8x8", method: "separable" }, /needs two dimensions, and the filter as --taps/],
  [{ size: "8x8", filterLength: "2x2", taps: "1,2,3,5", method: "separable" }, /These are not/],
  [{ size: "1x100000", filterLength: "100000x1" }, /over the limit/],
  [{ kind: "cyclic", size: "4x4", taps: "1,2,3" }, /filter of 4x4/],
])("%j is refused with the reason", async (request, reason) => {
  expect(await refusal({ kind: "conv", ...request })).toMatch(reason);
});

test("a cyclic convolution by plain sums may write over h", async () => {
  const { cyclic61, source } = await kernel({ kind: "cyclic", size: 61, method: "direct" });
  const [x, h] = [noise(61), Float64Array.from(noise(61, 2))];
  const wanted = wrap(NUMBERS, x, [...h], 1);
  expect(source).toContain("Method: by the definition.");
  expectClose(cyclic61(x, h, h), wanted);
});
