import { times } from "../arrays.ts";
import type { Counts } from "../graph/count.ts";
import { counted } from "../messages.ts";
import type { Kernel, Routine } from "../model/kernel.ts";
import type { Report } from "../print/printed.ts";
import type { Port } from "../program/ports.ts";

export function countsText({ adds, muls }: Counts): string {
  return `${counted(adds, "addition")}, ${counted(muls, "multiplication")}`;
}

export function routineOf({ routines }: Kernel, name: string): Routine {
  return (
    routines.find((routine) => name === routine.name) ??
    routines.find(({ prepared, name: base }) => prepared && name.startsWith(base))!
  );
}

/** Names for the inputs and outputs of a report's graph, slot by slot. */
export function labelsOf(
  kernel: Kernel,
  { name, graph }: Report,
): { inputs: string[]; outputs: string[] } {
  const { inputs, output, prepared } = routineOf(kernel, name);
  const labels = (...ports: Port[]): string[] =>
    ports.flatMap((port) =>
      times(port.length, (i) => `${port.name}${i}`).flatMap((label) =>
        port.complex ? [`${label}.re`, `${label}.im`] : label,
      ),
    );
  if (!prepared) return { inputs: labels(...inputs), outputs: labels(output) };
  const known = (length: number): string[] => times(length, (i) => `u${i}`);
  if (name.endsWith("Prepare"))
    return { inputs: labels(inputs.at(-1)!), outputs: known(graph!.outputs.length) };
  const data = labels(inputs[0]!);
  return { inputs: [...data, ...known(graph!.inputs - data.length)], outputs: labels(output) };
}
