import { join } from "node:path";
import { expect, test } from "vitest";
import { expand } from "../../generator/algebra/matrix.ts";
import { checkConvolution, flatten, termsOf } from "../../generator/algebra/convolution-forms.ts";
import { builtInForms, FormReader } from "../../generator/read/forms.ts";
import { Json } from "../../generator/read/json.ts";
import { read, ROOT, scratch } from "./support.ts";

const shown = (m) =>
  expand(m)
    .map((row) => row.join(" "))
    .join("; ");

function reading(method, json, others = {}) {
  scratch({ "f.json": typeof json === "string" ? json : JSON.stringify(json), ...others });
  const argument = {
    matrixFile: () => "f.json",
    bilinearFiles: () => ["f.json"],
    convolution: () => Json.read("f.json"),
  };
  return () => new FormReader()[method](argument[method]());
}

test("the built-in forms are convolutions, nests included", () => {
  expect(builtInForms().map(termsOf)).toEqual(expect.arrayContaining([2, 3, 4, 6, 8, 18]));
  for (const form of builtInForms())
    expect(() => checkConvolution(flatten(form), termsOf(form))).not.toThrow();
});

test.each([
  [{ kronecker: [[[1, -1]], [[2], [3]]] }, "2 -2; 3 -3"],
  [{ product: [[[1, 2]], { transpose: [[3, 4]] }] }, "11"],
  [{ scale: "1/2", of: { kronecker: [[[2]], { rows: [[1, 3]] }] } }, "1 3"],
  [{ transpose: "2.json#D" }, "1 0 1; 0 1 1"],
  [{ product: ["sub/m.json", [[2]]] }, "10; 12"],
])("%j is %s", (json, rows) => {
  const files = { "sub/m.json": '{ "transpose": "m.csv" }', "sub/m.csv": "5,6" };
  expect(shown(reading("matrixFile", json, files)())).toBe(rows);
});

test("a nest takes the user's forms and the built-in ones", () => {
  const mine =
    '{ "summary": "a */ b", "D": [[1,0],[0,1],[1,-1]], "F": [[1,0,0],[1,1,-1],[0,1,0]] }';
  const form = reading(
    "convolution",
    { convolution: 6, nest: ["mine.json", "3.json"] },
    { "mine.json": mine },
  )();
  expect(form.map(({ n }) => n)).toEqual([2, 3]);
  expect(form[0].summary).not.toContain("*/");
});

test("a false convolution is refused at its first wrong coefficient", () => {
  const wrong = read(join(ROOT, "spec/forms/2.json")).replace("[-1, -1, 1]", "[-1, 1, 1]");
  for (const method of ["convolution", "bilinearFiles"]) {
    expect(reading(method, wrong)).toThrow(
      "in y[1], the coefficient of h[1]*x[1] is 2, and should be 0",
    );
  }
});

test.each([
  ["matrixFile", { product: [[[1, 2]], [[1, 2]]] }, "1 × 2 matrix cannot be multiplied by a 1 × 2"],
  ["matrixFile", { transpose: "f.json" }, "refers to itself"],
  ["matrixFile", { transpose: "gone.csv" }, 'no file "gone.csv"'],
  ["matrixFile", { kronecker: Array(10).fill([[1, 1]]) }, "limit of 512 × 512"],
  ["matrixFile", { kroneker: [] }, '"kroneker" is no key'],
  ["matrixFile", "[[1, 2],\n [3]]", "line 2: this row's length is 1"],
  ["matrixFile", "[[1, 2]\n [3, 4]]", "line 2: this is not valid JSON (comma expected)"],
  ["matrixFile", "[".repeat(100_000), "nested too deeply"],
  ["convolution", { convolution: 5, nest: ["2.json", "3.json"] }, "of 6 terms"],
  ["bilinearFiles", { L: [[1]], R: [[1], [2]], P: [[1]] }, "1 rows, 2 rows and 1 columns"],
])("%s refuses case %#", (method, json, message) => expect(reading(method, json)).toThrow(message));
