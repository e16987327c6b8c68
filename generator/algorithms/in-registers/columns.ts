import { Scalar } from "../../algebra/scalar.ts";
import { remember, times } from "../../arrays.ts";
import type { Cell, Term } from "./sums.ts";
import type { Need, Vectors } from "./vectors.ts";

/** The cells of one vector, lane by lane. */
export type Row = readonly (Cell | undefined)[];

/** At most one term of each lane's sum. It costs one gather, and one multiply-add. */
export interface Column {
  readonly needs: readonly Need[];
  readonly weights: Weights;
}

/** Undefined in the lanes that compute nothing. */
export type Weights = readonly (Scalar | undefined)[];

/** The cheapest of a few ways to deal each lane's terms into columns. */
export function columnsOf(row: Row, vectors: Vectors): Column[] {
  const { lanes } = vectors;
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
    const weighing = columns.length + columns.filter(({ weights }) => !signOf(weights)).length / 2;
    if (weighing >= least) continue;
    const cost = weighing + vectors.costOf(columns.map(({ needs }) => needs));
    if (cost < least) [best, least] = [columns, cost];
  }
  return best;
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
export function signOf(weights: Weights): number {
  const [first, ...others] = new Set(weights.filter((weight) => weight !== undefined));
  return others.length === 0 && first!.isUnit ? first!.value : 0;
}

/** The sign with which each column of a row is in `twin`, if that is the other half of a butterfly. */
export function signsIn(twin: Row, row: Row, columns: readonly Column[]): number[] | false {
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
