import { times } from "../arrays.ts";
import { operands, type Graph, type Value } from "./graph.ts";

/**
 * The graph's nodes in an order that keeps few values alive. It goes depth first from each output,
 * and on the way takes any step that is ready and frees a register, such as a butterfly's other half.
 */
export function runningOrder({ inputs, nodes, outputs }: Graph): Value[] {
  const operandsOf = (v: Value): Value[] => operands(nodes[v - 1]!);
  const users = times(nodes.length + 1, () => new Set<Value>());
  for (let v = 1; v <= nodes.length; v++) for (const a of operandsOf(v)) users[a]!.add(v);

  const order = new Set<Value>();
  const isFree = (v: Value): boolean =>
    operandsOf(v).every((a) => order.has(a)) &&
    (users[v]!.size === 0 || operandsOf(v).some((a) => users[a]!.size === 1));
  const run = (first: Value): void => {
    for (let v: Value | undefined = first, due: Value[] = []; v; v = due.pop()) {
      if (order.has(v)) continue;
      order.add(v);
      for (const a of operandsOf(v)) users[a]!.delete(v);
      const lastUses = operandsOf(v).flatMap((a) => (users[a]!.size === 1 ? [...users[a]!] : []));
      if (v > inputs) due.push(...[...users[v]!, ...lastUses].filter(isFree));
    }
  };

  const path = outputs.map(Math.abs).filter(Boolean).reverse();
  while (path.length > 0) {
    const missing = operandsOf(path.at(-1)!).find((a) => !order.has(a));
    if (missing) path.push(missing);
    else run(path.pop()!);
  }
  return [...order];
}

/** The graph's nodes in the order in which they were built, with each input just before its first use. */
export function builtOrder({ inputs, nodes, outputs }: Graph): Value[] {
  const steps = nodes.flatMap((node, i) => (i < inputs ? [] : [...operands(node), i + 1]));
  return [...new Set([...steps, ...outputs.map(Math.abs).filter(Boolean)])];
}
