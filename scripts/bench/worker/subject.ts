import { pathToFileURL } from "node:url";
import type { Values } from "./obvious.ts";
import type { Timed } from "./timing.ts";

/** A generated file. With a factory, it runs on the views of a workspace. */
export interface Subject {
  readonly file: string;
  readonly name: string;
  readonly factory?: string;
  readonly lengths: readonly number[];
  readonly type: string;
  readonly batch?: number;
  /** Inputs are residues below this. */
  readonly modulus?: number;
  /** For a filter: the samples in each call. */
  readonly block?: number;
}

type Exports = Record<string, (...args: unknown[]) => unknown>;
export type Run = Timed & { readonly result: ArrayLike<number | bigint> };

export function inputsOf({ lengths, type, modulus }: Subject): Values[] {
  let state = 1;
  const next = (): number => (state = (state * 48271) % 2147483647);
  const draw = (): number => (modulus ? next() % modulus : next() / 2 ** 30 - 1);
  const kinds: Record<string, { from(shape: { length: number }, draw: () => number): unknown }> = {
    f32: Float32Array,
    u16: Uint16Array,
    u32: Uint32Array,
  };
  return lengths.map((length) => {
    if (type === "bigint")
      return Array.from({ length }, () => BigInt(next()) ** 66n) as unknown as Values;
    return (kinds[type] ?? Float64Array).from({ length }, draw) as Values;
  });
}

export async function runOf(subject: Subject): Promise<Run> {
  const { file, name, factory, batch = 1, block } = subject;
  const [exports, inputs] = [
    { ...(await import(pathToFileURL(file).href)) } as Exports,
    inputsOf(subject),
  ];
  if (factory) {
    const workspace = exports[factory]!({ batch }) as Record<"input" | "filter" | "output", Values>;
    for (let item = 0; item < batch; item++)
      inputs.forEach((x, i) => workspace[i === 0 ? "input" : "filter"].set(x, item * x.length));
    return {
      target: workspace,
      method: "forward",
      args: [],
      repeats: batch,
      result: workspace.output,
    };
  }
  if (block) {
    const [x, y] = [inputs[0]!.slice(0, block), inputs[0]!.slice(0, block)];
    return {
      target: exports[name]!(inputs[1]) as object,
      method: "process",
      args: [x, y],
      result: y,
    };
  }
  const y = exports[name]!(...inputs) as Values;
  return { target: exports, method: name, args: [...inputs, y], result: y };
}
