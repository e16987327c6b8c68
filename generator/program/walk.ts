import { remember } from "../arrays.ts";
import { type Index, variablesOf } from "./affine.ts";
import { isInRegisters, type Buffer, type Slot } from "./buffers.ts";
import type { Procedure, Stage, Sweep } from "./stages.ts";

/** The stages, and all those inside them or called by them. A procedure's come once. */
function flatten(stages: readonly Stage[], seen = new Set<Procedure>()): Stage[] {
  return stages.flatMap((stage) => {
    if (stage.op === "repeat") return [stage, ...flatten(stage.stages, seen)];
    if (stage.op === "branch")
      return [stage, ...flatten([...stage.stages, ...stage.otherwise], seen)];
    if (stage.op !== "call" || seen.has(stage.procedure)) return [stage];
    return [stage, ...flatten(stage.procedure.stages, seen.add(stage.procedure))];
  });
}

export function sweepsOf(stages: readonly Stage[]): Sweep[] {
  return flatten(stages).filter((stage) => stage.op === "sweep");
}

export function slotsOf({ loads, stores }: Sweep): Slot[] {
  return [...loads, ...stores];
}

/** Such a sweep stands in its procedure, beside the others that share those registers. */
export function usesRegisters(sweep: Sweep): boolean {
  return slotsOf(sweep).some(({ buffer }) => isInRegisters(buffer));
}

/** The same stages, with each sweep replaced. */
export function mapSweeps(
  stages: readonly Stage[],
  change: (sweep: Sweep) => Stage | readonly Stage[],
  changed = new Map<Procedure, Procedure>(),
): Stage[] {
  const within = (inner: readonly Stage[]): Stage[] => mapSweeps(inner, change, changed);
  return stages.flatMap((stage): Stage | readonly Stage[] => {
    switch (stage.op) {
      case "sweep":
        return change(stage);
      case "repeat":
        return { ...stage, stages: within(stage.stages) };
      case "branch":
        return { ...stage, stages: within(stage.stages), otherwise: within(stage.otherwise) };
      case "assign":
        return stage;
      case "call": {
        const { procedure } = stage;
        const copy = (): Procedure => ({ ...procedure, stages: within(procedure.stages) });
        return { ...stage, procedure: remember(changed, procedure, copy) };
      }
    }
  });
}

/** The stages in arithmetic modulo q, except those that have a modulus already. */
export function modulo(q: bigint | undefined, stages: readonly Stage[]): Stage[] {
  return q === undefined ? [...stages] : mapSweeps(stages, (sweep) => ({ modulus: q, ...sweep }));
}

/** The buffers that the stages touch, each after those that its setup needs. */
export function buffersOf(stages: readonly Stage[]): Buffer[] {
  const [started, found] = [new Set<string>(), [] as Buffer[]];
  const visit = (within: readonly Stage[]): void => {
    for (const buffer of flatten(within).flatMap(touchedBy)) {
      if (started.has(buffer.name)) continue;
      started.add(buffer.name);
      visit(buffer.setup ?? []);
      found.push(buffer);
    }
  };
  visit(stages);
  return found;
}

/** The buffers that an index looks positions up in. */
export function lookedUp(index: Index): Buffer[] {
  return variablesOf(index).flatMap(({ formula }) =>
    formula?.op === "lookup" ? [formula.buffer] : [],
  );
}

function touchedBy(stage: Stage): Buffer[] {
  const ofSlot = ({ buffer, at }: Slot): Buffer[] => [buffer, ...lookedUp(at)];
  switch (stage.op) {
    case "sweep":
      return [
        ...slotsOf(stage).flatMap(ofSlot),
        ...stage.loops.flatMap(({ count }) => lookedUp(count)),
      ];
    case "repeat":
      return lookedUp(stage.count);
    case "branch":
      return [stage.a, stage.b].flatMap(lookedUp);
    case "assign":
      return [...ofSlot(stage), ...lookedUp(stage.value)];
    case "call":
      return stage.values.flatMap(lookedUp);
  }
}
