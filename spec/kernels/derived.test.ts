import { describe, expect, test } from "vitest";
import { modularFactors, rationalFactors } from "../../generator/algebra/factors.ts";
import { Scalar } from "../../generator/algebra/scalar.ts";
import { leanestTile } from "../../generator/algorithms/forms/tile.ts";
import { doubles } from "../../generator/graph/arithmetics.ts";
import { evaluate } from "../../generator/graph/evaluate.ts";
import { policyOf } from "../../generator/plan/straight-line/policy.ts";
import { BIGINTS, convolve, keep, NUMBERS } from "../reference/convolutions.ts";
import { expectLeanest } from "./products.ts";
import { bigints, expectClose, integers, kernel, noise, recover, refusal } from "./support.ts";

describe("--minimize products", () => {
  test.each([
    [{ kind: "conv", size: 4 }, 7],
    [{ kind: "conv", size: 7, type: "bigint" }, 13],
    [{ kind: "conv", size: 5, filterLength: 3, prepared: true }, 7],
    [{ kind: "conv", size: 6, filterLength: 3, mode: "valid", prepared: true }, 6],
    [{ kind: "conv", size: 3, filterLength: 7, mode: "valid", type: "bigint" }, 7],
    [{ kind: "conv", size: 5, type: "ring" }, 13],
    [{ kind: "conv", size: 6, type: "ring" }, 17],
    [{ kind: "conv", size: 7, type: "ring" }, 22],
    // Four points, and then quadratics.
    [{ kind: "conv", size: 4, modulus: 3 }, 9],
    [{ kind: "conv", size: 5, modulus: 5 }, 11],
    [{ kind: "cyclic", size: 7, type: "bigint", prepared: true }, 12],
    // z⁵ − 1 has a root and two quadratic factors modulo 19.
    [{ kind: "cyclic", size: 5, modulus: 19 }, 7],
  ])("%j takes %i", expectLeanest);
});

test("the default on big integers divides exactly, whatever the signs", async () => {
  for (const size of [5, 8]) {
    const [f] = (await kernel({ kind: "conv", size, type: "bigint" })).functions;
    for (let seed = 1; seed < 50; seed++) {
      const [x, h] = [bigints(size, seed), bigints(size, seed + 100)];
      expect(f(x, h)).toEqual(convolve(BIGINTS, x, h));
    }
  }
});

test.each([
  [1, 3],
  [3, 1],
  [2, 2],
  [2, 3],
  [6, 3],
  [3, 7],
])("the tile F(%i, %i) convolves in m + r − 1 products, under any policy", (m, r) => {
  const { data, filter, output } = leanestTile(m, r, policyOf({ effort: 0 }, { type: "f64" }));
  const [x, h] = [integers(m + r - 1), integers(r, 2)];
  const H = evaluate(filter, doubles, h);
  const products = evaluate(data, doubles, x).map((value, k) => value * H[k]);
  expect(products.length).toBe(m + r - 1);
  expectClose(
    evaluate(output, doubles, products),
    keep(convolve(NUMBERS, x, h), x.length, "valid"),
  );
});

test.each([
  [12, 1n, undefined, [1, 1, 2, 2, 2, 4]],
  [6, -1n, undefined, [2, 4]],
  [6, 8n, undefined, [2, 4]],
  [7, 1n, 2n, [1, 3, 3]],
  [5, 3n, 11n, [5]],
  [8, -1n, 2n ** 127n - 1n, [2, 2, 2, 2]],
])("z^%i − (%d), modulo %s if at all, is the product of its factors", (n, alpha, q, degrees) => {
  const factors = q ? modularFactors(n, alpha, q) : rationalFactors(n, Scalar.of(alpha));
  expect(factors.map((factor) => factor.length - 1).sort()).toEqual(degrees);
  const product = factors
    .map((f) => f.map(({ num }) => num))
    .reduce((a, b) => convolve(BIGINTS, a, b));
  const rest = product.map((c, j) => c - (j === n ? 1n : j === 0 ? -alpha : 0n));
  expect(rest.map((c) => (q ? c % q : c))).toEqual(Array(n + 1).fill(0n));
});

describe("bilinear", () => {
  const expectConvolves = ([D, , F], n) => {
    const [x, h] = [integers(n), integers(n, 2)];
    const Dh = D(h);
    expectClose(F(D(x).map((value, r) => value * Dh[r])), convolve(NUMBERS, x, h), "", 1e-9);
  };

  test.each([
    ["0,1,-1,1/2,inf", [0, 1, -1, 0.5, Infinity]],
    ["2, Inf, -1, 0.25, 1, -2, 3", [2, Infinity, -1, 0.25, 1, -2, 3]],
    ["sqrt(2),5,-sqrt(2)", [Math.SQRT2, 5, -Math.SQRT2]],
  ])("--at %s has those rows in that order", async (at, points) => {
    const size = (points.length + 1) / 2;
    const { functions } = await kernel({ kind: "bilinear", size, at });
    const row = (p) =>
      Array.from({ length: size }, (_, j) => (p === Infinity ? Number(j === size - 1) : p ** j));
    expectClose(recover(functions[0], size).flat(), points.map(row));
    expectConvolves(functions, size);
  });

  test.each([
    [{ at: "0,1/2,0.5" }, /repeats a point: "1\/2" and "0.5"/],
    [{ at: "inf,0,-inf" }, /repeats a point/],
    [{ at: "0,1,8", modulus: 7 }, /repeats a point modulo 7/],
    [{ at: "0,1,3", modulus: 15 }, /the difference of "0" and "3" has no inverse/],
    [{ at: "0,1,1/7", modulus: 7 }, /no value modulo 7/],
    [{ at: "0,1" }, /takes 3 points, and --at has 2/],
    [{ at: "0,,1" }, /empty point/],
    [{ at: "0,1,i" }, /not real/],
    [{ at: "0,1,2", type: "bigint" }, /needs integers/],
    [{ at: "0,1,2,1e200,inf", size: 3 }, /range of a double/],
  ])("refuses %j", async (options, reason) => {
    expect(await refusal({ kind: "bilinear", size: 2, ...options })).toMatch(reason);
  });

  test("--minimize products has 2n − 1 rows", async () => {
    const { functions } = await kernel({ kind: "bilinear", size: 5, minimize: "products" });
    expect(functions[0](integers(5)).length).toBe(9);
    expectConvolves(functions, 5);
  });
});

test("the error that a prepared f32 kernel states counts the rounding of its filter", async () => {
  const request = { kind: "conv", size: 16, filterLength: 3, mode: "valid", prepared: true };
  const { source, functions } = await kernel({ ...request, minimize: "products", type: "f32" });
  const [x, h] = [Float32Array.from(noise(16)), Float32Array.from(noise(3))];
  const wanted = Array.from(
    { length: 14 },
    (_, k) => h[0] * x[k + 2] + h[1] * x[k + 1] + h[2] * x[k],
  );
  const stated = Number(/RMS error: ([\d.e-]+),/.exec(source)[1]);
  expectClose(functions[1](x, functions[0](h)), wanted, "", 4 * stated);
});
