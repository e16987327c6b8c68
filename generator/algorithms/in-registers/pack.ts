import { Scalar } from "../../algebra/scalar.ts";
import { chunk, groupBy, remember, times } from "../../arrays.ts";
import type { Machine } from "../../program/machine.ts";
import { columnsOf, signOf, signsIn, type Column, type Row, type Weights } from "./columns.ts";
import type { Cell, Layer } from "./sums.ts";
import { slotOf, Vectors, type Draft } from "./vectors.ts";

/** A longer sum is split, which rounds less and keeps more products in flight. */
const LONGEST_CHAIN = 8;

export function fusesProducts({ fma, contracts = false }: Machine): boolean {
  return fma || contracts;
}

/** Instructions that compute runs of neighbouring outputs, and store them. */
export function pack(runs: readonly (readonly Cell[])[], lanes: number, machine: Machine): Draft[] {
  const outputs = runs.flatMap((run) => chunk(run, lanes));
  const packer = new Packer(outputs, new Vectors(lanes, machine), fusesProducts(machine));
  const stores = outputs.map((row): Draft => {
    const slot = slotOf(row[0]!.layer, row[0]!.offset);
    return { op: "store", args: [packer.compute(row)], slot, count: row.length };
  });
  return withStores(packer.vectors.steps, stores);
}

/** Each store follows its value at once, but waits for the last load, since y may be x. */
function withStores(steps: readonly Draft[], stores: readonly Draft[]): Draft[] {
  const lastLoad = steps.findLastIndex((step) => "slot" in step);
  const after = groupBy(stores, ({ args }) => Math.max(args[0]!, lastLoad));
  const all = steps.flatMap((step, i) => [step, ...(after.get(i) ?? [])]);
  const places = new Map(all.map((step, i) => [step, i]));
  return all.map(
    (step) => ({ ...step, args: step.args.map((i) => places.get(steps[i]!)!) }) as Draft,
  );
}

/** Computes vectors depth first, each as a sum of columns. */
class Packer {
  private readonly rowOf = new Map<Cell, Row>();
  private readonly users = new Map<Cell, Cell[]>();
  private readonly computed = new Map<Row, number>();
  private readonly constants = new Map<string, number>();

  constructor(
    outputs: readonly Row[],
    readonly vectors: Vectors,
    private readonly fuses: boolean,
  ) {
    const { lanes } = vectors;
    for (const row of outputs) for (const cell of row) this.rowOf.set(cell!, row);
    const rows = new Map<Layer, Map<number, (Cell | undefined)[]>>();
    // The map grows as it is walked, and so comes to hold every cell that an output depends on.
    for (const user of this.rowOf.keys())
      for (const { cell } of user.terms!) {
        remember(this.users, cell, () => []).push(user);
        if (!cell.terms) continue;
        const layer = remember(rows, cell.layer, () => new Map<number, (Cell | undefined)[]>());
        const row = remember(layer, Math.floor(cell.offset / lanes), () =>
          times(lanes, () => undefined),
        );
        row[cell.offset % lanes] = cell;
        this.rowOf.set(cell, row);
      }
  }

  compute(row: Row): number {
    if (this.computed.has(row)) return this.computed.get(row)!;
    for (const cell of row)
      for (const term of cell?.terms ?? [])
        if (term.cell.terms) this.compute(this.rowOf.get(term.cell)!);
    if (this.computed.has(row)) return this.computed.get(row)!;

    const columns = columnsOf(row, this.vectors);
    const operand = row.find((cell) => cell?.terms!.length)?.terms![0]!.cell;
    for (const twin of new Set(
      operand && this.users.get(operand)!.map((user) => this.rowOf.get(user)!),
    )) {
      const signs = twin !== row && !this.computed.has(twin) && signsIn(twin, row, columns);
      if (!signs || !signs.includes(1) || !signs.includes(-1)) continue;
      const [even, odd] = [1, -1].map((sign) => columns.filter((_, c) => signs[c] === sign));
      const [sum, difference] = this.butterfly(even!, odd!);
      this.settle(twin, difference);
      return this.settle(row, sum);
    }
    return this.settle(row, this.sum(columns));
  }

  private settle(row: Row, step: number): number {
    this.vectors.settle(step, row);
    this.computed.set(row, step);
    return step;
  }

  /** e + o and e − o. */
  private butterfly(even: readonly Column[], odd: readonly Column[]): [number, number] {
    const e = this.sum(even);
    const pivot = odd.find(({ weights }) => !weights.includes(Scalar.ZERO));
    if (this.fuses && odd.length <= 2 && pivot) {
      // c·b + s·b' = c·(b + (s/c)·b'), so that both results take their product in (Linzer and Feig).
      const ratios = odd
        .filter((column) => column !== pivot)
        .map(({ needs, weights }) => ({
          needs,
          weights: weights.map((w, l) => w?.div(pivot.weights[l]!)),
        }));
      const o = ratios.reduce(
        (total, column) => this.onto(total, column),
        this.vectors.gather(pivot.needs),
      );
      return [this.weighed(e, pivot.weights, o, 1), this.weighed(e, pivot.weights, o, -1)];
    }
    const args = [e, this.sum(odd)];
    return [this.vectors.emit({ op: "add", args }), this.vectors.emit({ op: "subtract", args })];
  }

  private sum(columns: readonly Column[]): number {
    const { vectors } = this;
    if (columns.length === 0) return vectors.emit({ op: "constant", args: [], value: Scalar.ZERO });
    if (columns.length > LONGEST_CHAIN) {
      const halves = chunk(columns, Math.ceil(columns.length / 2));
      return vectors.emit({ op: "add", args: halves.map((half) => this.sum(half)) });
    }
    const first = columns.find((column) => signOf(column.weights) === 1) ?? columns[0]!;
    const values = vectors.gather(first.needs);
    const start = signOf(first.weights) === 1 ? values : this.product(first.weights, values);
    return columns.reduce(
      (total, column) => (column === first ? total : this.onto(total, column)),
      start,
    );
  }

  private onto(total: number, { needs, weights }: Column): number {
    return this.weighed(total, weights, this.vectors.gather(needs), 1);
  }

  /** total ± weights·values. */
  private weighed(total: number, weights: Weights, values: number, sign: number): number {
    const own = signOf(weights);
    if (!own && this.fuses) {
      const args = [this.constant(weights), values, total];
      return this.vectors.emit({ op: "fma", args, negated: sign < 0 ? "product" : undefined });
    }
    const args = [total, own ? values : this.product(weights, values)];
    return this.vectors.emit({ op: (own || 1) === sign ? "add" : "subtract", args });
  }

  private product(weights: Weights, values: number): number {
    return this.vectors.emit({ op: "multiply", args: [this.constant(weights), values] });
  }

  private constant(weights: Weights): number {
    const [value, ...others] = new Set(weights.filter((weight) => weight !== undefined));
    const values = others.length === 0 ? [value!] : weights.map((weight) => weight ?? Scalar.ZERO);
    return remember(this.constants, values.map((weight) => weight.value).join(), () =>
      this.vectors.emit(
        others.length === 0
          ? { op: "constant", args: [], value: value! }
          : { op: "weights", args: [], values },
      ),
    );
  }
}
