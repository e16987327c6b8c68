import { Random } from "../algebra/random.ts";
import type { Routine } from "../model/kernel.ts";
import { slots } from "../program/ports.ts";
import { filled } from "./elements.ts";
import type { List } from "./reference/vector.ts";
import { Fault, type FilterAction, type Slots } from "./runner.ts";
import { areEqual, checkMade, dirty, hold, sliced, type Subject, when } from "./subject.ts";
import { answerOf } from "./trials.ts";

/** Frames that are enough to see a way of calling go wrong, however long the filter is. */
const MOST_GLIMPSE = 32_000;

/** A block's samples, and the array for its output if one is given. `due` is that output's length. */
type Manner = (x: Slots, due: number) => { x: Slots; y?: Slots };

/** Frames `from` to `to` of the stream, or something to do between them. */
type Part<T> = FilterAction | { type: "blocks"; from: number; to: number; wanted: List<T> };

/** Feeds a filter in blocks of many lengths, resets it and changes its taps. Gives its RMS error. */
export function tryStream<T>(subject: Subject<T>, released: boolean): number | undefined {
  const { routine, definition, runner, elements, trials } = subject;
  const { frame, tap, terms, rate } = routine.streaming!;
  const [{ inputs, wanted }] = trials as [(typeof trials)[number]];
  const [x, h] = inputs as [Slots, Slots?];
  const blocks = (from: number, to: number, answer = wanted): Part<T> => ({
    type: "blocks",
    from,
    to,
    wanted: answer,
  });
  const frames = x.length / frame;
  const apart: Manner = (block, due) => ({ x: block, y: dirty(elements, due) });
  const error = play(subject, h, [blocks(0, frames)], apart);

  // The stream fills the filter twice. Most of the rest goes to two spans, each past one filling.
  const spare = Math.floor(0.4 * (frames - 2 * terms));
  const span = terms + spare;
  when("after reset", () =>
    play(subject, h, [blocks(span, 2 * span + 1, NONE), { type: "reset" }, blocks(0, span)], apart),
  );
  const glimpse = (name: string, manner: Manner): void =>
    when(name, () => play(subject, h, [blocks(0, Math.min(span, MOST_GLIMPSE))], manner));
  if (!rate || rate.up <= rate.down) glimpse("in place", (block) => ({ x: block, y: block }));
  if (runner.allocatesBlocks) glimpse("with no output given", (block) => ({ x: block }));
  if (runner.plainArrays) {
    glimpse("on plain arrays", (block, due) => {
      const y = dirty(elements, due);
      return { x: Array.from(block), y: runner.plainArrays === "all" ? Array.from(y) : y };
    });
  }

  if (!h) return error;
  const short = elements.draw(tap * Math.ceil((0.6 * h.length) / tap), new Random(5), 0);
  const canSetTaps = runner.stream!(routine, h, [{ type: "setTaps", h: short }]);
  if (!canSetTaps && !released) throw new Fault("its filter has no setTaps");
  if (!canSetTaps) return error;
  when("with fewer taps, and after setTaps", () => {
    const padded = filled(elements.array(h.length), (i) => short[i] ?? 0);
    const answer = answerOf(definition, routine.inputs, routine.output, elements);
    const [ofShort, later] = [answer([x, padded]), frames - spare];
    const parts: Part<T>[] = [
      blocks(0, span + 1, ofShort),
      { type: "setTaps", h },
      blocks(span + 1, later),
      { type: "setTaps", h: short },
      blocks(later, frames, ofShort),
    ];
    play(subject, short, parts, apart);
  });
  return error;
}

/** For samples that only fill the filter, and whose output is not judged. */
const NONE: List<never> = [];

/** Makes a filter, runs the parts on it, and judges what comes out. */
function play<T>(
  subject: Subject<T>,
  h: Slots | undefined,
  parts: readonly Part<T>[],
  manner: Manner,
): number | undefined {
  const { routine, runner, elements, trials } = subject;
  const { frame, block } = routine.streaming!;
  const [stream, length] = [trials[0]!.inputs[0]!, slots(routine.output)];
  const [actions, checks] = [[] as FilterAction[], [] as (() => void)[]];
  const [got, wanted] = [dirty(elements, length), elements.numbers.zeros(length)];
  let [taken, end] = [0, 0];
  for (const part of parts) {
    if (part.type !== "blocks") actions.push(part);
    if (part.type === "reset") taken = 0;
    if (part.type !== "blocks") continue;
    for (const [from, to] of cuts(part.from, part.to, block)) {
      const [start, stop] = [taken, (taken += to - from)].map(
        (t) => frame * outputsAfter(routine, t),
      ) as [number, number];
      const samples = (): Slots => sliced(stream, from * frame, to * frame);
      const action: FilterAction = {
        type: "process",
        count: to - from,
        said: [],
        ...manner(samples(), stop - start),
      };
      const isGiven = action.y !== undefined;
      actions.push(action);
      if (part.wanted === NONE) continue;
      end = stop;
      checks.push(() => {
        const wrong = action.said.find((count) => count * frame !== stop - start);
        if (wrong !== undefined)
          throw new Fault(
            `it says that ${wrong} outputs are due, and should say ${(stop - start) / frame}`,
          );
        const y = isGiven ? action.y! : checkMade(action.y, got, stop - start);
        for (let k = start; k < stop; k++) got[k] = y[k - start];
        for (let k = start; k < stop; k++) wanted[k] = part.wanted[k]!;
        const kept = y === action.x ? stop - start : 0;
        if (!areEqual(sliced(action.x, kept), sliced(samples(), kept)))
          throw new Fault("it changes its input x");
      });
    }
  }
  const given = h && sliced(h);
  runner.stream!(routine, given, actions);
  if (h && !areEqual(given!, h)) throw new Fault("it changes its input h");
  for (const check of checks) check();
  return hold(subject, [{ wanted: sliced(wanted, 0, end) as List<T> }], [got]);
}

function outputsAfter({ streaming }: Routine, frames: number): number {
  const { up = 1, down = 1 } = streaming!.rate ?? {};
  return Math.ceil((frames * up) / down);
}

/**
 * Blocks grow from nothing, so that a filter sees them short and long, and at odd places. Its
 * `usual` block has code of its own, so that comes first, and again between the others.
 */
function* cuts(from: number, to: number, usual = 0): Iterable<[number, number]> {
  for (let at = from, length = 0; at < to; length = 2 * length + 1) {
    const isUsualDue = usual > 0 && (length === 0 || 4 * length >= usual);
    for (const count of isUsualDue ? [usual, length] : [length])
      if (at < to) yield [at, (at = Math.min(to, at + count))];
  }
}
