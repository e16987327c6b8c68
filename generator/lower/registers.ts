import { groupBy } from "../arrays.ts";
import { substitution, type Index, type Variable } from "../program/affine.ts";
import { isInRegisters, type Slot } from "../program/buffers.ts";
import { statementsIn, type Statement, type Type } from "./code.ts";

// A buffer whose role is "registers" becomes local variables: one for each vector of its slots.

/**
 * The statements of a sweep, with a constant position for each slot that is in a register. Its
 * other vectors lie anywhere in a cache line, so those that it uses twice are worth keeping.
 */
export function withoutPointersToRegisters(statements: readonly Statement[]): Statement[] {
  const pointers = new Map<Variable, Index>();
  const resolved = substitution((variable) => pointers.get(variable));
  const uses = groupBy(
    statementsIn(statements).flatMap((each) => ("args" in each ? each.args : [])),
    (register) => register,
  );
  const resolve = (block: readonly Statement[]): Statement[] =>
    block.flatMap((each): Statement | Statement[] => {
      if (each.op === "let" && each.variable.into && isInRegisters(each.variable.into)) {
        pointers.set(each.variable, resolved(each.value));
        return [];
      }
      if (each.op === "for" || each.op === "walk") return { ...each, body: resolve(each.body) };
      if ("slot" in each && isInRegisters(each.slot.buffer))
        return { ...each, slot: { ...each.slot, at: resolved(each.slot.at) } };
      const isShared = each.op === "load" && each.count > 1 && uses.get(each.to)!.length > 1;
      return isShared ? { ...each, isShared: true } : each;
    });
  return resolve(statements);
}

/** The name of the variable that holds a slot, if one does. */
export function variableFor({ buffer, at }: Slot): string | undefined {
  if (!isInRegisters(buffer)) return undefined;
  if (at.constant === undefined) throw new Error(`a position in ${buffer.name} is not constant`);
  return `${buffer.name}${at.constant}`;
}

/** For each slot in a register, the variable that holds it and its lane there. A load may take part of one. */
export function holdersIn(statements: readonly Statement[]): (slot: Slot) => Holder | undefined {
  const holders = new Map<string | undefined, Holder>();
  for (const each of statementsIn(statements)) {
    if (each.op !== "store" || !isInRegisters(each.slot.buffer)) continue;
    const {
      slot,
      type: { lanes },
    } = each;
    for (let lane = 0; lane < lanes; lane++)
      holders.set(variableFor({ ...slot, at: slot.at.plus(lane) }), {
        name: variableFor(slot)!,
        lane,
        lanes,
      });
  }
  return (slot) => holders.get(variableFor(slot));
}

export interface Holder {
  readonly name: string;
  readonly lane: number;
  readonly lanes: number;
}

/** The variables that a function must declare, with their types. */
export function variablesIn(statements: readonly Statement[]): [name: string, type: Type][] {
  const stored = statementsIn(statements).flatMap((each) =>
    each.op === "store" && isInRegisters(each.slot.buffer)
      ? [[variableFor(each.slot)!, each.type] as const]
      : [],
  );
  return [...new Map(stored)];
}
