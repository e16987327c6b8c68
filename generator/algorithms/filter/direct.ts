import type { Planner } from "../../model/loops.ts";
import { derive, Index, ORIGIN } from "../../program/affine.ts";
import type { Machine } from "../../program/machine.ts";
import { ELEMENT_BYTES } from "../../program/ports.ts";
import { copy, slice, zeros, type Source } from "../../program/signals.ts";
import { ifAtMost, repeat, type Stage } from "../../program/stages.ts";
import { PASS_OUTPUTS, type Sliding } from "../convolution/slide.ts";
import { mostAcross } from "../running-sums.ts";
import { callerOf, type Caller } from "./caller.ts";
import { cascadeOf } from "./cascade.ts";
import type { Filter, Schedule } from "./filter.ts";
import { Line } from "./line.ts";
import { lowGainPath } from "./low-gain.ts";
import { phasesOf, ratioOf } from "./phases.ts";
import { State } from "./state.ts";
import { tileSlider, type SlidingTile } from "./tiles.ts";

/** How a filter without transforms is laid out. */
export interface DirectWay {
  /** Its line holds whole frames, so that channels go one to a lane. If not, each has a row. */
  readonly inFrames: boolean;
  /** Long calls read x where it lies. */
  readonly readsX?: boolean;
  readonly tile?: SlidingTile;
}

/** The bytes of samples that a filter takes at a time where its state must stay small. */
const SMALL_CHUNK_BYTES = 1024;

/** The most frames that a small core takes at a time, unless `--block` says. */
const SMALL_CHUNK = 64;

/** A count that fits a ptrdiff_t of 16 bits. */
const LONGEST_CALL = 2 ** 14;

/** The room after the history is at least this part of it, which bounds the copies for each sample. */
const LEAST_ROOM = 1 / 8;

/** With the taps, the history and its saved copy, so many more still fit 8 values a tap. */
const SPARE_HISTORIES = 3;

/** The frames that a filter takes at a time, so that they and their outputs stay in the fastest cache. */
export function chunkOf({ machine }: Planner, filter: Filter): number {
  const { block, takesPorts, channels, parts } = filter;
  const { up, down, terms } = ratioOf(filter);
  // A small core has no cache to fill. As many frames as the history make moving that cheap enough.
  if (machine.small && !block) return Math.min(terms, SMALL_CHUNK) + down;
  const values =
    takesPorts && !block ? SMALL_CHUNK_BYTES / ELEMENT_BYTES[machine.element]! : PASS_OUTPUTS;
  const frames = values / (takesPorts ? parts : Math.max(1, up / down));
  return Math.min(block ?? Infinity, Math.ceil(frames / Math.max(1, channels / 8)));
}

/** A filter that keeps its rate, by the definition or by fast FIR. */
export function direct(planner: Planner, filter: Filter, way: DirectWay): Schedule {
  const [{ machine }, { parts, channels, block }] = [planner, filter];
  const { inFrames, readsX = false, tile } = way;
  const state = new State(machine);
  const side = tile?.filter.inputs ?? 1;
  const length = side * Math.ceil(ratioOf(filter).terms / side);
  const taps = phasesOf(machine, filter, state, length);

  const [rows, spacing] = inFrames ? [1, channels] : [channels, 1];
  const [history, longest] = [(length - 1) * spacing, mostAcross(machine, parts) * machine.lanes];
  const most = readsX
    ? (block ?? Math.ceil(LONGEST_CALL / channels / parts))
    : chunkOf(planner, filter);
  const reach = state.roomFor(history);
  const taken = readsX ? reach + longest - 1 : most * spacing;
  const line = new Line(state, {
    ...{ parts, rows, history, most: readsX ? spacing : taken },
    room: roomFor(machine, filter, history, taken),
    slack: tile ? side * machine.lanes : 0,
  });
  const caller = callerOf(filter, state, { x: most, y: most }, { x: line.entrance });

  const sliding: Sliding = {
    ...{ length, parts, step: 1, spacing, pitch: rows, hasLead: true },
    ...{ line: line.values.get, taps: taps.values, y: caller.y.set },
  };
  const fast = tile && tileSlider(planner, state, sliding, tile, most);
  const areKnown = taps.areConstants;
  const cascade = cascadeOf(planner, "line", sliding, { areKnown, first: fast });
  const lowGain = caller.h && block !== 1 ? lowGainPath(machine, state, sliding) : undefined;
  const take = (count: Index): Stage[] =>
    caller.x === line.entrance ? [] : line.take(count, caller.x.get);
  const sums = (count: Index): Stage[] =>
    repeat(rows, (row) =>
      (lowGain ?? cascade).run(count, {
        from: row.times(line.span).plus(line.start),
        row: ORIGIN,
        to: row,
      }),
    );
  const throughLine = (count: Index): Stage[] => [
    ...take(count),
    ...sums(count),
    ...line.advance(count),
  ];

  // Only the first few outputs need the line. They come last, by when its stores have reached the cache.
  const latest = readsX ? state.planes(line.kept, parts) : undefined;
  const fromX = (count: Index): Stage[] => {
    const onX = { ...sliding, line: caller.x.get, isInPlace: true };
    const slider = cascadeOf(planner, "x", onX, { areKnown }).fastest(longest);
    const trips = derive("quotient", count.minus(reach), slider.granule);
    const head = derive("remainder", count.minus(reach), slider.granule).plus(reach);
    return [
      ...take(head),
      ...copy("save", line.kept, slice(caller.x.get, count.minus(line.kept)), latest!.set),
      ...slider.run(trips, { from: head.minus(history), row: ORIGIN, to: head }),
      ...sums(head),
      ...line.restart("restore", latest!.get),
    ];
  };
  const process = (frames: Index): Stage[] => {
    const count = frames.times(spacing);
    if (!readsX || (count.constant ?? Infinity) <= taken) return throughLine(count);
    return ifAtMost(count, taken, throughLine(count), fromX(count));
  };

  return {
    method: tile ? "fast FIR on a bilinear form" : "by the definition",
    leaks: tile ? "x" : "none",
    ...{ state, caller, most, process },
    prepare: (given) => [...prepared(taps, caller, given), ...((fast ?? lowGain)?.prepare ?? [])],
    reset: line.restart("forget", zeros),
    steady: (count) => steadily(line, Math.min(count, most), spacing, process),
  };
}

/**
 * The room after a line's history, for calls of `most` values. To move the history costs a copy,
 * and stalls the next loads, so C makes room for several calls where the history is not far shorter.
 * Elsewhere more room would cost each sample a copy of its own, or RAM that a small core lacks.
 */
export function roomFor(
  { small, lanes }: Machine,
  { takesPorts }: Filter,
  history: number,
  most: number,
): number {
  const spare = SPARE_HISTORIES * lanes * Math.ceil(history / lanes);
  if (takesPorts && !small && spare >= most) return most + spare;
  return Math.max(most, Math.ceil(LEAST_ROOM * history));
}

export function prepared(
  taps: { prepare(h: Source, count: Index): Stage[] },
  { h }: Caller,
  given: Index,
): Stage[] {
  return h ? taps.prepare(h.get, given) : [];
}

/** Calls of this count, until the line is full and its history is moved. */
export function steadily(
  line: Line,
  count: number,
  spacing: number,
  process: (count: Index) => Stage[],
): ReturnType<Schedule["steady"]> {
  const calls = Math.max(1, Math.floor(line.shape.room / (count * spacing)));
  const rewind = line.rewind();
  if (rewind.length === 0) return { frames: count, stages: process(Index.of(count)) };
  return {
    frames: calls * count,
    stages: [...repeat(calls, () => process(Index.of(count))), ...rewind],
  };
}
