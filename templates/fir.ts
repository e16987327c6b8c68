import { lengthError } from "./guards.ts";

export type State = Float32Array | Float64Array;

export interface Filter<Samples> {
  /** Filters the next block, of any length. y has the length of x, and may be x itself. */
  process(x: ArrayLike<number>, y?: Samples): Samples;
  /** Forgets all earlier samples. */
  reset(): void;
}

/** Filters the samples of x into y, carrying on from the last call. */
export interface Stream {
  write(x: ArrayLike<number>, y: State): void;
  reset(): void;
}

/** A filter without transforms. `line` and `sums` are positions in the state. */
export interface Head {
  /** `history` earlier samples, then up to `chunk` new ones. */
  line: number;
  history: number;
  chunk: number;
  sums: number;
  /** Outputs come in multiples of this. */
  granule: number;
  prepare(): void;
  run(granules: number): void;
}

/** Convolution by transforms, in blocks of one length. Arguments are positions in the state. */
export interface Level {
  block: number;
  /** How many spectra `inputs` and `filters` each hold, `pitch` apart. */
  count: number;
  pitch: number;
  inputs: number;
  filters: number;
  /** The spectrum of two blocks of taps. */
  prepare(from: number, to: number): void;
  /** The spectrum of one block of samples and one of zeros. */
  forward(from: number, to: number): void;
  /** These start and extend a sum of products of spectra. */
  multiply(x: number, h: number): void;
  accumulate(x: number, h: number): void;
  /** Adds the block of samples that the sum stands for. */
  inverse(to: number): void;
}

export function filterOf<Samples extends State>(
  name: string,
  Block: new (length: number) => Samples,
  stream: Stream,
): Filter<Samples> {
  return {
    process(x, y = new Block(x.length)) {
      if (y.length !== x.length) throw lengthError(name, "y", y, x.length);
      stream.write(x, y);
      return y;
    },
    reset: stream.reset,
  };
}

/** Filters the `count` new samples on the line into the sums, and keeps the last as history. */
export function advance(state: State, head: Head, count: number): void {
  const granules = Math.ceil(count / head.granule);
  const start = head.line + head.history;
  for (let i = count; i < granules * head.granule; i++) state[start + i] = 0;
  head.run(granules);
  state.copyWithin(head.line, head.line + count, start + count);
}

export function shortStream(state: State, head: Head): Stream {
  const { line, history, chunk, sums } = head;
  const start = line + history;
  const whole = state.subarray(sums, sums + chunk);
  head.prepare();
  return {
    write(x, y) {
      for (let at = 0; at < x.length; at += chunk) {
        const count = Math.min(chunk, x.length - at);
        if (count === x.length) state.set(x, start);
        else for (let i = 0; i < count; i++) state[start + i] = x[at + i]!;
        advance(state, head, count);
        if (count === chunk) y.set(whole, at);
        else for (let i = 0; i < count; i++) y[at + i] = state[sums + i]!;
      }
    },
    reset: () => void state.fill(0, line, start),
  };
}

/**
 * A block that arrives whole costs one transform each way. For one that arrives in pieces, the
 * response to earlier blocks is computed first, and the next level, started afresh, adds the
 * response to the block's own samples. So no output waits for its block to fill.
 */
export function longStream(
  state: State,
  head: Head,
  levels: Level[],
  taps: number,
  frames: { input: number; output: number },
): Stream {
  const { input, output } = frames;
  const longest = levels[0]!.block;
  const whole = state.subarray(output, output + longest);
  // For each level: the slot of the current block's spectrum, and how many earlier ones count.
  const slots = levels.map(() => 0);
  const held = levels.map(() => 0);
  let position = 0;

  head.prepare();
  for (const { block, count, pitch, filters, prepare } of levels) {
    for (let p = 0; p < count; p++) prepare(taps + (p - 1) * block, filters + p * pitch);
  }

  function respond(depth: number, firstAge: number, start: number): void {
    const level = levels[depth]!;
    for (let age = firstAge; age <= held[depth]!; age++) {
      const x = level.inputs + ((slots[depth]! + level.count - age) % level.count) * level.pitch;
      if (age === firstAge) level.multiply(x, level.filters + age * level.pitch);
      else level.accumulate(x, level.filters + age * level.pitch);
    }
    if (firstAge <= held[depth]!) level.inverse(output + start);
  }

  function feed(depth: number, from: number, to: number): void {
    if (depth === levels.length) {
      state.copyWithin(head.line + head.history, input + from, input + to);
      advance(state, head, to - from);
      for (let i = from; i < to; i++)
        state[output + i] = state[output + i]! + state[head.sums + i - from]!;
      return;
    }
    const level = levels[depth]!;
    for (let start = from - (from % level.block); start < to; start += level.block) {
      const end = start + level.block;
      const isWhole = from <= start && end <= to;
      if (!isWhole && from <= start) {
        if (depth + 1 < levels.length) held[depth + 1] = 0;
        else state.fill(0, head.line, head.line + head.history);
        respond(depth, 1, start);
      }
      if (!isWhole) feed(depth + 1, Math.max(from, start), Math.min(to, end));
      if (end > to) return;
      level.forward(input + start, level.inputs + slots[depth]! * level.pitch);
      if (isWhole) respond(depth, 0, start);
      slots[depth] = (slots[depth]! + 1) % level.count;
      held[depth] = Math.min(held[depth]! + 1, level.count - 1);
    }
  }

  return {
    write(x, y) {
      for (let at = 0; at < x.length;) {
        const count = Math.min(longest - position, x.length - at);
        if (position === 0) whole.fill(0);
        if (count === x.length) state.set(x, input + position);
        else for (let i = 0; i < count; i++) state[input + position + i] = x[at + i]!;
        feed(0, position, position + count);
        if (count === longest) y.set(whole, at);
        else for (let i = 0; i < count; i++) y[at + i] = whole[position + i]!;
        position = (position + count) % longest;
        at += count;
      }
    },
    reset() {
      position = 0;
      held[0] = 0;
    },
  };
}
