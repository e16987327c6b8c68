import type { Progress } from "../generate.ts";

/** Where a command's output goes. */
export interface Io {
  /** Data, to stdout. */
  out(text: string): void;
  /** Notes and errors, to stderr. */
  err(text: string): void;
  /** Runs `work`, showing what it reports if it takes long. */
  working<T>(work: (progress: Progress) => Promise<T>): Promise<T>;
}

export function noteTo(io: Io): (message: string) => void {
  const told = new Set<string>();
  return (message) => {
    if (!told.has(message)) io.err(`note: ${message}\n`);
    told.add(message);
  };
}
