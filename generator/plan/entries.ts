import { Scalar } from "../algebra/scalar.ts";
import { times } from "../arrays.ts";
import type { Planner } from "../model/loops.ts";
import { slots, type Signature } from "../program/ports.ts";
import type { FunctionEntry } from "../program/program.ts";
import { procedure, type Stage } from "../program/stages.ts";
import { executed, outline } from "../program/work.ts";
import { anyCount, batchingOf, wholeGroups } from "./batches.ts";
import { passingOf, type Passing } from "./passing.ts";
import { preparedSignatures } from "./prepared.ts";
import type { Body, Choice, Situation, Way } from "./ways.ts";

// Ties the chosen way to the caller's arrays, as the exports of its routine.

/** The export of a routine, after any Prepare and before any Batch. Batches may take other `ways`. */
export function entriesOf(
  situation: Situation,
  choice: Choice,
  ways: () => readonly Way[],
  planner: Planner,
): FunctionEntry[] {
  const { routine, role } = situation;
  const { prepare } = choice;
  const [first, signature] = prepare
    ? preparedSignatures(routine, prepare.slots)
    : [undefined, routine];
  // A batch must read the same prepared filter, and keep the same scales.
  const batchWays = prepare || routine.scaled ? () => [() => choice] : ways;
  const main = functionOf(signature, role, choice, batchWays, situation, planner);
  const preparing = prepare && {
    body: prepare.body,
    formula: choice.formula,
    method: choice.method,
  };
  return [
    ...(preparing
      ? [
          {
            ...functionOf(
              first!,
              "prepare",
              preparing,
              () => [() => preparing],
              situation,
              planner,
            ),
            method: undefined,
          },
        ]
      : []),
    { ...main, scales: scalesOf(situation, choice) },
    ...(routine.batched ? [batchOf(signature, choice, batchWays, situation, planner)] : []),
  ];
}

/** All that one call runs. */
export function stagesOfCall({ body, prepare }: Choice, situation: Situation): Stage[] {
  const { routine } = situation;
  const signature = prepare ? preparedSignatures(routine, prepare.slots)[1] : routine;
  return tied(body, passingFor(signature, body, situation));
}

function passingFor(signature: Signature, { graph }: Body, { job, machine }: Situation): Passing {
  return passingOf(signature, machine.ownMemory ? {} : job, graph !== undefined);
}

function tied(body: Body, { before, inputs, output, after }: Passing): Stage[] {
  return [...before, ...body.stages(inputs, output), ...after];
}

function functionOf(
  signature: Signature,
  role: string,
  choice: Choice,
  ways: () => readonly Way[],
  situation: Situation,
  planner: Planner,
): FunctionEntry {
  const passing = passingFor(signature, choice.body, situation);
  const stages = tied(choice.body, passing);
  const workspaceBatch = (): FunctionEntry["batch"] => {
    const items = { ...passing, signature, sharesFilter: false };
    const batching = batchingOf(choice, ways, items, planner);
    const body = procedure(`${role}Items`, ["count"], (count) =>
      wholeGroups(batching, count, items),
    );
    return { procedure: body, group: batching.group };
  };
  return {
    ...accountOf(choice, stages, situation),
    signature,
    role,
    buffers: passing.buffers,
    procedure: { name: role, integers: passing.integers, stages },
    batch: situation.machine.ownMemory ? workspaceBatch() : undefined,
  };
}

/** NAMEBatch. Its counts are of one item. */
function batchOf(
  single: Signature,
  choice: Choice,
  ways: () => readonly Way[],
  situation: Situation,
  planner: Planner,
): FunctionEntry {
  const passing = passingFor(single, choice.body, situation);
  const items = { ...passing, signature: single, sharesFilter: true };
  const batching = batchingOf(choice, ways, items, planner);
  const [role, { name, inputs }] = [`${situation.role}Batch`, single];
  const shared = inputs.slice(1).map((port) => ` One ${port.name} serves them all.`);
  const summary = `${name} on any number of items, which lie end to end in x and in y.${shared.join("")} The lengths and counts below are of one item.`;
  return {
    ...accountOf(batching.choice, tied(batching.choice.body, passing), situation),
    signature: { ...single, name: `${name}Batch`, summary: [summary], takesItems: true },
    role,
    buffers: passing.buffers,
    procedure: procedure(role, ["count"], (count) => anyCount(batching, choice.body, count, items)),
  };
}

function accountOf(
  { body: { graph }, method: planned, formula, leaks, error }: Choice,
  stages: readonly Stage[],
  { kernel, machine }: Situation,
): Pick<FunctionEntry, "counts" | "method" | "formula" | "leaks" | "error" | "graph"> {
  const { adds, muls, instructions } = executed(stages, machine);
  const isPacked = stages.length === 1 && stages[0]!.op === "sweep" && stages[0]!.packing;
  const method = isPacked ? "whole in vector registers" : planned;
  // A ring has no zero to hand, so making one is a subtraction.
  const zeros = kernel.type === "ring" && graph?.outputs.includes(0) ? 1 : 0;
  return {
    counts: { adds: adds + zeros, muls, instructions: instructions + zeros },
    formula: formula ?? [method!, ...outline(stages)],
    method,
    leaks,
    error,
    graph,
  };
}

/** Loops leave nothing to scale, so theirs are all 1. */
function scalesOf({ routine }: Situation, { scales }: Choice): FunctionEntry["scales"] {
  if (!routine.scaled) return undefined;
  const port = routine.scaled === "inputs" ? routine.inputs[0]! : routine.output;
  return { of: routine.scaled, values: scales ?? times(slots(port), () => Scalar.ONE) };
}
