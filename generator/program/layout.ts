import type { Port } from "./ports.ts";

/** How arrays are passed. A Job is one. */
export interface Layout {
  readonly layout?: "interleaved" | "split" | "packed";
  readonly strided?: boolean;
}

/** The parameters that hold a port: one, or its real and imaginary parts. */
export function arraysOf(port: Port, { layout }: Layout): string[] {
  if (!port.complex || layout !== "split") return [port.name];
  if (port.name === "x") return ["re", "im"];
  return ["Re", "Im"].map((part) => `${port.name === "y" ? "out" : port.name}${part}`);
}
