import {
  exportOf,
  factoryName,
  promisedError,
  roleOf,
  type Kernel,
  type Routine,
} from "../model/kernel.ts";
import type { Job } from "../model/request.ts";
import { isExact, isFixed, slots } from "../program/ports.ts";
import { allowanceOf } from "./allowance.ts";
import { balanced } from "./balanced.ts";
import { batchRoutine, tryBatch } from "./batches.ts";
import type { Elements } from "./elements.ts";
import { fixedSubjects } from "./fixed.ts";
import { floats } from "./floats.ts";
import { tryFunction } from "./functions.ts";
import { integers } from "./integers.ts";
import { withPixels } from "./pixels.ts";
import { Fault, Inexact, type Runner } from "./runner.ts";
import { tryStream } from "./streams.ts";
import { faultOf, scalesOf, when, type Subject } from "./subject.ts";
import { trialsOf } from "./trials.ts";

/** What became of one export. */
export interface Verdict {
  readonly name: string;
  readonly routine: Routine;
  /** What is wrong with it, if anything is. */
  readonly fault?: string;
  /** Whether that is only too much rounding. */
  readonly isInexact?: boolean;
  /** Relative RMS errors, where arithmetic rounds: what was measured, and what the request allows. */
  readonly error?: number;
  readonly allowed?: number;
}

/**
 * Runs every export of a kernel, and holds each output slot to the definition.
 * `released` code is from the first release, and is held to what that promised.
 */
export function verifyKernel(
  job: Job,
  kernel: Kernel,
  runner: Runner,
  released = false,
): Verdict[] {
  const routines = kernel.routines.flatMap((routine) =>
    routine.batched ? [routine, batchRoutine(routine)] : routine,
  );
  return routines.flatMap((routine) => {
    const setting = { routine, definition: routine.definition(), layout: job, runner };
    if (isExact(kernel)) return verdictsOf(subjectOf(setting, integers(kernel, released)));
    if (isFixed(kernel.type)) return verdictsOf(...fixedSubjects(setting, kernel.type));
    const item = routine.items?.each ?? routine;
    const single = item.channels?.each ?? item;
    const allowed = allowanceOf(
      job,
      kernel,
      single,
      single === routine ? setting.definition : single.definition(),
    );
    const real = floats(kernel, routine.name, allowed);
    const subject = subjectOf(setting, job.pixels ? withPixels(real, job, allowed) : real);
    const variant = allowed === promisedError(kernel) ? balanced(subject, kernel) : undefined;
    return verdictsOf(subject, variant).map((verdict) => ({ ...verdict, allowed }));
  });

  /** One for the function, and one for the batches of its workspace. */
  function verdictsOf<T>(subject: Subject<T>, variant?: Subject<T>): Verdict[] {
    const { routine } = subject;
    const verdict = (name: string, attempt: (each: Subject<T>) => number | void): Verdict => {
      try {
        const error = attempt(withScales(subject)) ?? undefined;
        if (variant) attempt(withScales(variant));
        for (const [where, runner] of subject.runner.otherBuilds?.() ?? [])
          for (const each of variant ? [subject, variant] : [subject])
            when(where, () => attempt(withScales({ ...each, runner })));
        return { name, routine, error };
      } catch (error) {
        return { name, routine, fault: faultOf(error), isInexact: error instanceof Inexact };
      }
    };
    const { name, prepared, streaming } = routine;
    if (streaming) return [verdict(name, (each) => tryStream(each, released))];
    const single = verdict(
      exportOf(routine) + (prepared ? ` (after ${name}Prepare)` : ""),
      tryFunction,
    );
    if (!runner.batch || routine.items || job.target !== "wasm") return [single];
    return [single, verdict(`${factoryName(kernel.name)}().${roleOf(kernel, routine)}`, tryBatch)];
  }
}

function subjectOf<T>(
  setting: Omit<Subject<T>, "elements" | "trials" | "judge">,
  elements: Elements<T>,
): Subject<T> {
  const trials = trialsOf(setting.routine, setting.definition, elements);
  return {
    ...setting,
    elements,
    trials,
    judge: elements.judge(trials.map(({ wanted }) => wanted)),
  };
}

/** A scaled routine's exported factors are part of it: it is right if the two are right together. */
function withScales<T>(subject: Subject<T>): Subject<T> {
  const { routine, runner, elements, trials } = subject;
  if (!routine.scaled) return subject;
  const scales = runner.scales!(routine);
  const item = routine.items?.each ?? routine;
  const length = slots(routine.scaled === "inputs" ? item.inputs[0]! : item.output);
  if (scales.length !== length)
    throw new Fault(`${routine.name}Scales has ${scales.length} values, and should have ${length}`);
  if (routine.scaled === "outputs") return subject;
  return {
    ...subject,
    trials: trials.map((trial) => ({
      ...trial,
      inputs: [elements.scaled(trial.inputs[0]!, scalesOf(subject))],
    })),
  };
}
