import { range, remember } from "../../arrays.ts";
import type { Index } from "../../program/affine.ts";
import { isInRegisters, isPort, type Buffer, type Slot } from "../../program/buffers.ts";
import type { Stage, Sweep } from "../../program/stages.ts";
import { versionOf } from "../../program/versions.ts";
import { schedule } from "../schedule.ts";
import { length, merged, NOTHING, Polynomials, type Atom, type Bounds } from "./bounds.ts";
import { isParked, PARKED_RANGE, type Formats } from "./formats.ts";
import { isTable } from "./tables.ts";
import type { Study } from "./trip.ts";

/** What a caller may pass. The mean square is that of uniform noise. */
const FULL_SCALE: Bounds = { size: 1, error: 0, power: 1 / 3, noise: 0 };

/** What a sweep's own rounding adds to one of its stores. */
export type Rounding = Pick<Bounds, "error" | "noise">;

/**
 * Carries bounds from sweep to sweep, in the order in which they run. Each array has one, the largest
 * of all that it has been given. That is sound because only sums in registers pass from one trip of a
 * loop to the next, and those are counted.
 */
export class Flow {
  private readonly known = new Map<unknown, Bounds>();
  /** For each running sum: how many repeats were open when it was started. */
  private readonly startedAt = new Map<string, number>();
  private readonly repeats: Index[] = [];

  /** `round` gives what each store of a sweep gains by rounding, and `stored` is told the outcome. */
  constructor(
    private readonly formats: Formats,
    private readonly round: (study: Study) => readonly Rounding[],
    private readonly stored: (
      study: Study,
      store: number,
      bounds: Bounds,
      additions: number,
    ) => void,
  ) {}

  run(stages: readonly Stage[]): void {
    for (const stage of stages) {
      if (stage.op === "sweep") this.sweep(stage);
      else if (stage.op === "branch") this.run([...stage.stages, ...stage.otherwise]);
      else if (stage.op === "call") this.run(stage.procedure.stages);
      else if (stage.op === "repeat") {
        this.repeats.push(stage.count);
        this.run(stage.stages);
        this.repeats.pop();
      }
    }
  }

  private sweep(sweep: Sweep): void {
    const steps = schedule(sweep.graph, (store) => overwrittenBy(sweep.stores[store]!, sweep));
    const atoms = this.atomsOf(sweep.loads);
    const study = { sweep, steps, atoms, polynomials: new Polynomials(steps, atoms) };
    const roundings = this.round(study);
    const [{ polynomials }, partners] = [study, partnersIn(sweep.stores)];
    const increments = new Polynomials(
      sweep.stores.some(({ buffer }) => isInRegisters(buffer)) ? steps : [],
      atoms.map((atom, i) => (isInRegisters(sweep.loads[i]!.buffer) ? { bounds: NOTHING } : atom)),
    );
    const results = sweep.stores.map(({ buffer }, k) => {
      const [value, twin] = [polynomials.stored[k]!, partners.get(k)];
      const [own, other] = [roundings[k] ?? NOTHING, roundings[twin ?? -1] ?? NOTHING];
      const error = length(own.error, other.error);
      const withRounding = (bounds: Bounds): Bounds =>
        merged(bounds, { size: error, error, power: 0, noise: own.noise }, (a, b) => a + b);
      if (twin !== undefined)
        return withRounding(polynomials.boundsOfPair(value, polynomials.stored[twin]!));
      const once = withRounding(polynomials.bounds(value));
      if (!isInRegisters(buffer)) return once;
      const more = this.additionsTo(buffer, sweep) - 1;
      return merged(
        once,
        withRounding(increments.bounds(increments.stored[k]!)),
        (a, b) => a + more * b,
      );
    });

    for (const { buffer } of sweep.stores) {
      if (!isInRegisters(buffer) || reads(sweep, buffer) || this.startedAt.has(buffer.name))
        continue;
      this.known.delete(buffer.name);
      this.startedAt.set(buffer.name, this.repeats.length);
    }
    for (const { buffer } of sweep.loads)
      if (!sweep.stores.some((store) => store.buffer.name === buffer.name))
        this.startedAt.delete(buffer.name);
    results.forEach((proved, k) => {
      const { buffer } = sweep.stores[k]!;
      const bounds = { ...proved, size: Math.min(proved.size, buffer.most ?? Infinity) };
      this.stored(study, k, bounds, this.additionsTo(buffer, sweep));
      this.known.set(
        versionOf(buffer),
        merged(this.boundsOf(buffer), this.saturated(bounds, buffer), Math.max),
      );
    });
  }

  /** How often a sweep adds to a running sum. */
  private additionsTo(buffer: Buffer, sweep: Sweep): number {
    if (!isInRegisters(buffer) || !reads(sweep, buffer)) return 1;
    const counts = [
      ...this.repeats.slice(this.startedAt.get(buffer.name)),
      ...sweep.loops.map(({ count }) => count),
    ];
    const most = counts.reduce((all, count) => all * count.range()[1], 1);
    if (!Number.isFinite(most))
      throw new Error(`nothing bounds the number of terms in ${buffer.name}`);
    return most;
  }

  private saturated(bounds: Bounds, buffer: Buffer): Bounds {
    const limit = this.formats.hasPortFormat(buffer)
      ? 1
      : isParked(buffer)
        ? PARKED_RANGE
        : Infinity;
    const size = Math.min(bounds.size, buffer.pairs ? length(limit, limit) : limit);
    return {
      ...bounds,
      size,
      power: size < bounds.size ? Math.min(bounds.power, FULL_SCALE.power) : bounds.power,
    };
  }

  private boundsOf(buffer: Buffer): Bounds {
    const isGiven = buffer.role === "input" || buffer.role === "state";
    return remember(this.known, versionOf(buffer), () => (isGiven ? FULL_SCALE : NOTHING));
  }

  private atomsOf(loads: readonly Slot[]): Atom[] {
    const partners = partnersIn(loads);
    return loads.map((slot, i) => {
      const [re, im] = [Math.min(i, partners.get(i) ?? i), Math.max(i, partners.get(i) ?? i)];
      const bounds = isTable(slot.buffer)
        ? this.formats.tables.boundsOf(loads[re]!, re === im ? undefined : loads[im])
        : this.boundsOf(slot.buffer);
      return { bounds, realPart: re };
    });
  }
}

function reads({ loads }: Sweep, { name }: Buffer): boolean {
  return loads.some(({ buffer }) => buffer.name === name);
}

/** For each slot of a buffer of pairs, the other part of its complex value. */
function partnersIn(slots: readonly Slot[]): Map<number, number> {
  const partners = new Map<number, number>();
  slots.forEach(({ buffer }, i) => {
    if (!buffer.pairs || partners.has(i)) return;
    const next = slots[i + 1]?.buffer;
    if (!next || versionOf(next) !== versionOf(buffer))
      throw new Error(`a value of ${buffer.name} has lost its other part`);
    partners.set(i, i + 1).set(i + 1, i);
  });
  return partners;
}

/**
 * The loads that must come before a store. Any of the caller's arrays may be another. Slots that are
 * looked up are a swap's, which meet only where their offsets are equal.
 */
function overwrittenBy(store: Slot, { loads }: Sweep): number[] {
  const isLookedUp = ({ at }: Slot): boolean =>
    [...at.strides.keys()].some(({ formula }) => formula?.op === "lookup");
  return range(0, loads.length).filter((i) => {
    const load = loads[i]!;
    const isApart = load.at.offset !== store.at.offset;
    if (!isPort(store.buffer) || !isPort(load.buffer))
      return load.buffer.name === store.buffer.name && !(isApart && load.at.movesWith(store.at));
    return !(isApart && isLookedUp(load) && isLookedUp(store));
  });
}
