import type { Scalar } from "../algebra/scalar.ts";
import { groupBy, remember } from "../arrays.ts";
import type { Graph, Value } from "../graph/graph.ts";
import { runningOrder } from "../graph/order.ts";

/** A node or a store in its turn. `to`, `a` and `b` are registers: positive numbers, each assigned once. */
export type Scheduled =
  | { readonly op: "load"; readonly to: number; readonly slot: number }
  | {
      readonly op: "add" | "subtract" | "multiply";
      readonly to: number;
      readonly a: number;
      readonly b: number;
    }
  | { readonly op: "scale"; readonly to: number; readonly a: number; readonly by: Scalar }
  /** `from` is a register, negative if it must be negated, or 0 to store zero. */
  | { readonly op: "store"; readonly slot: number; readonly from: Value };

/**
 * The graph in running order. Loads come as late and stores as early as they can, which keeps
 * values in registers; but no store comes before the load of an input that it may overwrite.
 * `subtrahends` names the operand that a difference should subtract, if its sign is free.
 */
export function schedule(
  graph: Graph,
  overwritten: (output: number) => readonly number[] = () => [],
  subtrahends: ReadonlyMap<Value, Value> = new Map(),
  order: readonly Value[] = runningOrder(graph),
): Scheduled[] {
  const turns = new Map(order.map((v, turn) => [v, turn]));
  const turnOf = (v: Value): number => turns.get(v) ?? -1;
  const lastLoads = new Map<readonly number[], number>();
  const lastLoad = (slots: readonly number[]): number =>
    remember(lastLoads, slots, () => Math.max(-1, ...slots.map((slot) => turnOf(slot + 1))));
  const storesAfter = groupBy(graph.outputs.keys(), (slot) => {
    const output = Math.abs(graph.outputs[slot]!);
    return output === 0 ? order.length - 1 : Math.max(turnOf(output), lastLoad(overwritten(slot)));
  });

  const wishes = wishedSigns(graph);
  // The sign of each register against its node.
  const signs = new Int8Array(graph.nodes.length + 1);
  const compute = (to: Value): [Scheduled, sign: number] => {
    const node = graph.nodes[to - 1]!;
    if (node.op === "input") return [{ op: "load", to, slot: to - 1 }, 1];
    const [{ a }, wish] = [node, wishes[to] || 1];
    if (node.op === "scale")
      return [{ op: "scale", to, a, by: signs[a] === wish ? node.by : node.by.neg() }, wish];
    const { op, b } = node;
    if (op === "multiply") return [{ op, to, a, b }, signs[a]! * signs[b]!];
    if (signs[a] === (op === "add" ? 1 : -1) * signs[b]!)
      return [{ op: "add", to, a, b }, signs[a]!];
    const last = wishes[to] ? undefined : subtrahends.get(to);
    const isInOrder = last ? last === b : signs[a] === wish;
    return [
      { op: "subtract", to, ...(isInOrder ? { a, b } : { a: b, b: a }) },
      isInOrder ? signs[a]! : -signs[a]!,
    ];
  };
  const stores = (turn: number): Scheduled[] =>
    (storesAfter.get(turn) ?? []).map((slot) => {
      const output = graph.outputs[slot]!;
      return { op: "store", slot, from: output * signs[Math.abs(output)]! || 0 };
    });

  return stores(-1).concat(
    order.flatMap((v, turn) => {
      const [scheduled, sign] = compute(v);
      signs[v] = sign;
      return [scheduled, ...stores(turn)];
    }),
  );
}

/** The sign that each node should be computed with, so that few outputs need a negation. */
function wishedSigns(graph: Graph): Int8Array {
  const wishes = new Int8Array(graph.nodes.length + 1);
  for (const output of graph.outputs) wishes[Math.abs(output)] ||= Math.sign(output);
  for (let v = graph.nodes.length; v > graph.inputs; v--) {
    const node = graph.nodes[v - 1]!;
    if (wishes[v]! >= 0 || (node.op !== "add" && node.op !== "multiply")) continue;
    const free = [node.a, node.b].filter((a) => a > graph.inputs && wishes[a] === 0);
    const easy =
      free.find((a) => ["scale", "subtract"].includes(graph.nodes[a - 1]!.op)) ?? free[0];
    if (easy !== undefined) wishes[easy] = -1;
  }
  return wishes;
}
