import { Scalar } from "../../algebra/scalar.ts";
import { remember } from "../../arrays.ts";
import type { Machine } from "../../program/machine.ts";
import { isWord } from "../../program/ports.ts";
import type { Register, WordAction } from "../code.ts";
import type { Operation } from "../operations.ts";

/** Collects the operations of one trip, and never makes the same one twice. */
export class Emitter {
  private readonly operations: Operation[] = [];
  private readonly known = new Map<unknown, Register>();

  /** An operation, by its name alone if that says it all. */
  emit(action: WordAction | Plain, ...args: Register[]): Register {
    if (typeof action === "string")
      return remember(this.known, `${action} ${args}`, () =>
        this.define((to) => ({ op: action, to, args })),
      );
    return remember(this.known, `${Object.values(action)} ${args}`, () =>
      this.define((to) => ({ ...action, to, args })),
    );
  }

  constant(number: Scalar | bigint): Register {
    return remember(this.known, number, () => {
      if (typeof number === "bigint") return this.constant(Scalar.of(number));
      return this.define((to) => ({ op: "constant", to, args: [], value: number }));
    });
  }

  /** The value of a register that holds a whole constant. */
  integerIn(register: Register): bigint | undefined {
    const operation = this.operations[register - 1]!;
    return operation.op === "constant" ? operation.value.num : undefined;
  }

  /** Emits every way, and gives the result of the one that costs least. `finish` drops the others. */
  best<T extends { register: Register }>(
    ways: readonly (() => T)[],
    machine: Machine,
    costOf: (time: number, result: T) => number = (time) => time,
  ): T {
    const start = this.operations.length;
    const results = ways.map((way) => way());
    const emitted = this.operations.slice(start);
    const costs = results.map((result) =>
      costOf(timeOfOperations(neededOf(emitted, [result.register]), machine), result),
    );
    return results[costs.indexOf(Math.min(...costs))]!;
  }

  load(slot: number): Register {
    return this.define((to) => ({ op: "load", to, args: [], slot }));
  }

  store(slot: number, value: Register): void {
    this.operations.push({ op: "store", slot, args: [value] });
  }

  /** The operations that some store needs. */
  finish(): Operation[] {
    return neededOf(this.operations, []);
  }

  private define(make: (to: Register) => Operation): Register {
    return this.operations.push(make(this.operations.length + 1));
  }
}

/** The operations that a store needs, or one of these results. */
function neededOf(operations: readonly Operation[], results: readonly Register[]): Operation[] {
  const needed = new Set(results);
  const isNeeded = (operation: Operation): boolean => {
    if ("to" in operation && !needed.has(operation.to)) return false;
    for (const arg of operation.args) needed.add(arg);
    return true;
  };
  return operations.toReversed().filter(isNeeded).reverse();
}

/** The actions that have no field but their name. */
type Plain<Action = WordAction> = Action extends { op: infer Name }
  ? keyof Action extends "op"
    ? Name
    : never
  : never;

/** In additions, on the machine's own registers. */
export function timeOfOperations(operations: readonly Operation[], machine: Machine): number {
  const { element, residues } = machine;
  const { low = 1, high = 1 } = isWord(element) ? residues.products[element] : {};
  const times: Partial<Record<Operation["op"], number>> = {
    constant: 0,
    multiply: low,
    high,
    roughHigh: high,
    reduce: 5,
  };
  return operations.reduce((sum, { op }) => sum + (times[op] ?? 1), 0);
}
