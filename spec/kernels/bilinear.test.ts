import { kron } from "mathjs";
import { describe, expect, test } from "vitest";
import printed from "../fixtures/printed-forms.json" with { type: "json" };
import { convolve, NUMBERS } from "../reference/convolutions.ts";
import { expectClose, integers, kernel, recover, SIZES } from "./support.ts";

const transposed = (rows) => rows[0].map((_, j) => rows.map((row) => row[j]));

/** The matrix times a multiple of its denominators, where doubles are exact but for the last bit. */
function recoverWhole(f, columns, denominator) {
  return recover(f, columns).map((row) =>
    row.map((entry) => {
      expect(entry * denominator).toBeCloseTo(Math.round(entry * denominator), 10);
      return Math.round(entry * denominator) + 0;
    }),
  );
}

describe.each([
  [2, [2]],
  [3, [3]],
  [4, [2, 2]],
  [6, [2, 3]],
  [8, [2, 2, 2]],
  [18, [2, 3, 3]],
])("the committed bilinear%i", (n, factors) => {
  const D = factors
    .map((factor) => printed[`D${factor}`].rows)
    .reduce((a, b) => kron(a, b))
    .map((row) => row.map((v) => v + 0));
  const committed = () => import(`../../generated/bilinear${n}.ts`);

  test("has D and Dt entry for entry", async () => {
    const module = await committed();
    expect(recover(module[`D${n}`], n)).toEqual(D);
    expect(recover(module[`D${n}t`], D.length)).toEqual(transposed(D));
  });

  test("has an F that is as printed, is the transpose of Ft, and completes the identity", async () => {
    const module = await committed();
    const denominator = printed[`F${n}`]?.denominator ?? 36;
    const F = recoverWhole(module[`F${n}`], D.length, denominator);
    if (n !== 18) expect(F).toEqual(printed[`F${n}`].rows);
    expect(recoverWhole(module[`F${n}t`], 2 * n - 1, denominator)).toEqual(transposed(F));
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) {
        const product = F.map((row) => row.reduce((sum, f, r) => sum + f * D[r][i] * D[r][j], 0));
        expect(product).toEqual(F.map((_, k) => (k === i + j ? denominator : 0)));
      }
    }
  });
});

test("every size up to 32 convolves, and its transposes are transposes", async () => {
  const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
  for (const n of SIZES.slice(0, 32)) {
    const [D, Dt, F, Ft] = (await kernel({ kind: "bilinear", size: n })).functions;
    const [x, h, g] = [integers(n), integers(n, 2), integers(2 * n - 1, 3)];
    const Dh = D(h);
    const products = D(x).map((value, r) => value * Dh[r]);
    expectClose(F(products), convolve(NUMBERS, x, h), `F${n}`, 1e-10);
    expect(dot(Dt(products), h)).toBe(dot(products, Dh));
    expectClose([dot(Ft(g), products)], [dot(g, convolve(NUMBERS, x, h))], `F${n}t`, 1e-9);
  }
});

test("the doc comment says where a form was padded", async () => {
  expect((await kernel({ kind: "bilinear", size: 5 })).source).toContain(
    "D2 ⊗ D3, padded with zeros",
  );
});
