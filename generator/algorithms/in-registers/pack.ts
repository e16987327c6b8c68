import { Scalar } from "../../algebra/scalar.ts";
import { chunk, groupBy, remember, times } from "../../arrays.ts";
import type { Machine } from "../../program/machine.ts";
import type { Cell, Layer, Term } from "./sums.ts";
import { slotOf, Vectors, type Draft, type Need } from "./vectors.ts";

/** The cells of one vector, lane by lane. */
type Row = readonly (Cell | undefined)[];

/** At most one term of each lane's sum. It costs one gather, and one multiply-add. */
interface Column {
  readonly needs: readonly Need[];
  readonly weights: Weights;
}

/** Undefined in the lanes that compute nothing. */
type Weights = readonly (Scalar | undefined)[];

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

    const columns = this.columnsOf(row);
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

  /** The cheapest of a few ways to deal each lane's terms into columns. */
  private columnsOf(row: Row): Column[] {
    const { lanes } = this.vectors;
    const sums = times(lanes, (l) =>
      row[l]?.terms!.toSorted((a, b) => a.array - b.array || a.offset - b.offset),
    );
    const ways = DEALINGS.map((deal) => {
      const dealt = new Map<number, Term[]>();
      sums.forEach((terms = [], lane) =>
        deal(terms, lane, lanes).forEach(
          (column, t) => (remember(dealt, column, () => [])[lane] = terms[t]!),
        ),
      );
      return [...dealt].sort(([a], [b]) => a - b).map(([, terms]) => terms);
    }).sort((a, b) => a.length - b.length);

    let [best, least] = [[] as Column[], Infinity];
    for (const way of ways) {
      if (way.length >= least) break;
      const columns = way.map((terms) => ({
        needs: times(lanes, (l): Need => terms[l]?.cell ?? (row[l] && "any cell")),
        weights: times(lanes, (l) => terms[l]?.by ?? (row[l] && Scalar.ZERO)),
      }));
      const weighing =
        columns.length + columns.filter(({ weights }) => !signOf(weights)).length / 2;
      if (weighing >= least) continue;
      const cost = weighing + this.vectors.costOf(columns.map(({ needs }) => needs));
      if (cost < least) [best, least] = [columns, cost];
    }
    return best;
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

const pairOf = ({ array, offset }: Term): number => array * 2 ** 32 + Math.floor(offset / 2);
const crossed = ({ offset }: Term, lane: number): number => (offset ^ lane) & 1;

/** Each gives a column to every term of one lane's sum. The terms come in the order of memory. */
const DEALINGS: readonly ((terms: readonly Term[], lane: number, lanes: number) => number[])[] = [
  // In turn by complex values: a column for re to re and im to im, and one for the crossed parts.
  (terms, lane) => {
    const pairs = [...new Set(terms.map(pairOf))];
    return terms.map((term) => 2 * pairs.indexOf(pairOf(term)) + crossed(term, lane));
  },
  // In turn.
  (terms) => [...terms.keys()],
  // Nearest first: a term that is in its lane already needs no shuffle.
  (terms, lane, lanes) => {
    const distance = ({ cell }: Term): number => (cell.offset % lanes) ^ lane;
    const sorted = terms.toSorted((a, b) => distance(a) - distance(b));
    return terms.map((term) => sorted.indexOf(term));
  },
  // As a dense matrix does: a column for each slot, or two for each complex value.
  (terms) => terms.map((term) => 2 * pairOf(term) + (term.offset & 1)),
  (terms, lane) => terms.map((term) => 2 * pairOf(term) + crossed(term, lane)),
];

/** 1 or −1 for weights that need no product, and else 0. */
function signOf(weights: Weights): number {
  const [first, ...others] = new Set(weights.filter((weight) => weight !== undefined));
  return others.length === 0 && first!.isUnit ? first!.value : 0;
}

/** The sign with which each column of a row is in its twin, if the twin is nothing else. */
function signsIn(twin: Row, row: Row, columns: readonly Column[]): number[] | false {
  const lanes = Math.max(twin.length, row.length);
  const isAlike = (l: number): boolean =>
    twin[l]?.terms!.length === row[l]?.terms!.length &&
    (twin[l]?.terms ?? []).every(({ cell }) => row[l]!.terms!.some((term) => term.cell === cell));
  for (let l = 0; l < lanes; l++) if (!isAlike(l)) return false;
  const signs = columns.map(({ needs, weights }) => {
    const matches = (sign: number): boolean =>
      needs.every((need, l) => {
        if (typeof need !== "object") return true;
        const theirs = twin[l]!.terms!.filter(({ cell }) => cell === need);
        return theirs.length === 1 && theirs[0]!.by === (sign > 0 ? weights[l] : weights[l]!.neg());
      });
    return [1, -1].find(matches) ?? 0;
  });
  return !signs.includes(0) && signs;
}
