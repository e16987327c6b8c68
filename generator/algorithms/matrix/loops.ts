import type { MatrixExpression } from "../../algebra/forms.ts";
import { dimensions, expand } from "../../algebra/matrix.ts";
import type { Planner, Recipe } from "../../model/loops.ts";
import { isExact, type Domain } from "../../program/ports.ts";
import { multiply, planes, type Sink, type Source } from "../../program/signals.ts";
import type { Stage } from "../../program/stages.ts";
import { byColumns, byPanels, byRows, type Product, type Tabled } from "./dense-loops.ts";
import { sparseLoops } from "./sparse-loops.ts";
import { nonzeros } from "./structure/specimen.ts";

/** Tables hold floats or residues, of a matrix that was given by its entries. */
export function fitsTables(m: MatrixExpression, domain: Domain): boolean {
  if (m.type === "transpose") return fitsTables(m.of, domain);
  return m.type === "rows" && (!isExact(domain) || domain.modulus !== undefined);
}

/** y = M x, or its transpose. */
export function matrixRecipe(matrix: Tabled, planner: Planner): Recipe {
  const product = fastestProduct(matrix, planner);
  return {
    method:
      product === sparseLoops ? "loops over the entries that are not zero" : "loops over a table",
    work: ([x], y) => product(matrix, planner.machine, x!, y),
  };
}

/** y = P (L a .* R b). */
export function formRecipe(
  name: string,
  factors: readonly MatrixExpression[],
  planner: Planner,
  modulus?: bigint,
): Recipe {
  const rank = dimensions(factors[0]!)[0];
  const times = (k: number, x: Source, y: Sink): Stage[] => {
    const matrix = {
      name: name + "LRP"[k]!,
      rows: expand(factors[k]!),
      transposed: false,
      modulus,
    };
    return fastestProduct(matrix, planner)(matrix, planner.machine, x, y);
  };
  const [left, right] = [planes(`${name}Left`, rank, 1), planes(`${name}Right`, rank, 1)];
  const products: Sink = (g, r, z) => right.set(g, r, multiply(g, left.get(g, r), z));
  return {
    method: "loops over tables of L, R and P",
    work: ([a, b], y) => [
      ...times(0, a!, left.set),
      ...times(1, b!, products),
      ...times(2, right.get, y),
    ],
  };
}

function fastestProduct(matrix: Tabled, planner: Planner): Product {
  const { name, rows, transposed, modulus } = matrix;
  // A listed entry takes three loads where a table takes one, so a list needs zeros to skip.
  const hasZeros = 2 * nonzeros(rows) < rows.length * rows[0]!.length;
  const ways = [
    // Of equals, the one that lets both directions share a table.
    ...(transposed ? [] : [byRows]),
    byColumns,
    ...(modulus === undefined ? [byPanels] : []),
    ...(hasZeros ? [sparseLoops] : []),
  ];
  const [x, y] = [planes("x", 0, 1), planes("y", 0, 1)];
  return planner.fastest(`matrix ${name} ${transposed}`, ways, (product, { machine }) =>
    product(matrix, machine, x.get, y.set),
  );
}
