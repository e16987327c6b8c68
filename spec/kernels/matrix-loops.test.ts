import { expect, test } from "vitest";
import { generate } from "../../generator/index.ts";
import { checked, grid, random, requestFor, transposed } from "./matrices.ts";
import { kernel, noise, recover } from "./support.ts";

test.each([
  ["1,0,0,0 / 0,0,1,0", 0],
  ["0,2,0,0,0", 1],
  ["0 / 1 / 0", 0],
  ["0", 0],
  ["0,0 / 0,0 / 0,0", 0],
  ["0,0,0 / 0,5,0 / 0,0,0", 1],
])("the degenerate matrix %s takes %i operations", async (rows, operations) => {
  const M = rows.split(" / ").map((row) => row.split(",").map(Number));
  const { m, mt, counts } = await kernel(requestFor(M));
  expect(recover(m, M[0].length)).toEqual(M);
  expect(recover(mt, M.length)).toEqual(transposed(M));
  for (const { adds, muls } of Object.values(counts)) expect(adds + muls).toBe(operations);
});

// Generation runs the text, in place too where the matrix is square.
test.each([
  [37, 45],
  [66, 66],
  [3, 90],
])("a dense matrix of %i × %i is loops in vectors, whatever is left over", async (m, n) => {
  const request = requestFor(random(m, n, 1, noise), { type: "f32", lang: "c", target: "avx2" });
  expect((await generate(request)).source).toContain("Method: loops over a table");
});

test("a structured matrix keeps its fast algorithm, though that is too long for one function", async () => {
  const parity = (bits) => (bits === 0 ? 1 : -parity(bits & (bits - 1)));
  const hadamard = grid(256, 256, (i, j) => parity(i & j));
  expect(await checked(hadamard)).toMatchObject({ adds: 256 * 8, muls: 0 });
});
