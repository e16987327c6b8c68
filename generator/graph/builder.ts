import { Scalar } from "../algebra/scalar.ts";
import { remember, times } from "../arrays.ts";
import { evaluate, type Arithmetic } from "./evaluate.ts";
import { operands, type Graph, type Node, type Value } from "./graph.ts";

/** What algorithms compute with: a value in the graph, or a constant known when generating. */
export type Operand = Value | Scalar;

/**
 * Builds a graph, tidying as it goes so that algorithms need not: it folds constants, keeps
 * signs on references, and never makes the same node twice.
 */
export class Builder implements Arithmetic<Operand> {
  readonly zero: Operand = 0;
  private readonly nodes: Node[] = [];
  /** Linked lists of the sums and products that have one later operand: the heads, and the links. */
  private readonly lastUse: Value[] = [];
  private readonly earlierUse: Value[] = [];
  private readonly scaled = new Map<Scalar, Map<Value, Value>>();

  input(): Value {
    return this.append({ op: "input" });
  }

  inputs(n: number): Value[] {
    return times(n, () => this.input());
  }

  neg(a: Operand): Operand {
    return typeof a === "number" ? 0 - a : a.neg();
  }

  add(a: Operand, b: Operand): Operand {
    if (isZero(a)) return b;
    if (isZero(b)) return a;
    if (typeof a !== "number" && typeof b !== "number") return a.add(b);
    if (typeof a !== "number" || typeof b !== "number") throw new Error("a kernel is not affine");
    if (a === -b) return 0;
    const [first, second] = Math.abs(a) <= Math.abs(b) ? [a, b] : [b, a];
    const op = first > 0 === second > 0 ? "add" : "subtract";
    return Math.sign(first) * this.share(op, Math.abs(first), Math.abs(second));
  }

  sub(a: Operand, b: Operand): Operand {
    return this.add(a, this.neg(b));
  }

  /** A balanced sum, which rounds less and pipelines better than a chain. */
  sum(terms: readonly Operand[]): Operand {
    if (terms.length <= 1) return terms[0] ?? 0;
    const half = terms.length >> 1;
    return this.add(this.sum(terms.slice(0, half)), this.sum(terms.slice(half)));
  }

  scale(by: Scalar, a: Operand): Operand {
    if (typeof a !== "number") return by.mul(a);
    if (a === 0 || by.isZero) return 0;
    const [sign, size, source] = [by.isNegative === a < 0 ? 1 : -1, by.abs(), Math.abs(a)];
    if (size === Scalar.ONE) return sign * source;
    const known = remember(this.scaled, size, () => new Map<Value, Value>());
    return sign * remember(known, source, () => this.append({ op: "scale", a: source, by: size }));
  }

  mul(a: Operand, b: Operand): Operand {
    if (typeof a !== "number") return this.scale(a, b);
    if (typeof b !== "number") return this.scale(b, a);
    if (a === 0 || b === 0) return 0;
    return Math.sign(a * b) * this.share("multiply", Math.abs(a), Math.abs(b));
  }

  /** Σ a[j]·b[j]. */
  dot(a: readonly Operand[], b: readonly Operand[]): Operand {
    return this.sum(a.map((factor, j) => this.mul(factor, b[j]!)));
  }

  /** The outputs of another graph, run on these operands. */
  inline(graph: Graph, inputs: readonly Operand[]): Operand[] {
    return evaluate(graph, this, inputs);
  }

  /** The graph of these outputs, without the nodes that none of them needs. */
  finish(results: readonly Operand[]): Graph {
    const outputs = results.map((result) => {
      if (typeof result === "number" || result.isZero)
        return typeof result === "number" ? result : 0;
      throw new Error("a kernel is not affine");
    });
    const live = new Uint8Array(this.nodes.length + 1);
    for (const output of outputs) live[Math.abs(output)] = 1;
    for (let i = this.nodes.length; i > 0; i--) {
      if (live[i]) for (const a of operands(this.nodes[i - 1]!)) live[a] = 1;
    }

    const nodes: Node[] = [];
    const moved = new Int32Array(live.length);
    this.nodes.forEach((node, i) => {
      if (node.op === "input") moved[i + 1] = nodes.push(node);
    });
    const inputs = nodes.length;
    this.nodes.forEach((node, i) => {
      if (node.op === "input" || !live[i + 1]) return;
      const a = moved[node.a]!;
      moved[i + 1] = nodes.push(
        node.op === "scale"
          ? { op: "scale", a, by: node.by }
          : { op: node.op, a, b: moved[node.b]! },
      );
    });
    return { inputs, nodes, outputs: outputs.map((v) => (v < 0 ? -moved[-v]! : moved[v]!)) };
  }

  /** The first a·b keeps its order, which matters where elements are matrices. */
  private share(op: "add" | "subtract" | "multiply", a: Value, b: Value): Value {
    const later = Math.max(a, b) - 1;
    for (let use = this.lastUse[later]!; use > 0; use = this.earlierUse[use - 1]!) {
      const node = this.nodes[use - 1]!;
      if (node.op === op && node.a + node.b === a + b) return use;
    }
    return (this.lastUse[later] = this.append({ op, a, b }, this.lastUse[later]));
  }

  private append(node: Node, earlierUse = 0): Value {
    this.lastUse.push(0);
    this.earlierUse.push(earlierUse);
    return this.nodes.push(node);
  }
}

export function isZero(a: Operand): boolean {
  return a === 0 || a === Scalar.ZERO;
}

/** The graph of a function of `inputs` values. */
export function build(inputs: number, f: (g: Builder, x: Value[]) => readonly Operand[]): Graph {
  const g = new Builder();
  return g.finish(f(g, g.inputs(inputs)));
}
