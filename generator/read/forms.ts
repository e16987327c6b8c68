import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseConstant } from "../algebra/expression.ts";
import type { ConvolutionForm, MatrixExpression } from "../algebra/forms.ts";
import { Scalar } from "../algebra/scalar.ts";
import { lazy } from "../arrays.ts";
import { Json } from "./json.ts";

const FOLDER = fileURLToPath(new URL("../../spec/forms/", import.meta.url));

/** The forms in spec/forms, smallest first. */
export const builtInForms: () => ConvolutionForm[] = lazy(() =>
  readdirSync(FOLDER)
    .filter((name) => name.endsWith(".json"))
    .sort((a, b) => parseInt(a) - parseInt(b))
    .map((name) => formOf(Json.read(join(FOLDER, name)))),
);

function formOf(json: Json): ConvolutionForm {
  if (json.has("nest"))
    return json
      .member("nest")
      .items("files")
      .flatMap((f) => formOf(Json.read(join(dirname(json.path), f.text))));
  return [
    {
      n: Number(json.member("convolution").text),
      summary: json.member("summary").text,
      D: matrixOf(json.member("D")),
      F: matrixOf(json.member("F")),
    },
  ];
}
function matrixOf(json: Json, by = Scalar.ONE): MatrixExpression {
  if (json.has("scale"))
    return matrixOf(json.member("of"), parseConstant(json.member("scale").text).re);
  return {
    type: "rows",
    rows: json
      .items("rows")
      .map((row) => row.items("a row").map((e) => parseConstant(e.text).re.mul(by))),
  };
}
