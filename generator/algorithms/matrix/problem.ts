import type { MatrixExpression } from "../../algebra/forms.ts";
import { dimensions } from "../../algebra/matrix.ts";
import { range } from "../../arrays.ts";
import { host } from "../../host/index.ts";
import type { Problem, Step } from "../../model/problem.ts";
import { alongColumns, alongRows } from "../grid.ts";
import { flat } from "./flat.ts";

/** y = M x, using only the structure that M was written with. */
export function matrixProblem(m: MatrixExpression, name?: string): Problem {
  const [outputs, inputs] = dimensions(m);
  return {
    name: name ?? `Matrix(${outputs} × ${inputs})`,
    key: `${name} ${fingerprint(m)}`,
    inputs,
    outputs,
    steps: ({ policy }) =>
      m.type === "rows" ? flat(m.rows, policy) : asComposed(m, matrixProblem),
  };
}

export function kroneckerOf(factors: readonly MatrixExpression[]): MatrixExpression {
  return factors.length === 1 ? factors[0]! : { type: "kronecker", factors };
}

/** The steps that follow how a matrix is made of others. `pose` gives the problem of each. */
export function asComposed(
  m: Exclude<MatrixExpression, { type: "rows" }>,
  pose: (part: MatrixExpression) => Problem,
): Step[] {
  if (m.type === "transpose")
    return [
      { formula: "the transpose", run: (_g, x, solve) => solve(pose(m.of), x, "transposed") },
    ];
  const { factors } = m;
  if (m.type === "kronecker" && factors.length > 1) {
    return range(1, factors.length).flatMap((cut) =>
      inEitherOrder(
        pose(kroneckerOf(factors.slice(0, cut))),
        pose(kroneckerOf(factors.slice(cut))),
      ),
    );
  }
  const run: Step["run"] = (_g, x, solve) =>
    factors.reduceRight((v, factor) => solve(pose(factor), v), [...x]);
  return [{ formula: `a product of ${factors.length}`, run }];
}

/** A ⊗ B is (A ⊗ I)(I ⊗ B) and (I ⊗ B)(A ⊗ I). Unless both are square, the two differ in cost. */
export function inEitherOrder(A: Problem, B: Problem): Step[] {
  return [
    {
      formula: "(A ⊗ I)(I ⊗ B)",
      run: (_g, x, solve) =>
        alongColumns(
          alongRows(x, B.inputs, (v) => solve(B, v)),
          B.outputs,
          (v) => solve(A, v),
        ),
    },
    {
      formula: "(I ⊗ B)(A ⊗ I)",
      run: (_g, x, solve) =>
        alongRows(
          alongColumns(x, B.inputs, (v) => solve(A, v)),
          B.inputs,
          (v) => solve(B, v),
        ),
    },
  ];
}

const fingerprints = new WeakMap<MatrixExpression, string>();

/** Equal for equal matrices, however they were read. */
export function fingerprint(m: MatrixExpression): string {
  if (!fingerprints.has(m)) {
    const parts =
      m.type === "rows"
        ? m.rows.map((row) => row.join())
        : m.type === "transpose"
          ? [fingerprint(m.of)]
          : m.factors.map(fingerprint);
    fingerprints.set(m, host.sha256(`${m.type} ${parts.join(";")}`));
  }
  return fingerprints.get(m)!;
}
