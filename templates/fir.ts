import { copyInto, type Fresh } from "./arrays.ts";
import { lengthError } from "./guards.ts";

export type State = Float32Array | Float64Array;

export interface Filter<Samples> {
  /** Filters the next block, of any number of frames. */
  process(x: ArrayLike<number>): Fresh<Samples>;
  /**
   * The same with no allocation. y has the length of x, and may be x itself. Where the rate
   * changes, y needs room for the frames that `outputs` says, and is written from its start.
   */
  process<Y extends Samples | number[]>(x: ArrayLike<number>, y: Y): Y;
  process(x: ArrayLike<number>, y?: Samples): Samples;
  /** How many frames the next call will write, if it is given this many. */
  outputs(count: number): number;
  /** New taps from the next sample on, unless they are built in. The past input is kept. */
  setTaps(h: ArrayLike<number>): void;
  /** Forgets all earlier samples. */
  reset(): void;
}

/** The code of one filter, and the views of its state that the code reads and writes. */
export interface Engine {
  /** Absent where the taps are built in. */
  taps?: State;
  input: State;
  output: State;
  /** Holds one integer: by how many frames the next `count` must fall short of the input. */
  filled?: Int32Array;
  /** The numbers in one frame, and in one tap. */
  slots: { frame: number; tap: number };
  /** `phase` holds one integer: the time from the next sample to the next output, at the raised rate. */
  rate?: { up: number; down: number; phase: Int32Array };
  /** What must not be collected before the filter. */
  room?: object;
  prepare?(): void;
  /** Filters the first `count` frames of the input, carrying on from the last call. */
  process(count: number): void;
  reset?(): void;
}

export function filterOf<Samples extends State>(
  name: string,
  Block: new (length: number) => Samples,
  engine: Engine,
  initial: ArrayLike<number> = [],
): Filter<Samples> {
  const { taps, input, output, filled, rate } = engine;
  const { frame, tap } = engine.slots;
  // `set` copies faster than a loop, but needs a view of just that length.
  const firsts: State[] = [];
  for (let n = 1; n <= output.length; n *= 2) firsts.push(output.subarray(0, n));

  function outputs(count: number): number {
    return rate
      ? Math.floor((count * rate.up - rate.phase[0]! + rate.down - 1) / rate.down)
      : count;
  }

  function filter(x: ArrayLike<number>, given?: Samples | number[]): unknown {
    if (frame > 1 && x.length % frame !== 0)
      throw new RangeError(`${name}: x has length ${x.length}, expected a multiple of ${frame}.`);
    const due = rate ? frame * outputs(x.length / frame) : x.length;
    const y = given === undefined ? new Block(due) : given;
    if (rate ? y.length < due : y.length !== due) throw lengthError(name, "y", y, due);
    for (let from = 0, to = 0; from < x.length;) {
      const taken = Math.min(input.length - (filled ? frame * filled[0]! : 0), x.length - from);
      if (taken === x.length && taken >= 16) input.set(x);
      else copyPart(input, x, from, taken);
      const count = frame > 1 ? (taken / frame) | 0 : taken;
      const made = rate ? frame * outputs(count) : taken;
      engine.process(count);
      const first = made >= 16 ? firsts[31 - Math.clz32(made)]! : undefined;
      if (first) copyInto(y, first, to);
      for (let i = first ? first.length : 0; i < made; i++) y[to + i] = output[i]!;
      from += taken;
      to += made;
    }
    return y;
  }

  function takeTaps(h: ArrayLike<number>): void {
    if (taps) taps.set(h);
    if (taps) taps.fill(0, h.length);
    if (engine.prepare) engine.prepare();
  }

  takeTaps(initial);
  return {
    process: filter as Filter<Samples>["process"],
    outputs,
    setTaps(h) {
      if (!taps) throw new TypeError(`${name}: its taps are built in, and cannot be set.`);
      checkTaps("setTaps", h, taps.length, tap);
      takeTaps(h);
    },
    reset() {
      if (engine.reset) engine.reset();
    },
  };
}

/** A view of the part would be an allocation. Four values to a trip spare the loop's own work. */
export function copyPart(to: State, x: ArrayLike<number>, from: number, count: number): void {
  let i = 0;
  for (; i + 4 <= count; i += 4) {
    to[i] = x[from + i]!;
    to[i + 1] = x[from + i + 1]!;
    to[i + 2] = x[from + i + 2]!;
    to[i + 3] = x[from + i + 3]!;
  }
  for (; i < count; i++) to[i] = x[from + i]!;
}

export function checkTaps(caller: string, h: ArrayLike<number>, most: number, slots: number): void {
  if (!(h.length <= most))
    throw new RangeError(`${caller}: h has length ${h.length}, expected ${most} or fewer.`);
  if (h.length % slots !== 0)
    throw new RangeError(
      `${caller}: h has length ${h.length}, but each complex tap takes two slots.`,
    );
}
