import type { Scalar } from "../algebra/scalar.ts";
import { groupBy } from "../arrays.ts";
import { operands, type Graph, type Value } from "../graph/graph.ts";

/** `to`, `a` and `b` are registers: positive numbers, each assigned once. */
export type Instruction =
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
 * values in registers; but no store comes before the load of an input that it `mayOverwrite`.
 */
export function schedule(
  graph: Graph,
  mayOverwrite: (slot: number) => boolean = () => true,
): Instruction[] {
  const program: Instruction[] = [];
  const wishes = wishedSigns(graph);
  // The sign of each register against its node, or 0 until it is assigned.
  const signs = new Int8Array(graph.nodes.length + 1);
  const storesOf = groupBy(graph.outputs.keys(), (slot) => Math.abs(graph.outputs[slot]!));

  const read = new Set([...graph.nodes.flatMap(operands), ...storesOf.keys()]);
  const endangered = new Set(
    [...read].filter((v) => v > 0 && v <= graph.inputs && mayOverwrite(v - 1)),
  );
  const waiting: number[] = [];
  const assign = (instruction: Instruction & { to: number }, sign: number): void => {
    program.push(instruction);
    signs[instruction.to] = sign;
    endangered.delete(instruction.to);
    waiting.push(...(storesOf.get(instruction.to) ?? []));
    if (endangered.size === 0) waiting.splice(0).forEach(store);
  };
  const store = (slot: number): void => {
    const output = graph.outputs[slot]!;
    program.push({ op: "store", slot, from: output * signs[Math.abs(output)]! || 0 });
  };
  const load = (v: Value): void => {
    if (v > 0 && signs[v] === 0) assign({ op: "load", to: v, slot: v - 1 }, 1);
  };

  graph.nodes.forEach((node, i) => {
    if (node.op === "input") return;
    operands(node).forEach(load);
    const [to, a, wish] = [i + 1, node.a, wishes[i + 1] || 1];
    if (node.op === "scale")
      assign({ op: "scale", to, a, by: signs[a] === wish ? node.by : node.by.neg() }, wish);
    else if (node.op === "multiply")
      assign({ op: "multiply", to, a, b: node.b }, signs[a]! * signs[node.b]!);
    else if (signs[a] === (node.op === "add" ? 1 : -1) * signs[node.b]!)
      assign({ op: "add", to, a, b: node.b }, signs[a]!);
    else
      assign(
        signs[a] === wish
          ? { op: "subtract", to, a, b: node.b }
          : { op: "subtract", to, a: node.b, b: a },
        wish,
      );
  });
  for (const v of storesOf.keys()) load(v);
  storesOf.get(0)?.forEach(store);
  return program;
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
