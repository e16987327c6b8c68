import { product } from "../../algebra/integers.ts";
import { power } from "../../algebra/modular.ts";
import { range, times } from "../../arrays.ts";
import type { Operand } from "../../graph/builder.ts";
import type { Planner } from "../../model/loops.ts";
import { Index } from "../../program/affine.ts";
import type { Buffer } from "../../program/buffers.ts";
import type { Sink, Source } from "../../program/signals.ts";
import { type Codelet, type Stage } from "../../program/stages.ts";
import { newVersion } from "../../program/versions.ts";
import { Butterfly, layeredSweep, type Twiddle } from "./butterflies.ts";
import { constant, type Ntt } from "./ntt.ts";
import { powerTable, type Lookup } from "./tables.ts";

export interface TreeShape {
  /** Terms in each remainder. With more than one, the transform is an incomplete one. */
  readonly width: number;
  /** One for each pass, from the whole polynomial to the leaves. There are at least two. */
  readonly radices: readonly number[];
  /** Whether remainders lie in bit-reversed order. Otherwise only the passes' digits are reversed. */
  readonly bitReversed?: boolean;
}

/** From this many values on, the rows of the first pass would fall in the same cache sets. */
const LEAST_SPACED = 2048;
const ROW_GAP = 16;

/**
 * A polynomial modulo zⁿ − shiftⁿ, split in place into ever shorter remainders. Each block of a pass
 * has its own twiddles, which take in the shift, so there are no weights and nothing is reordered.
 * The last pass is the caller's: it reads the leaves, and decides where the bins go.
 */
export class RemainderTree {
  /** The work array is in this many rows, with a gap after each. */
  readonly rows: number;
  private readonly rowLength: number;

  /** `label` ends the names of its tables. */
  constructor(
    private readonly planner: Planner,
    readonly spec: Ntt,
    readonly shape: TreeShape,
    private readonly label: string,
  ) {
    const values = spec.n * shape.width;
    this.rows = values >= LEAST_SPACED ? shape.radices[0]! : 1;
    this.rowLength = values / this.rows + (this.rows > 1 ? ROW_GAP : 0);
  }

  /** The work array, for what one pass leaves to the next. */
  work(): Buffer {
    const length = this.rows * this.rowLength;
    return newVersion({ name: `remainders${length}`, length });
  }

  /** Where a remainder of the first pass starts. */
  start(digit: Index | number): Index {
    const { spec, shape, rows, rowLength } = this;
    return Index.of(digit).times(rows > 1 ? rowLength : (spec.n * shape.width) / shape.radices[0]!);
  }

  /** Where bin t of a butterfly goes among its blocks, and also the other way round. */
  place(t: number, radix: number): number {
    return this.shape.bitReversed ? reverseBits(t, radix) : t;
  }

  /** Every pass but the last, from x to the leaves. */
  descend(x: Source): { stages: Stage[]; leaves: Buffer } {
    const arrays = this.shape.radices.slice(1).map(() => this.work());
    const stages = arrays.flatMap((to, pass) =>
      pass === 0 ? this.first(false, to, x) : this.middle(pass, false, arrays[pass - 1]!, to),
    );
    return { stages, leaves: arrays.at(-1)! };
  }

  /** The transpose of `descend`. */
  ascend(leaves: Buffer, y: Sink): Stage[] {
    const arrays = [...this.shape.radices.slice(2).map(() => this.work()), leaves];
    return range(0, arrays.length)
      .reverse()
      .flatMap((pass) =>
        pass === 0
          ? this.first(true, arrays[0]!, undefined, y)
          : this.middle(pass, true, arrays[pass]!, arrays[pass - 1]!),
      );
  }

  /** One butterfly of a pass after the first, with its block's twiddles. */
  butterfly(g: Codelet, pass: number, twiddle: Twiddle): Butterfly {
    return new Butterfly(this.planner, g, this.transformOf(pass), twiddle);
  }

  /** The transform of one butterfly of a pass, before its block's twiddles. */
  transformOf(pass: number): Ntt {
    const [{ n, q, root }, radix] = [this.spec, this.shape.radices[pass]!];
    return { n: radix, q, root: power(root, n / radix, q), shift: 1n };
  }

  /**
   * Runs `body` with the twiddles of a pass for one block, which is numbered by where it lies or,
   * `byBins`, by its first bin. It runs twice: the first time shows which twiddles it takes.
   */
  twiddled(
    name: string,
    pass: number,
    { byBins = false, byRows = false }: { byBins?: boolean; byRows?: boolean },
    body: (twiddlesAt: (g: Codelet, block: Index) => Twiddle) => Stage[],
  ): Stage[] {
    const { n, q, root, shift } = this.spec;
    const earlier = this.shape.radices.slice(0, pass);
    const taken: { exponent: number; by: bigint }[] = [];
    const from =
      (table: Lookup) =>
      (g: Codelet, block: Index): Twiddle =>
      (exponent, factor) => {
        const by = 2n * factor > q ? q - factor : factor;
        const known = taken.findIndex((row) => row.exponent === exponent && row.by === by);
        const value = table(g, known < 0 ? taken.push({ exponent, by }) - 1 : known, block);
        return by === factor ? value : g.neg(value);
      };
    body(from((g) => g.input()));

    const span = n / product(earlier) / this.shape.radices[pass]!;
    const binOf = (block: number): number =>
      earlier.reduce((bin, radix, i) => {
        const digit = Math.floor(block / product(earlier.slice(i + 1))) % radix;
        return bin + this.place(digit, radix) * product(earlier.slice(0, i));
      }, 0);
    const table = powerTable(`${name}${this.label}`, {
      q,
      rows: taken.length,
      columns: product(earlier),
      steps: earlier.map((_, i) => product(byBins ? earlier.slice(0, i) : earlier.slice(i))),
      byRows,
      at(row, block) {
        const point = shift * power(root, byBins ? block : binOf(block), q);
        return (taken[row]!.by * power(point, span * taken[row]!.exponent, q)) % q;
      },
    });
    return body(from(table));
  }

  /** Where block `i` of a row starts, in a pass whose blocks have this many values. */
  blockAt(row: Index, i: Index, length: number): Index {
    return row.times(this.rowLength).plus(i.times(length));
  }

  /** The first pass has one block, so its twiddles are constants. */
  private first(isBack: boolean, work: Buffer, x?: Source, y?: Sink): Stage[] {
    const { n, q, shift } = this.spec;
    const radix = this.shape.radices[0]!;
    const span = (n / radix) * this.shape.width;
    const spec = { ...this.transformOf(0), shift: power(shift, n / radix, q) };
    return layeredSweep(`${isBack ? "join" : "split"}${radix}`, [span], (g, j) => {
      const bin = (t: number): Index => this.start(this.place(t, radix)).plus(j);
      const inputs = times(radix, (t) => (x ? x(g, j.plus(t * span))[0]! : g.load(work, bin(t))));
      const butterfly = new Butterfly(this.planner, g, spec, (_, by) => constant(by, q));
      butterfly
        .transform(inputs, isBack)
        .forEach((value, t) =>
          y ? y(g, j.plus(t * span), [value]) : g.store(work, bin(t), value),
        );
    });
  }

  private middle(pass: number, isBack: boolean, from: Buffer, to: Buffer): Stage[] {
    const { radices, width } = this.shape;
    const radix = radices[pass]!;
    const blocks = product(radices.slice(0, pass)) / this.rows;
    const span = product(radices.slice(pass + 1)) * width;
    return this.twiddled(`twiddles${pass}`, pass, {}, (twiddlesAt) =>
      layeredSweep(
        `${isBack ? "join" : "split"}${radix}`,
        [this.rows, blocks, span],
        (g, row, i, j) => {
          const butterfly = this.butterfly(g, pass, twiddlesAt(g, row.times(blocks).plus(i)));
          const term = (t: number): Index =>
            this.blockAt(row, i, radix * span)
              .plus(j)
              .plus(t * span);
          const bin = (t: number): Index => term(this.place(t, radix));
          const [source, target] = isBack ? [bin, term] : [term, bin];
          const inputs: Operand[] = times(radix, (t) => g.load(from, source(t)));
          butterfly.transform(inputs, isBack).forEach((value, t) => g.store(to, target(t), value));
        },
      ),
    );
  }
}

export function reverseBits(k: number, size: number): number {
  return size === 1 ? 0 : (k % 2) * (size / 2) + reverseBits(k >> 1, size / 2);
}
