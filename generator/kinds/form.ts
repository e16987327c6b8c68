import type { BilinearForm, Matrix } from "../algebra/forms.ts";
import { dimensions, expand } from "../algebra/matrix.ts";
import { Scalar } from "../algebra/scalar.ts";
import { wrapper } from "../algorithms/compose.ts";
import { unrolledOf } from "../algorithms/matrix/estimate.ts";
import { fitsTables, formRecipe } from "../algorithms/matrix/loops.ts";
import { intendedForm } from "../algorithms/matrix/structure/decimals.ts";
import { studied } from "../algorithms/matrix/studied.ts";
import { lazy } from "../arrays.ts";
import { RequestError } from "../errors.ts";
import { applied, input, products } from "../model/definition.ts";
import { promisedError, type Routine } from "../model/kernel.ts";
import type { Loops } from "../model/loops.ts";
import { keyOf, type Problem } from "../model/problem.ts";
import { isExact } from "../program/ports.ts";
import { COMMON, nameOf, port, RING_TYPES, ringType } from "./common.ts";
import type { Kind } from "./kind.ts";
import { leastMatrixOperations } from "./matrix.ts";

/** Multiplying out more than this takes minutes. */
const MOST_TERMS = 20_000_000;

type Sparse = [column: number, by: Scalar][][];

function sparse(rows: Matrix): Sparse {
  return rows.map((row) => [...row.entries()].filter(([, by]) => !by.isZero));
}

/** The coefficient of each a[i]·b[j] in each output. */
function coefficients(form: BilinearForm, name: string): Scalar[] {
  const [L, R, P] = [form.L, form.R, form.P].map((m) => sparse(expand(m))) as [
    Sparse,
    Sparse,
    Sparse,
  ];
  if (P.flat().reduce((sum, [r]) => sum + L[r]!.length * R[r]!.length, 0) > MOST_TERMS) {
    throw new RequestError(
      `${name} has too many terms (over 20 million) to show that its fractions cancel. ` +
        "Scale L, R and P to integers, or use f64 or --modulus.",
    );
  }
  const m = dimensions(form.R)[1];
  return P.flatMap((row) => {
    const sums = new Map<number, Scalar>();
    for (const [r, p] of row) {
      for (const [i, l] of L[r]!) {
        for (const [j, by] of R[r]!)
          sums.set(i * m + j, (sums.get(i * m + j) ?? Scalar.ZERO).add(p.mul(l).mul(by)));
      }
    }
    return [...sums.values()];
  });
}

function problemOf(form: BilinearForm, modulus?: bigint): Problem {
  const [L, R, P] = (["L", "R", "P"] as const).map((name) =>
    studied(form[name], modulus, name),
  ) as [Problem, Problem, Problem];
  return wrapper("Form", [L, R, P].map(keyOf).join(), [L.inputs + R.inputs, P.outputs], {
    formula: "P (L a .* R b)",
    run(g, v, solve) {
      const [La, Rb] = [solve(L, v.slice(0, L.inputs)), solve(R, v.slice(L.inputs))];
      return solve(
        P,
        La.map((factor, r) => g.mul(factor, Rb[r]!)),
      );
    },
  });
}

export const form: Kind = {
  name: "form",
  summary: "P (L a .* R b), for your own bilinear form",
  takes: "files",
  files: { hold: "bilinear", counts: [1, 3] },
  types: RING_TYPES,
  options: [...COMMON, "modulus"],
  methods: [],
  examples: ["strassen.json --type ring", "L.csv R.csv P.csv --name tile"],
  kernel(job) {
    const [name, written] = [nameOf(job), job.bilinear!];
    const { L, R, P } = written;
    const [[rank, n], [, m], [outputs]] = [dimensions(L), dimensions(R), dimensions(P)];
    // Fractions in L, R and P are no obstacle to integers if they cancel: the divisions come last.
    const constants = (): Scalar[] => {
      const entries = [L, R, P].flatMap((factor) => expand(factor).flat());
      const mayCancel = entries.every((c) => c.exact) && !entries.every((c) => c.isInteger);
      return job.modulus === undefined && mayCancel ? coefficients(written, name) : entries;
    };
    const domain = { type: ringType(job, "the form", constants), modulus: job.modulus };
    const meant = isExact(domain)
      ? { value: written, deviation: 0 }
      : intendedForm(written, promisedError(domain));
    const loops: Loops = {
      unrolled: lazy(() => unrolledOf(Object.values(meant.value), job.modulus)),
      recipe: (planner) => formRecipe(name, [L, R, P], planner, job.modulus),
    };
    const routine: Routine = {
      name,
      summary: [
        `y = P (L a .* R b), a bilinear form of ${rank} products. In each, the factor from a stands on the left.`,
      ],
      inputs: [port("a", n), port("b", m)],
      output: port("y", outputs),
      definition: () => applied(P, products(applied(L, input(0)), applied(R, input(1)))),
      leastOperations: [L, R, P].reduce((sum, factor) => sum + leastMatrixOperations(factor), 0),
      problem: () => problemOf(meant.value, job.modulus),
      loops: [L, R, P].some((factor) => fitsTables(factor, domain)) ? loops : undefined,
      deviation: meant.deviation || undefined,
    };
    return { name, ...domain, routines: [routine] };
  },
};
