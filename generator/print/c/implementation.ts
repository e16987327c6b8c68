import type { FunctionEntry } from "../../program/program.ts";
import { printSubroutine } from "./body.ts";
import { exported, printFunction, type Export } from "./exports.ts";
import { printFilter, stepsOf } from "./filter.ts";
import { checkOfDoubles } from "./integers.ts";
import { onTheStack, type Storage } from "./storage.ts";
import { inAStruct, type StructType } from "./struct.ts";
import type { Unit } from "./unit.ts";
import { usageOf } from "./usage.ts";

/** A kernel in C: what a header must declare, and the sections of text that define it. */
export interface Implementation {
  readonly struct?: StructType;
  readonly exports: readonly Export[];
  readonly text: readonly string[];
}

export async function implementationOf(unit: Unit, takesPlan: boolean): Promise<Implementation> {
  const { code, library } = unit;
  const [storage, exports] = await interfaceOf(unit, takesPlan);
  const called = new Set(
    [...storage.setups, ...code.bodies.values()].flatMap((each) => [...usageOf(each).callees]),
  );
  const subroutines = [
    ...code.subroutines.filter((each) => called.has(each)),
    ...storage.setups,
    ...code.program.entries.flatMap((entry) =>
      "stream" in entry ? stepsOf(entry.stream, code) : [],
    ),
  ];
  const printed = subroutines.map((subroutine) => printSubroutine(subroutine, unit));
  if (unit.usesVectors()) library.use("KS_HAS_VECTORS");

  const text = library.around([
    ...checkOfDoubles(unit),
    ...storage.constants,
    ...[...library.functions.values()].map((each) =>
      each.replace(/^(?=static inline)/m, unit.onProcessor()),
    ),
    ...printed,
    ...exports.map(({ definition }) => definition),
  ]);
  return { struct: storage.struct, exports, text };
}

async function interfaceOf(unit: Unit, takesPlan: boolean): Promise<[Storage, Export[]]> {
  const { entries } = unit.code.program;
  const filter = entries.find((entry) => "stream" in entry);
  if (filter) {
    const state = await inAStruct(unit, "state", filter.stream.state);
    return [state, printFilter(filter, state, unit)];
  }
  const functions = (storage: Storage): Export[] =>
    (entries as FunctionEntry[]).map((entry) => printFunction(entry, storage, unit));
  if (!takesPlan) {
    const stack = await onTheStack(unit);
    return [stack, functions(stack)];
  }
  const plan = await inAStruct(unit, "plan");
  const doc = ["Makes a plan ready, for any number of calls to the functions of this header."];
  const init = exported(doc, unit.global("init"), plan.parameter, plan.init([]), unit);
  return [plan, [init, ...functions(plan)]];
}
