import { basename } from "node:path";
import { pathToFileURL } from "node:url";
import type { Entry, Inputs, Runner, Task } from "./heat.ts";
import { widen } from "./tasks.ts";

type Samples = Float32Array | Float64Array;
type Exports = Record<string, (...args: unknown[]) => unknown>;

/** A generated file, called as its user would. */
export async function ours(
  { kind, n, m = n, single }: Task,
  { x, h }: Inputs,
  { by, file, size }: Entry,
): Promise<Runner> {
  const exports = { ...(await import(pathToFileURL(file!).href)) } as Exports;
  const name = basename(file!, ".js");
  const create = exports[`create${name[0]!.toUpperCase()}${name.slice(1)}`]!;
  const typed = (values: readonly number[]): Samples =>
    (single ? Float32Array : Float64Array).from(values);

  if (by === "views") {
    const batch = size ?? 1;
    const workspace = create({ batch }) as { input: Samples; output: Samples };
    for (let item = 0; item < batch; item++) workspace.input.set(x, item * x.length);
    const result = (): Samples =>
      workspace.output.subarray(((batch - 1) * workspace.output.length) / batch);
    return { target: workspace, method: "forward", args: [], repeats: batch, result };
  }
  if (kind === "fir") {
    const filter = create(typed(h)) as { process(x: Samples, y: Samples): void };
    const [input, output, block] = [typed(x), typed(x), size ?? n];
    const cut = (all: Samples): Samples[] =>
      Array.from({ length: Math.ceil(n / block) }, (_, i) =>
        all.subarray(i * block, (i + 1) * block),
      );
    const run = (from: Samples[], to: Samples[]): void =>
      from.forEach((piece, i) => filter.process(piece, to[i]!));
    return {
      target: { run },
      method: "run",
      args: [cut(input), cut(output)],
      result: () => output.subarray(m),
    };
  }
  const inputs =
    kind === "bigconv" ? [widen(x), widen(h)] : kind === "conv" ? [typed(x), typed(h)] : [typed(x)];
  const y = exports[name]!(...inputs) as Samples;
  return { target: exports, method: name, args: [...inputs, y], result: () => y };
}
