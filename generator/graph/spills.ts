import { times } from "../arrays.ts";
import { operands, type Graph, type Value } from "./graph.ts";

/**
 * The stores and loads that a graph needs beyond its own, when its nodes run in this order with so
 * few registers. The value that is next needed last makes room, which is the best rule (Belady).
 */
export function spillsOf({ nodes }: Graph, order: readonly Value[], registers: number): number {
  // For each value, the turns that use it, last first.
  const uses = times(nodes.length + 1, (): number[] => []);
  for (let turn = order.length - 1; turn >= 0; turn--)
    for (const a of new Set(operands(nodes[order[turn]! - 1]!))) uses[a]!.push(turn);

  const [held, stored] = [new Set<Value>(), new Set<Value>()];
  let moves = 0;
  const hold = (value: Value): void => {
    if (uses[value]!.length === 0) return void held.delete(value);
    held.add(value);
    if (held.size <= registers) return;
    let last = value;
    for (const other of held) if (uses[other]!.at(-1)! > uses[last]!.at(-1)!) last = other;
    held.delete(last);
    if (!stored.has(last)) moves++;
    stored.add(last);
  };
  for (const value of order) {
    for (const a of new Set(operands(nodes[value - 1]!))) {
      if (!held.has(a)) moves++;
      uses[a]!.pop();
      hold(a);
    }
    hold(value);
  }
  return moves;
}
