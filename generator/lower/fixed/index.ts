import type { FixedType } from "../../program/ports.ts";
import { proceduresOf, type Entry, type Program } from "../../program/program.ts";
import type { Sweep } from "../../program/stages.ts";
import { withSweeps } from "../sweeps.ts";
import { Flow } from "./flow.ts";
import { formatOfType } from "./format.ts";
import { Formats } from "./formats.ts";
import { isTable, Tables, type Contents } from "./tables.ts";
import { fixedTrip, type FixedTrip } from "./trip.ts";
import { errorOf, noiseOf } from "./words.ts";

// Fixed point. Algorithms are written for real numbers. A first run over the sweeps bounds every
// value, which settles the format of each array. A second writes each sweep in integers, and adds up
// the error that its shifts and constants make.

/** How far an export's results can be from the exact ones, in units of the last place. */
export interface Accuracy {
  /** Proved. */
  readonly most: number;
  /** Estimated, on noise. */
  readonly rms: number;
  readonly roundsOnce: boolean;
  /** Both hold only for inputs whose exact outputs all fit. */
  readonly needsRoom: boolean;
}

export function accuracyOf(entry: Entry & { readonly accuracy?: Accuracy }): Accuracy | undefined {
  return entry.accuracy;
}

/** Present in the sweeps of a program that `inFixedPoint` gave. */
export function fixedTripOf(sweep: Sweep & { readonly trip?: FixedTrip }): FixedTrip | undefined {
  return sweep.trip;
}

/** The same program in doubles, whose tables can be worked out. */
export function inDoubles(program: Program): Program {
  return {
    ...program,
    domain: { ...program.domain, type: "f64" },
    machine: { ...program.machine, element: "f64" },
  };
}

export function inFixedPoint(program: Program, contents: Contents): Program {
  const tables = new Tables(contents);
  return {
    ...program,
    entries: program.entries.map((entry) =>
      fixedEntry(entry, program, new Formats(program, tables)),
    ),
  };
}

function fixedEntry(entry: Entry, { domain }: Program, formats: Formats): Entry {
  const stages = proceduresOf(entry).flatMap((procedure) => procedure.stages);
  new Flow(
    formats,
    ({ sweep }) => {
      for (const { buffer } of sweep.loads) if (isTable(buffer)) formats.noteTable(buffer);
      return [];
    },
    ({ sweep, polynomials }, k, { size }, additions) =>
      formats.note(sweep, sweep.stores[k]!.buffer, polynomials.stored[k]!, size, additions),
  ).run(stages);

  const trips = new Map<Sweep, FixedTrip>();
  let [most, noise, needsRoom] = [0, 0, false];
  new Flow(
    formats,
    (study) => {
      const trip = fixedTrip(study, formats);
      trips.set(study.sweep, trip);
      return trip.results.map((limbs) => ({
        error: limbs.reduce((sum, word) => sum + errorOf(word), 0),
        noise: limbs.reduce((sum, word) => sum + noiseOf(word), 0),
      }));
    },
    ({ sweep }, k, bounds) => {
      const { buffer } = sweep.stores[k]!;
      needsRoom ||= formats.mayOverflow(buffer);
      if (formats.hasPortFormat(buffer))
        [most, noise] = [Math.max(most, bounds.error), Math.max(noise, bounds.noise)];
    },
  ).run(stages);

  const unit = 2 ** formatOfType(domain.type as FixedType).exponent;
  const accuracy = {
    most: most / unit,
    rms: Math.sqrt(noise) / unit,
    roundsOnce: formats.roundsOnce,
    needsRoom,
  };
  const inIntegers = (sweep: Sweep): Sweep => {
    const trip = trips.get(sweep)!;
    return { ...sweep, loads: trip.loads, stores: trip.stores, ...{ trip } };
  };
  return { ...withSweeps(entry, inIntegers), error: undefined, leaks: undefined, ...{ accuracy } };
}
