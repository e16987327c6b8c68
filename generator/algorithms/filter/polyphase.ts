import { gcd } from "../../algebra/integers.ts";
import type { Planner } from "../../model/loops.ts";
import { derive, Index, ORIGIN } from "../../program/affine.ts";
import { zeros } from "../../program/signals.ts";
import { repeat, type Stage } from "../../program/stages.ts";
import type { Sliding } from "../convolution/slide.ts";
import { IN_FLIGHT } from "../running-sums.ts";
import { callerOf } from "./caller.ts";
import { cascadeOf } from "./cascade.ts";
import { chunkOf, prepared, roomFor } from "./direct.ts";
import type { Filter, Schedule } from "./filter.ts";
import { Line } from "./line.ts";
import { phasesOf, ratioOf } from "./phases.ts";
import { State } from "./state.ts";

// Output k of a resampler falls at the time k·down, counted in samples of the raised rate. That
// time over `up` is its newest sample, and the remainder its phase, which says the taps that meet
// the samples. So no inserted zero is multiplied, and no dropped output is computed.

export interface PolyphaseWay {
  /** The outputs that are computed together: those of one phase, neighbours in time, or the channels of one frame. */
  readonly order: "phase" | "time" | "frame";
  /** Each phase has zeros up to a multiple of this many taps. */
  readonly width: number;
}

export function polyphaseWays(planner: Planner, filter: Filter): PolyphaseWay[] {
  const [{ machine }, { up, down, terms }] = [planner, ratioOf(filter)];
  // The outputs of one phase gain from being together only if a call has enough to fill a trip.
  const fillsTrips = chunkOf(planner, filter) / down >= IN_FLIGHT;
  const widths = [...new Set([1, ...machine.widths])].filter((width) => width < 2 * terms);
  return [
    ...(up === 1 || fillsTrips ? [{ order: "phase", width: 1 } as const] : []),
    ...(up > 1 ? widths.map((width) => ({ order: "time", width }) as const) : []),
    ...(filter.channels > 1 ? [{ order: "frame", width: 1 } as const] : []),
  ];
}

export function polyphase(
  planner: Planner,
  filter: Filter,
  { order, width }: PolyphaseWay,
): Schedule {
  const [{ parts, channels }, { up, down, shared, terms }] = [filter, ratioOf(filter)];
  const state = new State(planner.machine);
  const length = width * Math.ceil(terms / width);
  const taps = phasesOf(planner.machine, filter, state, length);
  const [rows, spacing] = order === "frame" ? [1, channels] : [channels, 1];
  const most = chunkOf(planner, filter);
  const history = (length - 1) * spacing;
  const room = roomFor(planner.machine, filter, history, most * spacing);
  const line = new Line(state, { parts, rows, history, most: most * spacing, room, slack: 0 });
  const frames = { x: most, y: Math.ceil((most * up) / down) };
  const caller = callerOf(filter, state, frames, { x: line.entrance });
  // The time of the next output, from that of the next sample. It is less than `down`.
  const phase = state.cell();

  const shapes: Record<PolyphaseWay["order"], Pick<Sliding, "step" | "pitch" | "phases">> = {
    phase: { step: down, pitch: up * channels },
    time: { step: down, pitch: channels, phases: up },
    frame: { step: 1, pitch: 1 },
  };
  const ends = { line: line.values.get, taps: taps.values, y: caller.y.set };
  const cascade = cascadeOf(
    planner,
    order,
    { length, parts, spacing, hasLead: true, ...shapes[order], ...ends },
    {
      areKnown: taps.areConstants,
    },
  );
  /** `count` sums, of which the first is output k of this row. */
  const from = (time: Index, k: Index, row: Index, count: Index | number): Stage[] => {
    const [at, start] = [time.plus(k.times(down)), row.times(line.span).plus(line.start)];
    const to = k.times(channels).plus(row);
    if (order === "time") return cascade.run(count, { from: start, row: at, to });
    const [newest, own] =
      up === 1 ? [at, ORIGIN] : [derive("quotient", at, up), derive("remainder", at, up)];
    return cascade.run(count, {
      from: start.plus(newest.times(spacing)),
      row: own.times(length),
      to,
    });
  };
  const sums = (time: Index, outputs: Index): Stage[] => {
    if (order === "frame") return repeat(outputs, (k) => from(time, k, ORIGIN, channels));
    return repeat(rows, (row) => {
      if (order === "time" || up === 1) return from(time, ORIGIN, row, outputs);
      if (outputs.isMultipleOf(up))
        return repeat(up, (k) => from(time, k, row, derive("quotient", outputs, up)));
      return repeat(derive("min", outputs, up), (k) =>
        from(time, k, row, derive("quotient", outputs.minus(k).plus(up - 1), up)),
      );
    });
  };
  const process = (count: Index, time: Index): Stage[] => {
    // Whole periods of the two rates give as many outputs at any phase.
    const outputs = count.isMultipleOf(down)
      ? (down === 1 ? count : derive("quotient", count, down)).times(up)
      : derive(
          "quotient",
          count
            .times(up)
            .plus(down - 1)
            .minus(time),
          down,
        );
    return [
      ...(caller.x === line.entrance ? [] : line.take(count.times(spacing), caller.x.get)),
      ...sums(time, outputs),
      ...line.advance(count.times(spacing)),
      ...(count.isMultipleOf(down)
        ? []
        : [phase.set(time.plus(outputs.times(down)).minus(count.times(up)))]),
    ];
  };

  return {
    method: "polyphase, by the definition",
    leaks: up * length * shared - filter.taps < shared ? "none" : "x",
    ...{ state, caller, most, phase: phase.region },
    prepare: (given) => prepared(taps, caller, given),
    process: (count) => process(count, down === 1 ? ORIGIN : phase.value),
    reset: [...line.restart("forget", zeros), phase.set(0)],
    steady(usual) {
      // After this many calls the phase is 0 again. Each gives one of two numbers of outputs.
      const count = Math.min(usual, most);
      const calls = down / gcd(count, down);
      const more = ((calls * count * up) / down) % calls;
      const stages = [
        ...repeat(more, () => process(Index.of(count), ORIGIN)),
        ...repeat(calls - more, () => process(Index.of(count), Index.of(down - 1))),
      ];
      return { frames: calls * count, stages };
    },
  };
}
