import { Field } from "../../algebra/field.ts";
import type { Matrix, MatrixExpression } from "../../algebra/forms.ts";
import { columnsOf, remember, times } from "../../arrays.ts";
import { build } from "../../graph/builder.ts";
import { count, operations } from "../../graph/count.ts";
import type { Unrolled } from "../../model/loops.ts";
import { recognise } from "./structure/recognise.ts";
import { nonzeros, subjectOf, unstudied, type Part } from "./structure/specimen.ts";

/** Code for so few entries is short whatever their structure, which is then not looked for. */
const FEW_ENTRIES = 100;

/** What straight-line code for some matrices would be like, without the search for it. */
export function unrolledOf(matrices: readonly MatrixExpression[], modulus?: bigint): Unrolled {
  const field = new Field(modulus);
  const each = matrices.map((m) => estimateOf(m, field));
  return {
    operations: each.reduce((sum, one) => sum + one.operations, 0),
    // The larger part of the work decides.
    hasStructure: each.reduce((most, one) => (one.operations > most.operations ? one : most))
      .hasStructure,
  };
}

function estimateOf(m: MatrixExpression, field: Field): Unrolled {
  if (m.type === "transpose") return estimateOf(m.of, field);
  // A matrix that is given in factors has shown its structure.
  if (m.type !== "rows") return { operations: 0, hasStructure: true };
  const rows = m.rows.map((row) => row.map((c) => field.reduce(c)));
  const [plain, found] = [plainOperations(rows), byStructure(rows, field)];
  return { operations: Math.min(plain, found), hasStructure: 2 * found < plain };
}

/** An addition for each entry, or half of one where few sizes let pairs be shared, and its products. */
function plainOperations(rows: Matrix): number {
  const products = (lines: Matrix): number =>
    lines.reduce(
      (sum, line) =>
        sum + new Set(line.filter((c) => !c.isZero && !c.isUnit).map((c) => c.abs())).size,
      0,
    );
  const [entries, muls] = [nonzeros(rows), Math.min(products(rows), products(columnsOf(rows)))];
  return muls + Math.max(0, (8 * muls < entries ? entries / 2 : entries) - rows.length);
}

/** About what the first structure that is found would cost. Infinite if there is none. */
function byStructure(rows: Matrix, field: Field): number {
  const [step] = nonzeros(rows) < FEW_ENTRIES ? [] : recognise(subjectOf(rows, field, unstudied));
  if (!step) return Infinity;
  const operationsOf = (part: Part): number => {
    const n = Math.max(part.inputs, part.outputs);
    // Any other part is a transform or a convolution.
    if (!part.bare) return 2 * n * (32 - Math.clz32(n - 1));
    return Math.min(plainOperations(part.entries()), byStructure(part.entries(), field));
  };
  const known = new Map<Part, number>();
  let total = 0;
  const own = build(rows[0]!.length, (g, x) =>
    step.run(g, x, (problem) => {
      const part = problem as Part;
      total += remember(known, part, () => operationsOf(part));
      return times(part.outputs, () => g.input());
    }),
  );
  return total + operations(count(own));
}
