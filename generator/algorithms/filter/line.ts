import { Index, ORIGIN } from "../../program/affine.ts";
import type { Region } from "../../program/program.ts";
import {
  interleaved,
  view,
  type Element,
  type Signal,
  type Source,
} from "../../program/signals.ts";
import { ifAtMost, sweep, type Codelet, type Stage } from "../../program/stages.ts";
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
    state: State,
    readonly shape: LineShape,
  ) {
    const { parts, rows, history, most, room, slack } = shape;
    // New samples start at a whole vector.
    const lead = state.roomFor(history);
    this.span = lead + state.roomFor(room + slack);
    const { buffer, start } = state.reserve(parts * rows * this.span);
    this.values = view(buffer, parts, 1, rows * this.span, start + lead - history);
    this.used = room > most && history > 0 ? state.cell() : undefined;
    this.kept = this.used || most % state.lanes === 0 ? lead : history;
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
    return [
      ...(this.used ? ifAtMost(room + 1, this.start.plus(count), this.rewind()) : []),
      ...this.fill("take", count, this.start.plus(history), (g, row, i) =>
        x(g, i.times(rows).plus(row)),
      ),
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
