import { remember } from "../../arrays.ts";
import { moveTogether, type Slot } from "../../program/buffers.ts";
import type { Machine } from "../../program/machine.ts";
import type { Register } from "../code.ts";
import type { Product } from "./sums.ts";
import { factsOfProduct, factsOfSum, type FixedOperation, type Word, type Words } from "./words.ts";

/** Where the machine can, two neighbouring 16-bit values are loaded, multiplied and stored as one. */
export class Pairs {
  private readonly loaded = new Map<number, Register>();

  /** The slots are a sweep's, in buffers that know their types. */
  constructor(
    private readonly words: Words,
    private readonly loads: readonly Slot[],
    private readonly stores: readonly Slot[],
    readonly multiplier: Machine["multiplier"],
  ) {}

  /** The products, two at a time where one instruction can do both. */
  grouped(products: readonly Product[]): [Product, Product?][] {
    const left = new Set(products.toSorted((p, q) => this.placeOf(p) - this.placeOf(q)));
    return [...left].flatMap((first): [Product, Product?][] => {
      if (!left.delete(first)) return [];
      const second = [...left].find((other) => first.sign > 0 && this.areDual(first, other));
      return [second && left.delete(second) ? [first, second] : [first]];
    });
  }

  /** The sign of the product that `grouped` will put first. */
  leadingSign(products: readonly Product[]): number {
    return products.reduce((p, q) => (this.placeOf(q) < this.placeOf(p) ? q : p)).sign;
  }

  dual(first: Product, second: Product, sum: Word | undefined, bits: 32 | 64, size: number): Word {
    const crossed = !this.precedes(first.b, second.b);
    const operands = [
      this.pairOf(first.a.slot!, second.a.slot!),
      crossed
        ? this.pairOf(second.b.slot!, first.b.slot!)
        : this.pairOf(first.b.slot!, second.b.slot!),
    ].map((register) => ({ ...first.a, register }));
    const [p, q] = [first, second].map(({ a, b }) => factsOfProduct(a, b));
    const both = factsOfSum(p!, second.sign, q!, size);
    const start = sum ?? (bits === 64 ? this.words.constant(0, both.exponent, 64) : undefined);
    return this.words.emit(
      { op: "dual", crossed, subtracts: second.sign < 0 },
      start ? [...operands, this.words.resized(start, bits)] : operands,
      { ...(start ? factsOfSum(start, 1, both, size) : both), bits },
    );
  }

  /** Joins each two stores that can be one. The joint store stands where the later did. */
  joinStores(): void {
    const { operations } = this.words;
    const storeOf = (slot: number): FixedOperation | undefined =>
      operations.find((each) => each.op === "store" && each.slot === slot && !each.isPair);
    for (const [slot, place] of this.stores.entries()) {
      const next = this.stores.findIndex((other) => this.areNeighbours(place, other));
      const [low, high] = [storeOf(slot), storeOf(next)];
      const joined = low && high && this.joined(low.args[0]!, high.args[0]!);
      if (!joined) continue;
      const [earlier, later] = [low, high]
        .map((each) => operations.indexOf(each))
        .sort((a, b) => a - b);
      const store = { op: "store", slot, args: [joined.to], element: "q31", isPair: true } as const;
      operations.splice(later!, 1, ...joined.operations, store);
      operations.splice(earlier!, 1);
    }
  }

  /** A pair that is only moved stays whole, and the shifts that end two results are part of pairing them. */
  private joined(
    ...registers: Register[]
  ): { to: Register; operations: FixedOperation[] } | undefined {
    const [low, high] = registers.map((register) =>
      this.words.operations.find((each) => "to" in each && each.to === register),
    ) as [FixedOperation, FixedOperation];
    if (low.op === "load" && high.op === "load") {
      const isWhole = this.areNeighbours(this.loads[low.slot]!, this.loads[high.slot]!);
      return isWhole ? { to: this.pairOf(low.slot, high.slot), operations: [] } : undefined;
    }
    if (low.op !== "shift" || high.op !== "shift") return undefined;
    if (![low, high].every(({ by, element }) => element === "q31" && by < 0 && by >= -16))
      return undefined;
    const [top, to, by] = [this.words.register(), this.words.register(), 16 + high.by];
    const raised: FixedOperation = { op: "shift", by, to: top, args: high.args, element: "q31" };
    const args = [by > 0 ? top : high.args[0]!, low.args[0]!];
    return { to, operations: [raised, { op: "pair", shift: -low.by, to, args, element: "q31" }] };
  }

  /** One load of two slots. It stands where the earlier of their own loads does. */
  private pairOf(low: number, high: number): Register {
    return remember(this.loaded, low, () => {
      const [{ operations }, to] = [this.words, this.words.register()];
      const at = operations.findIndex(
        (each) => each.op === "load" && [low, high].includes(each.slot),
      );
      operations.splice(at, 0, {
        op: "load",
        to,
        args: [],
        slot: low,
        element: "q31",
        isPair: true,
      });
      return to;
    });
  }

  private areDual(first: Product, second: Product): boolean {
    return (
      this.precedes(first.a, second.a) &&
      (this.precedes(first.b, second.b) || this.precedes(second.b, first.b))
    );
  }

  private precedes({ slot: low }: Word, { slot: high }: Word): boolean {
    if (low === undefined || high === undefined) return false;
    return this.areNeighbours(this.loads[low]!, this.loads[high]!);
  }

  private areNeighbours(low: Slot, high: Slot): boolean {
    const isShort = this.multiplier === "dual" && low.buffer.element === "q15";
    return isShort && high.at.offset === low.at.offset + 1 && moveTogether(low, high);
  }

  private placeOf({ a }: Product): number {
    return this.loads[a.slot ?? -1]?.at.offset ?? 0;
  }
}
