import type { Complex } from "../algebra/complex.ts";
import { sqrt } from "../algebra/elementary.ts";
import { Scalar } from "../algebra/scalar.ts";
import { chunk } from "../arrays.ts";
import { alongColumns, alongRows } from "../algorithms/grid.ts";
import { keyOf, type Problem, type Step } from "../plan/problem.ts";
import type { Job, OptionName } from "../request/request.ts";
import { COMMON, leastTransformOperations, linearDefinition, partOf } from "./common.ts";
import { slots, type Port, type Routine } from "./kind.ts";

// What the transforms share: norms, two dimensions, and the form of a routine.

export const TRANSFORM: readonly OptionName[] = [...COMMON, "method", "strided"];

export const INTERLEAVING_HINT =
  "Complex data is interleaved (re, im, re, im), two slots a value. For real data, generate rfft.";

export interface Scale {
  readonly by: Scalar;
  /** As a factor in a formula: "", "(1/8) " or "(1/√8) ". */
  readonly text: string;
  /** A sentence for the doc comment. */
  readonly note: string;
}

/** NumPy's scale for one direction, where the two unscaled directions multiply to `size`. */
export function scaleOf({ norm = "backward" }: Job, inverse: boolean, size: number): Scale {
  const note = (what: string): string => `${what} (norm "${norm}").`;
  if (norm === "ortho")
    return { by: sqrt(Scalar.of(1, size)), text: `(1/√${size}) `, note: note("Orthonormal") };
  if (norm !== (inverse ? "backward" : "forward"))
    return { by: Scalar.ONE, text: "", note: note("Unscaled") };
  return { by: Scalar.of(1, size), text: `(1/${size}) `, note: note(`Scaled by 1/${size}`) };
}

export interface Transform extends Pick<Routine, "name" | "summary" | "lengthHint"> {
  readonly input: Port;
  readonly output: Port;
  /** The factor of element j in element k. Of a real output, the real part is meant. */
  entry(k: number, j: number): Complex;
  problem(): Problem;
}

export function transform({ input, entry, ...rest }: Transform): Routine {
  const split = ({ complex }: Port, slot: number): [number, number] =>
    complex ? [slot >> 1, slot & 1] : [slot, 0];
  const definition = linearDefinition(slots(input), (to, from) => {
    const [[k, part], [j, turns]] = [split(rest.output, to), split(input, from)];
    return partOf(entry(k, j), turns, part);
  });
  const leastOperations = leastTransformOperations(Math.min(slots(input), slots(rest.output)));
  return {
    ...rest,
    inputs: [input],
    definition,
    leastOperations: Math.max(leastOperations, slots(input), slots(rest.output)),
  };
}

/** A problem of one step, around others. `key` tells it from others of its name. */
export function wrapper(
  name: string,
  key: string,
  [inputs, outputs]: [number, number],
  step: Step,
): Problem {
  return { name, key: `${name} ${key}`, inputs, outputs, steps: () => [step] };
}

export interface Weights {
  readonly transposed?: boolean;
  before?(slot: number): Scalar;
  after?(slot: number): Scalar;
}

/** A problem or its transpose between two diagonal matrices, which the optimiser then absorbs. */
export function weighted(core: Problem, { transposed, before, after }: Weights): Problem {
  const sizes: [number, number] = transposed
    ? [core.outputs, core.inputs]
    : [core.inputs, core.outputs];
  const [first, last] = [before, after].map((weight, end) =>
    Array.from({ length: sizes[end]! }, (_, slot) => weight?.(slot) ?? Scalar.ONE),
  );
  const scaled = [...first!, ...last!].some((weight) => weight !== Scalar.ONE);
  return wrapper(
    transposed ? `${core.name}ᵗ` : core.name,
    `${keyOf(core)} ${first} ${last}`,
    sizes,
    {
      formula: [...(transposed ? ["the transpose"] : []), ...(scaled ? ["scaled"] : [])].join(", "),
      run(g, x, solve) {
        const y = solve(
          core,
          x.map((value, j) => g.scale(first![j]!, value)),
          transposed ? "transposed" : undefined,
        );
        return y.map((value, k) => g.scale(last![k]!, value));
      },
    },
  );
}

/** One transform along each row, then one along each column, whose elements are `width` slots. */
export function separable(rows: Problem, columns: Problem, width: number): Problem {
  const height = columns.inputs / width;
  return wrapper(
    `${columns.name} ⊗ ${rows.name}`,
    `${keyOf(columns)} ${keyOf(rows)}`,
    [height * rows.inputs, height * rows.outputs],
    {
      formula: "rows, then columns",
      run(_g, x, solve) {
        const grid = chunk(
          alongRows(x, rows.inputs, (row) => solve(rows, row)),
          width,
        );
        return alongColumns(grid, rows.outputs / width, (column) =>
          chunk(solve(columns, column.flat()), width),
        ).flat();
      },
    },
  );
}

/** The coordinates of an element of a row-major grid, or the index alone in one dimension. */
export function coordinates(index: number, shape: readonly number[]): number[] {
  return shape.length === 1 ? [index] : [Math.floor(index / shape[1]!), index % shape[1]!];
}

export function gridNote(shape: readonly number[]): string[] {
  return shape.length === 2
    ? [`Applied along both axes of a row-major grid of ${shape[0]} rows and ${shape[1]} columns.`]
    : [];
}
