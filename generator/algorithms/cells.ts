import type { Index } from "../program/affine.ts";
import type { Slot } from "../program/buffers.ts";
import type { Sink, Source } from "../program/signals.ts";
import { Codelet } from "../program/stages.ts";

/** The slots that hold each element of an array. */
export type Cells = (i: Index) => readonly Slot[];

/** Of a sink that only stores. */
export function cellsOfSink(y: Sink): Cells {
  return (i) => {
    const probe = new Codelet();
    y(probe, i, [0, 0]);
    return probe.stores;
  };
}

/** Of a source that only loads. */
export function cellsOfSource(x: Source): Cells {
  return (i) => {
    const probe = new Codelet();
    x(probe, i);
    return probe.loads;
  };
}
