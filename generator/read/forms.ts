import { checkConvolution, flatten, termsOf } from "../algebra/convolution-forms.ts";
import type { BilinearForm, ConvolutionForm, MatrixExpression } from "../algebra/forms.ts";
import { dimensions } from "../algebra/matrix.ts";
import type { Scalar } from "../algebra/scalar.ts";
import { lazy } from "../arrays.ts";
import { host } from "../host/index.ts";
import { listed, quoted, visible, within } from "../messages.ts";
import { entryOf } from "./entry.ts";
import { gridOf, isStructured } from "./formats/json.ts";
import { checkSize, type Grid } from "./grid.ts";
import { Json } from "./json.ts";
import { type Opened, openNumbers, readGrid } from "./numbers.ts";
import { splitReference } from "./reference.ts";
import { type Note, refuse } from "./source.ts";

const FOLDER = host.path.join(host.root, "spec/forms");
const MOST_PARTS = 200;
/** Proving that a form is a convolution takes time in the cube of its terms. */
const MOST_TERMS = 32;

/** The forms in spec/forms, shortest first. */
export const builtInForms: () => ConvolutionForm[] = lazy(() =>
  host
    .list(FOLDER)
    .filter((name) => name.endsWith(".json"))
    .map((name) => Json.read(host.path.join(FOLDER, name)))
    .filter((json) => json.has("D") || json.has("nest"))
    .map((json) => new FormReader().convolution(json))
    .sort((a, b) => termsOf(a) - termsOf(b)),
);

/** Reads matrices and forms, following the references from one file to another. */
export class FormReader {
  /** The references being followed, outermost first. */
  private readonly open: string[] = [];
  private parts = 0;

  constructor(private readonly note?: Note) {}

  /** A file in any format, or one part of it, as in "3.json#F". */
  matrixFile(reference: string): MatrixExpression {
    return this.matrixOf(openNumbers(reference, "matrix"));
  }

  matrixOf(opened: Opened): MatrixExpression {
    const { path, text, part } = opened.file;
    // A form that names its own matrices, or a built-in form's, needs no note for each.
    const note = this.open.length === 0 || part === undefined ? this.note : undefined;
    if (!isStructured(opened.file)) return rowsOf(readGrid(opened, note));
    const json = Json.read(path, text);
    const matrix = part ? this.part(json, part) : this.matrix(json);
    note?.(`${visible(path)}: read as JSON with structure: ${dimensions(matrix).join(" × ")}`);
    return matrix;
  }

  /** One form file, or the three matrices L, R and P. */
  bilinearFiles(paths: readonly string[]): BilinearForm {
    if (paths.length === 1) return this.bilinear(Json.read(paths[0]!));
    const [L, R, P] = paths.map((path) => this.matrixFile(path));
    return within(visible(paths.join(", ")), () => fitted({ L: L!, R: R!, P: P! }));
  }

  convolution(json: Json): ConvolutionForm {
    this.count(json);
    if (json.type === "string") return this.follow(json, (to) => this.convolution(Json.read(to)));
    if (json.has("nest")) return this.nest(json);
    const members = json.members("a convolution form", ["convolution", "summary", "D", "F"]);
    const [D, F] = [this.matrix(json.member("D")), this.matrix(json.member("F"))];
    const n = this.prove(json, { L: D, R: D, P: F });
    const summary = members.get("summary")?.text ?? `the factors of a ${n}-term convolution`;
    // The summary goes into doc comments, which it must not end or give tags to.
    return [{ n, summary: visible(summary).replace(/(?<=\*)\/|@/g, "\\$&"), D, F }];
  }

  private nest(json: Json): ConvolutionForm {
    const claim = json.members("a nest", ["convolution", "summary", "nest"]).get("convolution");
    const parts = json.member("nest").items("a list of forms");
    const form = parts.flatMap((part) => this.convolution(part));
    if (form.length === 0) json.fail("the nest is empty");
    const factors = form.map(({ D }) => D);
    json.blame(() => checkSize(...dimensions({ type: "kronecker", factors }), "matrix"));
    if (claim && claim.text !== String(termsOf(form))) {
      claim.fail(`this nest is a convolution of ${termsOf(form)} terms, not ${quoted(claim.text)}`);
    }
    return form;
  }

  private bilinear(json: Json): BilinearForm {
    if (json.has("D") || json.has("nest")) return flatten(this.convolution(json));
    json.members("a bilinear form", ["L", "R", "P", "convolution", "summary"]);
    const [L, R, P] = ["L", "R", "P"].map((key) => this.matrix(json.member(key)));
    const form = json.blame(() => fitted({ L: L!, R: R!, P: P! }));
    if (json.has("convolution")) this.prove(json, form);
    return form;
  }

  /** Checks the claim that a form is a convolution, and gives its number of terms. */
  private prove(json: Json, form: BilinearForm): number {
    const claim = json.has("convolution") ? json.member("convolution") : undefined;
    const n = claim ? Number(claim.text) : dimensions(form.L)[1];
    if (!(Number.isInteger(n) && n >= 1 && n <= MOST_TERMS)) {
      (claim ?? json).fail(`a base form has from 1 to ${MOST_TERMS} terms. Nest forms for more`);
    }
    json.blame(() => checkConvolution(fitted(form), n));
    return n;
  }

  private part(json: Json, name: string): MatrixExpression {
    if (json.has("nest") && (name === "D" || name === "F")) {
      return flatten(this.convolution(json))[name === "D" ? "L" : "P"];
    }
    return this.matrix(json.member(name));
  }

  private matrix(json: Json): MatrixExpression {
    this.count(json);
    if (json.type === "string") return this.follow(json, (to) => this.matrixFile(to));
    if (json.type !== "object") return rowsOf(gridOf(json, "matrix"));
    if (json.has("scale")) {
      json.members("a scaled matrix", ["scale", "of"]);
      const by = json.member("scale");
      return scaled(this.matrix(json.member("of")), by.blame(() => entryOf(by.text, "matrix")).re);
    }
    const parts = json.has("nest") ? ["D", "F"] : [..."DFLRP"].filter((key) => json.has(key));
    if (parts.length > 0) {
      const endings = listed(parts.map((key) => `#${key}`));
      json.fail(`this is a form. Add ${endings} to the file's name to pick one of its matrices`);
    }
    const members = json.members("a matrix", [
      "rows",
      "kronecker",
      "product",
      "transpose",
      "scale",
    ]);
    if (members.size !== 1)
      json.fail("a matrix takes one of rows, kronecker, product and transpose");
    const [[type, operand]] = [...members] as [[string, Json]];
    if (type === "rows") return rowsOf(gridOf(operand, "matrix"));
    if (type === "transpose") return { type, of: this.matrix(operand) };
    return this.combination(type as "kronecker" | "product", operand);
  }

  private combination(type: "kronecker" | "product", json: Json): MatrixExpression {
    const items = json.items("a list of matrices");
    if (items.length === 0) json.fail(`the ${type} has no factors`);
    const factors = items.map((item) => this.matrix(item));
    const sizes = factors.map(dimensions);
    const misfit = sizes.findIndex(([rows], i) => i > 0 && rows !== sizes[i - 1]![1]);
    if (type === "product" && misfit > 0) {
      const [left, right] = [misfit - 1, misfit].map((i) => sizes[i]!.join(" × "));
      items[misfit]!.fail(`a ${left} matrix cannot be multiplied by a ${right} one`);
    }
    json.blame(() => checkSize(...dimensions({ type, factors }), "matrix"));
    return { type, factors };
  }

  /** Reads the file that a string names: beside the file that names it, or else in spec/forms. */
  private follow<T>(json: Json, read: (reference: string) => T): T {
    const { path, text } = json;
    const { dirname, isAbsolute, join, resolve } = host.path;
    const named = isAbsolute(text) ? text : join(dirname(path), text);
    const beside = text.startsWith("#") ? path + text : named;
    const target = [beside, join(FOLDER, text)].find((to) => host.exists(splitReference(to)[0]));
    if (!target) json.fail(`there is no file ${quoted(text)} beside this one`);
    if (this.open.includes(resolve(target))) json.fail(`${quoted(text)} refers to itself`);
    this.open.push(resolve(target));
    const result = read(target);
    this.open.pop();
    return result;
  }

  private count(json: Json): void {
    if (++this.parts > MOST_PARTS) json.fail(`the form has more than ${MOST_PARTS} parts`);
  }
}

function rowsOf(grid: Grid): MatrixExpression {
  return { type: "rows", rows: grid.map((row) => row.map((entry) => entry.re)) };
}

function scaled(m: MatrixExpression, by: Scalar): MatrixExpression {
  if (m.type === "rows") return { ...m, rows: m.rows.map((row) => row.map((c) => c.mul(by))) };
  if (m.type === "transpose") return { ...m, of: scaled(m.of, by) };
  return { ...m, factors: m.factors.with(0, scaled(m.factors[0]!, by)) };
}

function fitted(form: BilinearForm): BilinearForm {
  const [left, right, sums] = [dimensions(form.L)[0], dimensions(form.R)[0], dimensions(form.P)[1]];
  if (left === right && right === sums) return form;
  refuse(
    `each product needs a row of both input matrices and a column of the output matrix, but they have ${left} rows, ${right} rows and ${sums} columns`,
  );
}
