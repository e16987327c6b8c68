import { arraysOf } from "../program/layout.ts";
import { type Port, slots } from "../program/ports.ts";
import { elementsIn, filled } from "./elements.ts";
import { place, slotsIn } from "./placement.ts";
import { Fault, type Invocation, type Passed, type Slots } from "./runner.ts";
import { areEqual, checkMade, dirty, hold, type Subject, when } from "./subject.ts";
import type { Trial } from "./trials.ts";

/** The other ways to call a function run the same arithmetic, so they get only this many trials. */
const FEW_TRIALS = 2;

/** From this many slots, each call takes a noticeable time, and nobody uses a plain array. */
const HUGE = 2 ** 16;

/** Calls a routine in every way that its signature allows, and gives its RMS error. */
export function tryFunction<T>(subject: Subject<T>): number | undefined {
  const { routine, layout, runner, elements, trials } = subject;
  const { inputs: ports, output } = routine;
  const few = trials.slice(0, FEW_TRIALS);
  const isFilterReread = routine.prepared || routine.channels || routine.items;
  const twins = ports.filter(
    ({ length, complex, element }, i) =>
      length === output.length &&
      complex === output.complex &&
      element === output.element &&
      !(isFilterReread && i > 0),
  );
  const allocates = runner.allocate && !layout.strided && arraysOf(output, layout).length === 1;
  // A call in place has a dirty output too, which spares a huge kernel one call.
  const isSpared = allocates && twins.length > 0 && slots(output) >= HUGE;
  const errors = isSpared ? [] : [run(subject, trials)];
  if (allocates) when("with no output given", () => errors.push(runWithoutOutput(subject, few)));
  for (const port of twins) {
    when(`in place on ${port.name}`, () =>
      run(subject, few, ({ inputs }) => ({ inputs, output: inputs[ports.indexOf(port)]! })),
    );
  }

  const isTyped = !Array.isArray(elements.array(0));
  if (runner.plainArrays && isTyped && slots(...ports, output) < 2 * HUGE) {
    const plain = ({ arrays, spacing }: Passed): Passed => ({
      arrays: arrays.map((array) => Array.from(array)),
      spacing,
    });
    when("on plain arrays", () =>
      run(subject, few, (call) => ({
        inputs: call.inputs.map(plain),
        output: runner.plainArrays === "all" ? plain(call.output) : call.output,
      })),
    );
  }
  return errors[0];
}

function inputsOf<T>(
  { routine, layout, elements }: Subject<T>,
  { inputs }: Trial<T>,
  turn: number,
): Passed[] {
  return inputs.map((values, i) => place(routine.inputs[i]!, values, layout, elements, turn + i));
}

/** Each trial into a dirty output, unless `vary` changes the call. Nothing else may be written. */
function run<T>(
  subject: Subject<T>,
  trials: readonly Trial<T>[],
  vary = (call: Invocation): Invocation => call,
): number | undefined {
  const { routine, layout, runner, elements } = subject;
  const { inputs: ports, output } = routine;
  const blank = dirty(elementsIn(output, elements), slots(output));
  const calls = trials.map((trial, turn) =>
    vary({
      inputs: inputsOf(subject, trial, turn),
      output: place(output, blank, layout, elements, turn + ports.length),
    }),
  );
  runner.call(routine, calls);

  const outputs = calls.map((call) => slotsIn(output, call.output, elements));
  const error = hold(subject, trials, outputs);
  calls.forEach((call, turn) => {
    checkIntact(subject, trials[turn]!, turn, call);
    const shared = call.inputs.indexOf(call.output);
    const spacing = turn + (shared < 0 ? ports.length : shared);
    if (!layout.strided) return;
    // A plain array keeps digits that the element type would round away.
    const { array } = elementsIn(output, elements);
    const arrays = call.output.arrays.map((given) => filled(array(given.length), (k) => given[k]));
    if (!holds(subject, output, { ...call.output, arrays }, outputs[turn]!, spacing))
      throw new Fault(`it writes between the values of ${output.name}`);
  });
  return error;
}

function runWithoutOutput<T>(subject: Subject<T>, trials: readonly Trial<T>[]): number | undefined {
  const { routine, runner, elements } = subject;
  const given = trials.map((trial, turn) => inputsOf(subject, trial, turn));
  const made = runner.allocate!(routine, given);
  for (const y of made)
    checkMade(y, elementsIn(routine.output, elements).array(0), slots(routine.output));
  const error = hold(subject, trials, made);
  given.forEach((inputs, turn) => checkIntact(subject, trials[turn]!, turn, { inputs }));
  return error;
}

function checkIntact<T>(
  subject: Subject<T>,
  trial: Trial<T>,
  turn: number,
  { inputs, output }: Pick<Invocation, "inputs"> & Partial<Invocation>,
): void {
  subject.routine.inputs.forEach((port, i) => {
    if (inputs[i] !== output && !holds(subject, port, inputs[i]!, trial.inputs[i]!, turn + i))
      throw new Fault(`it changes its input ${port.name}`);
  });
}

/** Whether the arrays are just as `place` makes them from these values. */
function holds<T>(
  { layout, elements }: Subject<T>,
  port: Port,
  { arrays }: Passed,
  values: Slots,
  turn: number,
): boolean {
  const isPlain = arrays.length === 1 && !layout.strided;
  const placed = isPlain ? [values] : place(port, values, layout, elements, turn).arrays;
  return placed.every((array, i) => areEqual(array, arrays[i]!));
}
