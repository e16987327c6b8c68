import { lookup, ORIGIN, type Index } from "../../program/affine.ts";
import type { Buffer } from "../../program/buffers.ts";
import type { Machine } from "../../program/machine.ts";
import type { Region } from "../../program/program.ts";
import { interleaved, view, type Signal } from "../../program/signals.ts";
import { assign, repeat, type Stage } from "../../program/stages.ts";

/** An integer that a filter keeps from one call to the next. */
export interface Cell {
  readonly value: Index;
  readonly region: Region;
  set(value: Index | number): Stage;
}

/** Shares out a filter's two arrays: one of samples, and one of integers. */
export class State {
  readonly samples = { name: "state", length: 0, role: "state" as const };
  private readonly cells = { name: "cells", length: 0, role: "state" as const, positions: true };

  readonly lanes: number;
  readonly widths: readonly number[];

  constructor({ lanes, widths }: Machine) {
    [this.lanes, this.widths] = [lanes, widths];
  }

  /** The slots of n values, in whole vectors. */
  roomFor(n: number): number {
    return this.lanes * Math.ceil(n / this.lanes);
  }

  /** Room for n values, as the caller lays them out. */
  reserve(n: number, parts = 1): Region & Signal {
    const start = this.samples.length;
    this.samples.length += this.roomFor(n * parts);
    const region = { buffer: this.samples, start, length: n * parts };
    return { ...region, ...interleaved(this.samples, parts, start) };
  }

  /** Room for n values: all real parts, then all imaginary parts. */
  planes(n: number, parts: number): Signal {
    const gap = this.roomFor(n);
    return view(this.samples, parts, 1, gap, this.reserve(parts * gap).start);
  }

  /** With `copies`, `which` says the one in use. */
  cell(copies = 1, which: Index = ORIGIN): Cell {
    const start = this.cells.length;
    this.cells.length += copies;
    return {
      value: lookup(this.cells, which.plus(start)),
      region: { buffer: this.cells, start, length: copies },
      set: (value) => assign(this.cells, which.plus(start), value),
    };
  }

  buffers(): Buffer[] {
    return [this.samples, this.cells].filter(({ length }) => length > 0);
  }
}

/** Channels that take turns at the same stages, each with its own part of the state. */
export class Channels {
  /** The channel whose turn it is. */
  readonly current: Index;
  private readonly turn?: Cell;

  constructor(
    readonly state: State,
    readonly count: number,
  ) {
    this.turn = count > 1 ? state.cell() : undefined;
    this.current = this.turn?.value ?? ORIGIN;
  }

  each(stages: readonly Stage[]): Stage[] {
    const { turn } = this;
    return turn ? repeat(this.count, (channel) => [turn.set(channel), ...stages]) : [...stages];
  }

  cell(): Cell {
    return this.state.cell(this.count, this.current);
  }

  /** The start of the current channel's own slots, of which it has this many. */
  reserve(slots: number): Index {
    const room = this.state.roomFor(slots);
    return this.current.times(room).plus(this.state.reserve(room * this.count).start);
  }

  planes(n: number, parts: number): Signal {
    const gap = this.state.roomFor(n);
    return view(this.state.samples, parts, 1, gap, this.reserve(parts * gap));
  }
}
