import { gcd } from "../../algebra/integers.ts";
import { derive, Index, ORIGIN } from "../../program/affine.ts";
import type { Region } from "../../program/program.ts";
import {
  interleaved,
  view,
  type Element,
  type Signal,
  type Source,
} from "../../program/signals.ts";
import { ifAtMost, repeat, sweep, type Codelet, type Stage } from "../../program/stages.ts";
import type { Cell, State } from "./state.ts";

export interface LineShape {
  readonly parts: number;
  /** Each row holds one channel; or the only row holds them all, as frames. */
  readonly rows: number;
  /** The values of a row that are kept from call to call, and the most that one call adds. */
  readonly history: number;
  readonly most: number;
  /** Values after the history. Calls go on filling them, so the history is moved only now and then. */
  readonly room: number;
  /** Values past those that may be read, and never count. */
  readonly slack: number;
}

/** A delay line: the latest samples, and then those of the current call. */
export class Line {
  readonly values: Signal;
  /** From one row to the next. */
  readonly span: number;
  /** Where the history starts. */
  readonly start: Index;
  /** Where new samples go, if that never changes and suits the caller's layout. */
  readonly entrance?: Region & Signal;
  /** The values that are moved with the history: it, and those before it that make whole vectors. */
  readonly kept: number;
  private readonly used?: Cell;

  constructor(
    private readonly state: State,
    readonly shape: LineShape,
  ) {
    const { parts, rows, history, most, room, slack } = shape;
    // New samples start at a whole vector.
    const lead = state.roomFor(history);
    this.span = lead + state.roomFor(room + slack);
    const { buffer, start } = state.reserve(parts * rows * this.span);
    this.values = view(buffer, parts, 1, rows * this.span, start + lead - history);
    this.used = room > most && history > 0 ? state.cell() : undefined;
    const unit = gcd(most, state.lanes);
    this.kept = this.used ? lead : unit * Math.ceil(history / unit);
    this.start = this.used?.value ?? ORIGIN;
    if (!this.used && parts * rows === 1)
      this.entrance = {
        buffer,
        start: start + lead,
        length: most,
        ...interleaved(buffer, 1, start + lead),
      };
  }

  /** Puts `count` values of each row after the history. */
  take(count: Index, x: Source): Stage[] {
    const { rows, history, room } = this.shape;
    const part = (from: Index, length: Index): Stage[] =>
      this.fill("take", length, this.start.plus(history).plus(from), (g, row, i) =>
        x(g, from.plus(i).times(rows).plus(row)),
      );
    return [
      ...(this.used ? ifAtMost(room + 1, this.start.plus(count), this.rewind()) : []),
      ...(count.constant === undefined
        ? inVectors(this.state.widths, count, part)
        : part(ORIGIN, count)),
    ];
  }

  /** Makes the values that were taken part of the history. */
  advance(count: Index): Stage[] {
    return this.used ? [this.used.set(this.start.plus(count))] : this.move(count);
  }

  /** Moves the history back to the front, if it is not always there. */
  rewind(): Stage[] {
    return this.used ? [...this.move(this.start), this.used.set(0)] : [];
  }

  /** Makes these the values that are kept, in every row. */
  restart(name: string, history: Source): Stage[] {
    return [
      ...this.fill(name, Index.of(this.kept), this.front, (g, _row, i) => history(g, i)),
      ...(this.used ? [this.used.set(0)] : []),
    ];
  }

  private get front(): Index {
    return Index.of(this.shape.history - this.kept);
  }

  private move(from: Index): Stage[] {
    return this.fill("keep", Index.of(this.kept), this.front, (g, row, i) =>
      this.values.get(g, row.times(this.span).plus(from.plus(this.front)).plus(i)),
    );
  }

  private fill(
    name: string,
    count: Index,
    to: Index,
    value: (g: Codelet, row: Index, i: Index) => Element,
  ): Stage[] {
    return sweep(name, [this.shape.rows, count], (g, row, i) =>
      this.values.set(g, row.times(this.span).plus(to).plus(i), value(g, row, i)),
    );
  }
}

/** Works through `count` values in the vectors that will read them, since a load takes a stored value quickly only from one store. */
function inVectors(
  widths: readonly number[],
  count: Index,
  part: (from: Index, length: Index) => Stage[],
): Stage[] {
  const [widest, ...narrower] = widths.filter((width) => width > 1).reverse();
  if (narrower.length === 0) return part(ORIGIN, count);
  const past = (width: number): Index => derive("quotient", count, width).times(width);
  const narrowest = narrower.at(-1)!;
  return [
    ...ifAtMost(narrowest, count, [
      ...part(ORIGIN, past(widest!)),
      ...narrower.flatMap((width) =>
        ifAtMost(
          width,
          derive("remainder", count, 2 * width),
          part(past(2 * width), Index.of(width)),
        ),
      ),
    ]),
    ...repeat(derive("remainder", count, narrowest), (i) =>
      part(past(narrowest).plus(i), Index.of(1)),
    ),
  ];
}
