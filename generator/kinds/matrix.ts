import type { MatrixExpression } from "../algebra/forms.ts";
import { dimensions, expand } from "../algebra/matrix.ts";
import { unrolledOf } from "../algorithms/matrix/estimate.ts";
import { fitsTables, matrixRecipe } from "../algorithms/matrix/loops.ts";
import { intendedMatrix } from "../algorithms/matrix/structure/decimals.ts";
import { studied } from "../algorithms/matrix/studied.ts";
import { lazy } from "../arrays.ts";
import { promisedError } from "../model/kernel.ts";
import { isExact } from "../program/ports.ts";
import { COMMON, nameOf, RING_TYPES, ringType } from "./common.ts";
import type { Kind } from "./kind.ts";
import { withTranspose } from "./linear-map.ts";

/** Where hardly two entries have the same size, hardly a product or a sum can be shared. */
export function leastMatrixOperations(m: MatrixExpression): number {
  if (m.type !== "rows") return 0;
  const sizes = new Set(m.rows.flat().map((entry) => entry.abs()));
  return 2 * Math.max(0, sizes.size - 4 * (m.rows.length + m.rows[0]!.length));
}

export const matrix: Kind = {
  name: "matrix",
  summary: "y = M x and its transpose, for your own matrix",
  takes: "files",
  files: { hold: "matrix", counts: [1] },
  types: RING_TYPES,
  options: [...COMMON, "modulus", "scaled", "channels"],
  methods: [],
  examples: ["colour.csv --name toYuv", "tile.mtx --minimize muls"],
  kernel(job) {
    const [name, m] = [nameOf(job), job.matrix!];
    const [size, entries] = [dimensions(m), lazy(() => expand(m))];
    const domain = {
      type: ringType(job, "the matrix", () => entries().flat()),
      modulus: job.modulus,
    };
    const meant = isExact(domain)
      ? { value: m, deviation: 0 }
      : intendedMatrix(m, promisedError(domain));
    const unrolled = lazy(() => unrolledOf([meant.value], job.modulus));
    const routines = withTranspose({
      name,
      size,
      entries,
      problem: () => studied(meant.value, job.modulus),
      deviation: meant.deviation,
      scaled: job.scaled,
      roles: ["forward", "transpose"],
      loops: fitsTables(m, domain)
        ? (transposed) => ({
            unrolled,
            recipe: (planner) =>
              matrixRecipe({ name, rows: entries(), transposed, modulus: job.modulus }, planner),
          })
        : undefined,
      summaries: [
        `y = M x, for a matrix M of ${size[0]} rows and ${size[1]} columns.`,
        `y = Mᵗ x: the transpose of ${name}.`,
      ],
      leastOperations: leastMatrixOperations(m),
    });
    return { name, ...domain, routines };
  },
};
