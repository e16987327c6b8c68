import { times } from "../../arrays.ts";
import { Index } from "../../program/affine.ts";
import {
  add,
  multiply,
  type Element,
  type Signal,
  type Sink,
  type Source,
} from "../../program/signals.ts";
import { repeat, sweep, type Stage } from "../../program/stages.ts";
import { dot, negative, once, type Filter, type TapGroup, type Term } from "./passes.ts";

/** The outputs of one trip: `down` rows, `width` apart, of `across` vectors. They share loads. */
export interface Block {
  readonly down: number;
  readonly across: number;
  readonly lanes: number;
  readonly width: number;
  /**
   * Each sample is added to all its outputs as soon as it is loaded, so that a pass of any length
   * keeps only its sums in registers. Otherwise outputs go in turn, and equal taps share a product.
   */
  readonly streams?: boolean;
}

/** y[i] = Σ tap·line[i + offset], for blocks side by side. Between passes, `sums` holds them. */
export function stencil(
  { pitch, taps }: Filter,
  passes: readonly TapGroup[],
  block: Block,
  blocks: Index | number,
  { line, sums, y }: { line: Source; sums: Signal; y: Sink },
): Stage[] {
  const { down, across, lanes, width, streams } = block;
  const run = (terms: readonly Term[], isFirst: boolean, isLast: boolean): Stage[] =>
    sweep("slide", [blocks, lanes], (g, b, lane) => {
      // A ring makes its zero from a value, so even a filter of zeros must load one.
      if (terms.length === 0) line(g, Index.of(0));
      const column = b.times(across * lanes).plus(lane);
      const places = (rowPitch: number): Index[] =>
        times(down * across, (u) =>
          column.plus(Math.floor(u / across) * rowPitch + (u % across) * lanes),
        );
      const [from, to] = [places(pitch), places(width)];
      const sample = (u: number, { offset, negated }: Term): Element => {
        const x = line(g, from[u]!.plus(offset));
        return negated ? negative(g, x) : x;
      };
      const earlier = (u: number): Element => (isFirst ? [0] : sums.get(g, to[u]!));
      const totals = times(to.length, (u) =>
        streams
          ? earlier(u)
          : add(
              g,
              dot(
                g,
                terms.map((term) => [sample(u, term), taps(g, term.tap)]),
              ),
              earlier(u),
            ),
      );
      for (const { u, term } of streams ? bySample(from, terms, pitch) : [])
        totals[u] = add(g, totals[u]!, multiply(g, sample(u, term), taps(g, term.tap)));
      totals.forEach((total, u) => (isLast ? y : sums.set)(g, to[u]!, total));
    }).map((stage) => ({ ...stage, inOrder: streams }));
  return withEndsApart(passes).flatMap(({ count, terms }, p, all) =>
    repeat(count, (turn) => run(terms(turn), p === 0, p === all.length - 1)),
  );
}

/** Each term of each output, in the order of their samples: down one column, and then down the next. */
function bySample(
  outputs: readonly Index[],
  terms: readonly Term[],
  pitch: number,
): { u: number; term: Term }[] {
  const all = outputs.flatMap(({ offset }, u) =>
    terms.map((term) => ({ u, term, at: offset + term.offset.offset })),
  );
  const first = Math.min(...all.map(({ at }) => at));
  const columnOf = (at: number): number => (at - first) % (pitch || Infinity);
  return all.sort((a, b) => columnOf(a.at) - columnOf(b.at) || a.at - b.at);
}

/** The first pass has no sums to read, and the last writes y, so neither can share its code. */
function withEndsApart(passes: readonly TapGroup[]): TapGroup[] {
  return passes.flatMap(({ count, terms }, p) => {
    if (count === 1) return [once(terms(Index.of(0)))];
    const [first, last] = [Number(p === 0), Number(p === passes.length - 1)];
    return [
      ...times(first, () => once(terms(Index.of(0)))),
      { count: count - first - last, terms: (turn: Index) => terms(turn.plus(first)) },
      ...times(last, () => once(terms(Index.of(count - 1)))),
    ];
  });
}
