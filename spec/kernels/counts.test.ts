import { describe, expect, test } from "vitest";
import { generate } from "../../generator/index.ts";
import { publishedRecords } from "../../generator/explain/records.ts";
import { isMinimal } from "../../scripts/records/minimal.ts";
import printed from "../fixtures/printed-forms.json" with { type: "json" };
import { scratch } from "../workflow/support.ts";
import { countsOf, FORMS, total } from "./counted.ts";
import { kernel } from "./support.ts";

test("fft --minimize ops is no dearer than genfft, before any random walk", async () => {
  const rows = publishedRecords().filter(
    ({ kind, source, n }) =>
      kind === "fft" && source === "genfft" && (n <= 16 || n === 32 || n === 64),
  );
  expect(rows.length).toBe(17);
  for (const row of rows) {
    const { counts } = await kernel({ kind: "fft", size: row.n, minimize: "ops" });
    expect(total(counts[`fft${row.n}`]), `fft${row.n}`).toBeLessThanOrEqual(total(row));
  }
});

describe("flat matrices", () => {
  test.each(["F3", "F4", "F8"])(
    "%s and its transpose are no dearer than PLinOpt's",
    async (name) => {
      const { rows, denominator } = printed[name];
      scratch({
        [`${name}.csv`]: rows
          .map((row) => row.map((entry) => `${entry}/${denominator}`).join(" "))
          .join("\n"),
      });
      for (const [routine, counts] of await countsOf({ kind: "matrix", files: [`${name}.csv`] })) {
        const { plinoptAdds, plinoptMuls } = FORMS.find((row) => row.name === routine);
        expect(total(counts), routine).toBeLessThanOrEqual(plinoptAdds + plinoptMuls);
      }
    },
  );

  test("Winograd's variant of Strassen takes 15 additions, and multiplies matrices of matrices", async () => {
    scratch({
      "L.txt": "1 0 0 0\n0 1 0 0\n1 1 -1 -1\n0 0 0 1\n0 0 1 1\n-1 0 1 1\n1 0 -1 0",
      "R.txt": "1 0 0 0\n0 0 1 0\n0 0 0 1\n1 -1 -1 1\n-1 1 0 0\n1 -1 0 1\n0 -1 0 1",
      "P.txt": "1 1 0 0 0 0 0\n1 0 1 0 1 1 0\n1 0 0 -1 0 1 1\n1 0 0 0 1 1 1",
    });
    const request = {
      kind: "form",
      files: ["L.txt", "R.txt", "P.txt"],
      type: "ring",
      name: "strassen",
      effort: 20,
    };
    const { strassen, counts } = await kernel(request);
    expect(counts.strassen).toEqual({ adds: 15, muls: 7 });

    const over =
      ({ add, mul }) =>
      (a, b) =>
        [0, 1, 2, 3].map((k) => add(mul(a[k & 2], b[k & 1]), mul(a[(k & 2) + 1], b[(k & 1) + 2])));
    const blocks = {
      add: (a, b) => a.map((v, i) => v + b[i]),
      sub: (a, b) => a.map((v, i) => v - b[i]),
      neg: (a) => a.map((v) => 0 - v),
      mul: over({ add: (a, b) => a + b, mul: (a, b) => a * b }),
    };
    const [a, b] = [1, 2].map((seed) =>
      [1, 2, 3, 4].map((i) => [i + seed, i * i, 7 - i, seed * i + 5]),
    );
    expect(strassen(blocks, a, b)).toEqual(over(blocks)(a, b));
  });
});

test("the exhaustive search proves 6 additions for D3, and finds that 7 are too many", () => {
  const D3 = printed.D3.rows.map((row) => row.map((value) => ({ value })));
  expect([isMinimal(D3, 6), isMinimal(D3, 7)]).toEqual([true, false]);
});

test("a seed gives the same bytes every time, and more effort never costs operations", async () => {
  const request = { kind: "fft", size: 7, minimize: "ops", seed: 3 };
  const [first, second, lazy] = [
    await generate(request),
    await generate(request),
    await generate({ ...request, effort: 0 }),
  ];
  expect(second.source).toBe(first.source);
  expect(total(first.counts.fft7)).toBeLessThanOrEqual(total(lazy.counts.fft7));
});
