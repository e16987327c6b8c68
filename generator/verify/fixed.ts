import { Random } from "../algebra/random.ts";
import { times } from "../arrays.ts";
import type { Routine } from "../model/kernel.ts";
import { slots, type FixedType } from "../program/ports.ts";
import { filled, mismatch, type Elements, type Judge } from "./elements.ts";
import { onDoubles } from "./reference/doubles.ts";
import type { List } from "./reference/vector.ts";
import { Fault, type Slots } from "./runner.ts";
import type { Subject } from "./subject.ts";
import { answerOf, type Trial } from "./trials.ts";

/** What a doc comment promises, in units of the last place. */
interface Promised {
  readonly most: number;
  readonly rms: number;
  /** Only for inputs whose exact results all fit. */
  readonly needsRoom: boolean;
  /** What is wrong with the comment itself, if anything is. */
  readonly flaw?: string;
}

type Setting = Omit<Subject<number>, "elements" | "trials" | "judge">;

/** Outputs that it takes to know an RMS error to a few per cent, and the most trials to get them. */
const [SAMPLES, MOST_TRIALS] = [1000, 200];

/** Up to this many entries, the whole matrix of a routine is found, and its rows give the worst inputs. */
const MOST_ENTRIES = 2 ** 16;
const WORST_ROWS = 4;

/** A fixed-point routine on noise, and on the inputs that come nearest to overflow. */
export function fixedSubjects(
  setting: Setting,
  type: FixedType,
): [Subject<number>, Subject<number>] {
  const { routine, definition } = setting;
  const [promised, scale] = [promisedBy(setting), type === "q15" ? 2 ** 15 : 2 ** 31];
  const elements = elementsOf(scale, promised);
  const answer = answerOf(definition, routine.inputs, routine.output, elements);
  const inIntegers = (length: number, at: (slot: number) => number): Slots =>
    filled(elements.array(length), (slot) => clamped(Math.round(at(slot) * scale), scale));

  /** Where room is needed, a full-scale input is run to see that nothing overflows, and is judged scaled down. */
  const trialsOn = (inputs: readonly Slots[]): Trial<number>[] => {
    const wanted = answer(inputs);
    if (!promised.needsRoom || peakOf(wanted) < 1) return [{ inputs, wanted }];
    const [x] = inputs as [List<number>];
    let fitting: Trial<number> = { inputs, wanted };
    for (let by = 1 / peakOf(wanted); peakOf(fitting.wanted) >= 1; by *= 0.98) {
      const smaller = [inIntegers(x.length, (slot) => (by * x[slot]!) / scale)];
      fitting = { inputs: smaller, wanted: answer(smaller) };
    }
    return [fitting, { inputs, wanted: filled(onDoubles.zeros(wanted.length), () => NaN) }];
  };

  const random = new Random(4);
  const count = routine.streaming
    ? 1
    : Math.min(MOST_TRIALS, Math.max(2, Math.ceil(SAMPLES / slots(routine.output))));
  // Taps are small enough that most results fit.
  const noise = times(count, () =>
    routine.inputs.map((port, i) =>
      inIntegers(
        slots(port),
        () => (2 * random.next() - 1) / (i === 0 ? 1 : Math.sqrt(slots(port))),
      ),
    ),
  );
  const taps = routine.inputs.slice(1).map((port) => inIntegers(slots(port), () => -1));
  const signs = worstSigns(routine, (x) =>
    answer([inIntegers(slots(routine.inputs[0]!), x), ...taps]),
  );
  const extremes = (routine.streaming ? [endToEnd(signs, slots(routine.inputs[0]!))] : signs).map(
    (x) => [inIntegers(slots(routine.inputs[0]!), x), ...taps],
  );
  const subjectOn = (inputs: readonly Slots[][], judge: Judge<number>): Subject<number> => ({
    ...setting,
    elements,
    judge,
    trials: inputs.flatMap(trialsOn),
  });
  return [
    subjectOn(noise, judgeOf(scale, promised)),
    subjectOn(extremes, judgeOf(scale, { ...promised, rms: Infinity })),
  ];
}

/** A user learns the error from the doc comment, so that is where it is taken from. */
function promisedBy({ routine, runner }: Setting): Promised {
  const words = runner.commentOn!(routine).replace(/\s*\n\s*\*?\s*/g, " ");
  const stated = /last place: at most ([\d.e+-]+), and under ([\d.e+-]+) RMS/.exec(words);
  const [most, rms] = [Number(stated?.[1]), Number(stated?.[2])];
  const flaw = !stated
    ? "its comment does not state its error"
    : routine.inputs.length > 1 && most > 0.5
      ? `a filter must round once, and its comment allows ${most} units`
      : undefined;
  return { most, rms, needsRoom: words.includes("if every exact result fits"), flaw };
}

function elementsOf(scale: number, promised: Promised): Elements<number> {
  const array = (length: number): List<number> =>
    new (scale > 2 ** 15 ? Int32Array : Int16Array)(length);
  return {
    numbers: onDoubles,
    dirt: 0x5a5a,
    array,
    draw: (length, random) =>
      filled(array(length), () => Math.floor((2 * random.next() - 1) * scale)),
    valueOf: (element) => Number(element) / scale,
    scaled: (values) => values,
    suffice: () => true,
    judge: () => judgeOf(scale, promised),
  };
}

type Signal = (slot: number) => number;

/** Inputs of ±1: all alike, alternating, and matched to what the routine weighs them by. */
function worstSigns({ inputs, output }: Routine, respond: (x: Signal) => List<number>): Signal[] {
  const length = slots(inputs[0]!);
  const responseTo = (slot: number): number[] =>
    Array.from(respond((j) => (j === slot ? -(2 ** -8) : 0)));
  const tiled =
    (weights: readonly number[]): Signal =>
    (slot) =>
      weights[slot % weights.length]! < 0 ? -1 : 1;
  let rows: number[][];
  if (length * slots(output) <= MOST_ENTRIES) {
    const columns = times(length, responseTo);
    const gainOf = (row: readonly number[]): number =>
      row.reduce((sum, each) => sum + Math.abs(each), 0);
    const all = times(slots(output), (k) => columns.map((column) => column[k]!));
    rows = all.sort((a, b) => gainOf(b) - gainOf(a)).slice(0, WORST_ROWS);
  } else {
    // The rows of a transform are like its columns, and those of a filter are its response backwards.
    const peakIn = (response: readonly number[]): number => peakOf(response) * 2 ** -30;
    const [middle, early] = [responseTo(length >> 1), responseTo(Math.min(2, length - 1))];
    const [least, heard] = [peakIn(middle), (each: number): boolean => Math.abs(each) > least];
    const backwards = middle
      .slice(Math.max(0, middle.findIndex(heard)), middle.findLastIndex(heard) + 1)
      .reverse();
    rows = [backwards, early, responseTo(2 * Math.floor(length / 16))].filter(
      (row) => row.length > 0,
    );
  }
  return [[1], [1, -1], ...rows].flatMap((row) => [tiled(row), tiled(row.map((each) => -each))]);
}

/** One stream, in which each of the signals has a stretch. */
function endToEnd(signals: readonly Signal[], length: number): Signal {
  // The first stretch is the longest, so that even a long filter is filled by it.
  const stretch = Math.floor(length / 2 / signals.length);
  return (slot) =>
    signals[Math.max(0, Math.ceil((slot - length / 2) / stretch)) % signals.length]!(slot) * -1;
}

function judgeOf(scale: number, { most, rms, flaw }: Promised): Judge<number> {
  return (readings, nameOf) => {
    if (flaw) throw new Fault(flaw);
    let [squares, energy, count] = [0, 0, 0];
    for (const { got, wanted } of readings) {
      // The reference rounds too, in doubles.
      const allowed = most + 2 ** -46 * scale * Math.max(1, peakOf(wanted));
      for (let k = 0; k < wanted.length; k++) {
        if (Number.isNaN(wanted[k])) continue;
        const exact = clamped(wanted[k]! * scale, scale);
        const off = Math.abs(Number(got[k]) - exact);
        if (!(off <= allowed))
          throw new Fault(
            `${mismatch(nameOf(k), got[k], exact)}, to within the ${most} that its comment states`,
          );
        [squares, energy, count] = [squares + off * off, energy + exact * exact, count + 1];
      }
    }
    const measured = Math.sqrt(squares / count);
    if (measured > rms * (1 + 6 / Math.sqrt(count)))
      throw new Fault(
        `its RMS error is ${measured.toPrecision(2)} units, where its comment states ${rms}`,
      );
    return energy > 0 ? Math.sqrt(squares / energy) : 0;
  };
}

function clamped(units: number, scale: number): number {
  return Math.max(-scale, Math.min(units, scale - 1));
}

/** It passes over NaN. */
function peakOf(values: List<number>): number {
  let peak = 0;
  for (let k = 0; k < values.length; k++)
    if (Math.abs(values[k]!) > peak) peak = Math.abs(values[k]!);
  return peak;
}
