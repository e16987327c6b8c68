import type { Entry } from "../program/program.ts";
import type { Procedure, Sweep } from "../program/stages.ts";
import { mapSweeps } from "../program/walk.ts";

/** An export of C, with each of its sweeps replaced. */
export function withSweeps(entry: Entry, change: (sweep: Sweep) => Sweep | Sweep[]): Entry {
  const changed = (procedure: Procedure): Procedure => ({
    ...procedure,
    stages: mapSweeps(procedure.stages, change),
  });
  if (!("stream" in entry)) return { ...entry, procedure: changed(entry.procedure) };
  const { prepare, process, reset } = entry.stream;
  const steps = { prepare: changed(prepare), process: changed(process), reset: changed(reset) };
  return { ...entry, stream: { ...entry.stream, ...steps } };
}
