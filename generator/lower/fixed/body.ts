import type { Slot } from "../../program/buffers.ts";
import type { Sweep } from "../../program/stages.ts";
import type { Register, Statement } from "../code.ts";
import type { Frame } from "../frame.ts";
import type { Operation } from "../operations.ts";
import type { Body, Place } from "../vectorise.ts";
import type { FixedOperation } from "./words.ts";

/** The operations of one trip as instructions, each of its own width. */
export function fixedBody(
  sweep: Sweep,
  operations: readonly Operation[],
  place: Place,
  frame: Frame,
): Body {
  const body: Body = { hoisted: [], statements: [] };
  const registers = new Map<Register, Register>();
  const placed = (slot: Slot): Slot => ({
    buffer: slot.buffer,
    at: place.base(slot).plus(slot.at.offset),
  });
  for (const { element, isPair, ...operation } of operations as readonly FixedOperation[]) {
    const [type, count] = [{ element, lanes: 1 }, isPair ? 2 : 1];
    const args = operation.args.map((arg) => registers.get(arg)!);
    if (operation.op === "store") {
      body.statements.push({
        op: "store",
        args,
        slot: placed(sweep.stores[operation.slot]!),
        first: 0,
        count,
        type,
      });
      continue;
    }
    const to = frame.register();
    registers.set(operation.to, to);
    if (operation.op !== "load") {
      body.statements.push({ ...operation, to, args, type });
      continue;
    }
    const slot = sweep.loads[operation.slot]!;
    const label = isPair
      ? `pair${operation.slot}`
      : (sweep.labels?.[operation.slot] ?? `x${operation.slot}`);
    const load: Statement = { op: "load", to, args, slot: placed(slot), count, type, label };
    (place.hoists(slot) ? body.hoisted : body.statements).push(load);
  }
  return body;
}
