import { remember, times } from "../arrays.ts";
import type { Register } from "./code.ts";

/** Memory as one group of slots sees it. Offsets count slots. */
export interface Memory {
  load(offset: number, count: number): Register;
  splat(offset: number): Register;
  store(offset: number, vector: Register, first: number, count: number): void;
}

/** Neighbouring slots that are loaded together. */
export interface Neighbours {
  readonly first: number;
  readonly length: number;
}

/** The order that keeping every other lane of two vectors gives, if no lane may leave its block. */
export function blockwise(lanes: number, block: number): (lane: number) => number {
  const half = block / 2;
  return (lane) =>
    (lane % block < half ? 0 : lanes / 2) + Math.floor(lane / block) * half + (lane % half);
}

/**
 * Moves values between memory, where one trip's slots are neighbours, and vectors, where one
 * slot's trips are. Lane l of the slot at `offset` is at `offset + l·stride`.
 */
export class Lanes {
  private readonly shuffles = new Map<string, Register>();

  constructor(
    private readonly lanes: number,
    /** How many lanes hold a trip. The rest hold anything, and are never stored. */
    private readonly active: number,
    /** See Machine.block. */
    private readonly block: number,
    /** The trip that each lane holds. Only splats, strides of 2 and transposed stores follow it. */
    private readonly tripIn: (lane: number) => number,
    private readonly emit: (a: Register, b: Register, picks: number[]) => Register,
  ) {}

  /** The most neighbouring slots that move as one. */
  mostNeighbours(stride: number): number {
    return Math.max(1, Math.min(Math.abs(stride), this.lanes));
  }

  load(memory: Memory, stride: number, { first, length }: Neighbours, offset: number): Register {
    const { lanes, active } = this;
    if (stride === 0 && lanes > 1) return memory.splat(offset);
    if (stride === 1 || active === 1) return memory.load(offset, active);
    if (stride === -1) return this.reverse(memory.load(offset - active + 1, active));
    const size = Math.abs(stride);
    if (!this.isDense(size)) {
      const row = (l: number): Register =>
        memory.load(first + Math.min(l, active - 1) * stride, length);
      return this.column(row, lanes, offset - first);
    }

    // The trips fill a few whole vectors, from which each round keeps every other lane.
    const [lowest, span] = [
      first + Math.min(0, stride * (active - 1)),
      size * (active - 1) + length,
    ];
    const every = (step: number, k: number): Register => {
      if (step === 1) {
        const start = Math.min(k, Math.ceil(span / lanes) - 1) * lanes;
        return memory.load(lowest + start, Math.min(lanes, span - start));
      }
      const odd = Math.floor((offset - first) / (step / 2)) % 2;
      const lane = (l: number): number =>
        step === size && stride < 0 ? this.mirror(l) : this.tripIn(l);
      return this.shuffle(
        every(step / 2, 2 * k),
        every(step / 2, 2 * k + 1),
        (l) => 2 * lane(l) + odd,
      );
    };
    return every(size, 0);
  }

  /** Stores neighbouring slots, the first at `offset`. */
  store(memory: Memory, stride: number, offset: number, values: readonly Register[]): void {
    const { lanes, active, block } = this;
    const size = Math.abs(stride);
    if (active === 1) return values.forEach((value, j) => memory.store(offset + j, value, 0, 1));
    if (values.length === size && (size === 1 || this.isDense(size))) {
      // Reversing and then zipping is two plain instructions; the same in one shuffle takes three.
      const ordered = stride > 0 ? values : values.map((value) => this.reverse(value));
      const start = offset + Math.min(0, stride * (active - 1));
      for (let k = 0; k * lanes < size * active; k++) {
        const count = Math.min(lanes, size * active - k * lanes);
        memory.store(start + k * lanes, this.interleave(ordered, k), 0, count);
      }
      return;
    }
    const rows = 2 ** Math.ceil(Math.log2(values.length));
    for (let l = 0; l < active; l++) {
      const vector = this.column((j) => values[Math.min(j, values.length - 1)]!, rows, l);
      const first =
        rows <= block
          ? l - (l % block) + (l % (block / rows)) * rows
          : (Math.floor(l / block) % (lanes / rows)) * rows;
      // Where rows lie end to end, the next one overwrites what a whole piece stores too much.
      const mayOverrun =
        values.length === stride && this.tripIn(l) === l && (active - l) * stride >= rows;
      memory.store(
        offset + this.tripIn(l) * stride,
        vector,
        first,
        mayOverrun ? rows : values.length,
      );
    }
  }

  /** The vector at `offset`, out of the two around it that lie whole vectors below `highest`. */
  shifted(memory: Memory, highest: number, offset: number, crossesBlocks: boolean): Register {
    const { lanes, block } = this;
    const back = (highest - offset) % lanes;
    const high = memory.load(offset + back, lanes);
    if (back === 0) return high;
    const low = memory.load(offset + back - lanes, lanes);
    const from = (first: number): Register =>
      first % lanes === 0 ? (first ? high : low) : this.shuffle(low, high, (l) => first + l);
    const [first, within] = [lanes - back, (lanes - back) % block];
    if (crossesBlocks || within === 0) return from(first);
    // Whole blocks move first, and then lanes within them.
    return this.shuffle(from(first - within), from(first - within + block), (l) =>
      (l % block) + within < block ? l + within : lanes + l + within - block,
    );
  }

  /** The vector that starts at this lane of another. */
  rotate(a: Register, first: number): Register {
    return this.shuffle(a, a, (l) => (l + first) % this.lanes);
  }

  /** Whether a stride is a power of two so small that trips share vectors. */
  private isDense(size: number): boolean {
    return size === 2 || (size < this.lanes && Number.isInteger(Math.log2(size)));
  }

  /** Vector k of these vectors' lanes, dealt one from each in turn. */
  private interleave(values: readonly Register[], k: number): Register {
    if (values.length === 1) return values[0]!;
    const [even, odd] = [0, 1].map((parity) =>
      this.interleave(
        values.filter((_, j) => j % 2 === parity),
        k >> 1,
      ),
    ) as [Register, Register];
    return this.zip(even, odd, k % 2, 1, this.lanes);
  }

  /**
   * A vector that holds lane i of each of `count` rows, side by side. Each round zips pieces twice
   * as long as the last, first within blocks and then across them. Whole transposes share them.
   */
  private column(row: (j: number) => Register, count: number, i: number): Register {
    if (count === 1) return row(0);
    const [piece, { block, lanes }] = [count / 2, this];
    const [width, place] = piece < block ? [block, i % block] : [lanes, Math.floor(i / block)];
    const half = Math.floor((place * 2 * piece) / width) % 2;
    const [a, b] = [this.column(row, piece, i), this.column((j) => row(piece + j), piece, i)];
    return this.zip(a, b, half, piece, width);
  }

  /** In each stretch of `width` lanes: one half of a and of b, in alternating pieces. */
  private zip(a: Register, b: Register, half: number, piece: number, width: number): Register {
    return this.shuffle(a, b, (l) => {
      const turn = Math.floor((l % width) / piece);
      const lane = l - (l % width) + (half * width) / 2 + (turn >> 1) * piece + (l % piece);
      return lane + (turn % 2) * this.lanes;
    });
  }

  private mirror(lane: number): number {
    return lane < this.active ? this.active - 1 - lane : lane;
  }

  private reverse(a: Register): Register {
    return this.shuffle(a, a, (l) => this.mirror(l));
  }

  private shuffle(a: Register, b: Register, pick: (lane: number) => number): Register {
    const picks = times(this.lanes, pick);
    return remember(this.shuffles, `${a} ${b} ${picks}`, () => this.emit(a, b, picks));
  }
}
