import type { Scalar } from "../../algebra/scalar.ts";
import { remember, times } from "../../arrays.ts";
import type { Slot } from "../../program/buffers.ts";
import type { Machine } from "../../program/machine.ts";
import type { VectorStep } from "../../program/packing.ts";
import { blendFor, plainShuffleFor, plainShuffleWith, serves } from "./shuffles.ts";
import type { Cell, Layer } from "./sums.ts";

/** A step whose constants are not yet in a table. */
export type Draft =
  | VectorStep<Slot>
  | { readonly op: "weights"; readonly args: readonly []; readonly values: readonly Scalar[] };

/**
 * What a lane must hold. One that will be multiplied by zero may hold any cell, but not the
 * leftovers of a vector, which could be NaN. Nothing is asked of a lane that is undefined.
 */
export type Need = Cell | "any cell" | undefined;

/** Writes vector instructions, knows which cell each lane holds, and brings cells together. */
export class Vectors {
  readonly steps: Draft[] = [];
  private readonly contents: (readonly (Cell | undefined)[])[] = [];
  /** The steps that may hold a cell. Some were only tried, and have been taken back since. */
  private readonly holders = new Map<Cell, number[]>();
  private readonly extents = new Map<Layer, [least: number, most: number]>();
  private readonly homes = new Map<Cell, number>();

  constructor(
    readonly lanes: number,
    private readonly machine: Machine,
  ) {}

  emit(step: Draft, cells: readonly (Cell | undefined)[] = []): number {
    this.hold(this.steps.length, cells);
    return this.steps.push(step) - 1;
  }

  /** Notes that a step computed these cells. */
  settle(step: number, cells: readonly (Cell | undefined)[]): void {
    for (const cell of cells) if (cell) this.homes.set(cell, step);
    this.hold(
      step,
      times(this.lanes, (l) => cells[l] ?? this.contents[step]![l]),
    );
  }

  /** How many instructions it would take to gather all of these. */
  costOf(columns: readonly (readonly Need[])[]): number {
    const before = this.steps.length;
    for (const column of columns) this.gather(column);
    this.contents.length = before;
    return this.steps.splice(before).length;
  }

  /** A vector that meets these needs. Each cell is an input, or has been settled. */
  gather(needs: readonly Need[]): number {
    const cells = needs.filter((need) => typeof need === "object");
    const exact = this.find(cells[0]!, (held) => meets(held, needs));
    if (exact !== undefined) return exact;
    if (cells.every((cell) => cell === cells[0] && !cell.terms)) {
      const splat = {
        op: "splat",
        args: [],
        slot: slotOf(cells[0]!.layer, cells[0]!.offset),
      } as const;
      return this.emit(
        splat,
        times(this.lanes, () => cells[0]),
      );
    }
    const whole = this.find(cells[0]!, (held) => cells.every((cell) => held.includes(cell)));
    const source = this.windowOver(needs, whole === undefined) ?? whole;
    if (source !== undefined) return this.shuffled(source, source, needs);

    const [first, ...others] = new Set(cells.map((cell) => this.homeOf(cell)));
    return others.reduce((sum, next, i) => {
      const isHere = (need: Need): boolean =>
        [sum, next].some((step) => this.contents[step]!.includes(need as Cell));
      const isLast = i === others.length - 1;
      return this.shuffled(
        sum,
        next,
        needs.map((need) => (isLast || isHere(need) ? need : undefined)),
      );
    }, first!);
  }

  private hold(step: number, cells: readonly (Cell | undefined)[]): void {
    this.contents[step] = cells;
    for (const cell of new Set(cells)) if (cell) remember(this.holders, cell, () => []).push(step);
  }

  /** The latest step that holds this cell, and passes the test. */
  private find(
    cell: Cell,
    test: (held: readonly (Cell | undefined)[]) => boolean,
  ): number | undefined {
    return this.holders.get(cell)?.findLast((step) => test(this.contents[step] ?? []));
  }

  private extentOf(layer: Layer): [least: number, most: number] {
    const { cells } = layer;
    return remember(this.extents, layer, () => [
      Math.min(...cells.keys()),
      Math.max(...cells.keys()),
    ]);
  }

  /** A load that has all the cells: in their lanes already, or in any order if `isAnyOrder`. */
  private windowOver(needs: readonly Need[], isAnyOrder: boolean): number | undefined {
    const cells = needs.filter((need) => typeof need === "object");
    const { layer, offset } = cells[0]!;
    if (cells.some((cell) => cell.terms || cell.layer !== layer)) return undefined;
    const [least, most] = this.extentOf(layer);
    const starts = [offset - needs.indexOf(cells[0]), Math.min(...cells.map((c) => c.offset))];
    const [inPlace, lowest] = starts.map((start) =>
      Math.max(least, Math.min(start, most + 1 - this.lanes)),
    ) as [number, number];
    if (meets(this.cellsFrom(layer, inPlace), needs)) return this.load(layer, inPlace);
    const isWithin = cells.every((cell) => cell.offset < lowest + this.lanes);
    return isAnyOrder && isWithin ? this.load(layer, lowest) : undefined;
  }

  private homeOf(cell: Cell): number {
    if (cell.terms) return this.homes.get(cell)!;
    const [least, most] = this.extentOf(cell.layer);
    const start = cell.offset - ((cell.offset - least) % this.lanes);
    return this.load(cell.layer, Math.max(least, Math.min(start, most + 1 - this.lanes)));
  }

  private cellsFrom({ cells }: Layer, start: number): (Cell | undefined)[] {
    return times(this.lanes, (l) => cells.get(start + l));
  }

  /** It stays between the slots that the stages read, and so inside the caller's array. */
  private load(layer: Layer, start: number): number {
    const cells = this.cellsFrom(layer, start);
    const known = this.find(cells.find(Boolean)!, (held) => meets(held, cells));
    const count = Math.min(this.lanes, this.extentOf(layer)[1] + 1 - start);
    return known ?? this.emit({ op: "load", args: [], slot: slotOf(layer, start), count }, cells);
  }

  /** Meets the needs from two vectors that have all their cells, in the fewest instructions. */
  private shuffled(a: number, b: number, needs: readonly Need[]): number {
    const { lanes, machine } = this;
    if (a === b && meets(this.contents[a]!, needs)) return a;
    const both = times(2 * lanes, (p) => this.contents[p < lanes ? a : b]![p % lanes]);
    const emit = (picks: readonly number[]): number =>
      this.emit(
        { op: "shuffle", args: [a, b], picks: a === b ? picks.map((p) => p % lanes) : picks },
        picks.map((p) => both[p]),
      );
    const found = needs.map((need) => (typeof need === "object" ? both.indexOf(need) : undefined));
    const needed = found.filter((pick) => pick !== undefined);
    // Bit p of a lane's mask says that pick p would serve it.
    const masks = needs.map((need) =>
      both.reduce((mask, held, p) => mask | (Number(fits(held, need)) << p), 0),
    );
    const blend = blendFor(needed, lanes);
    const direct = blend && serves(blend, masks) ? blend : plainShuffleFor(masks, machine.block);
    if (direct) return emit(direct);
    if (a === b || machine.shufflesFreely) return emit(times(lanes, (l) => found[l] ?? needed[0]!));

    const collecting = blend ?? plainShuffleWith(needed, lanes, machine.block);
    if (collecting) {
      const collected = emit(collecting);
      return this.shuffled(collected, collected, needs);
    }
    // Each vector's cells go to their lanes, and then a blend joins them.
    const [left, right] = [a, b].map((step, side) =>
      this.shuffled(
        step,
        step,
        needs.map((need, l) => (Number(found[l]! >= lanes) === side ? need : undefined)),
      ),
    ) as [number, number];
    const picks = times(lanes, (l) => (found[l]! >= lanes ? l + lanes : l));
    const cells = picks.map((p, l) => this.contents[p < lanes ? left : right]![l]);
    return this.emit({ op: "shuffle", args: [left, right], picks }, cells);
  }
}

function fits(held: Cell | undefined, need: Need): boolean {
  return need === undefined || held === need || (need === "any cell" && held !== undefined);
}

function meets(held: readonly (Cell | undefined)[], needs: readonly Need[]): boolean {
  return needs.every((need, l) => fits(held[l], need));
}

export function slotOf({ origin }: Layer, offset: number): Slot {
  return { buffer: origin.buffer, at: origin.at.plus(offset) };
}
