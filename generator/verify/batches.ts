import { times } from "../arrays.ts";
import { repeated, type Routine } from "../model/kernel.ts";
import { slots } from "../program/ports.ts";
import { elementsIn } from "./elements.ts";
import { Fault } from "./runner.ts";
import { areEqual, dirty, hold, sliced, type Subject } from "./subject.ts";
import type { Trial } from "./trials.ts";

/** Items in a batch: more than any vector has lanes, and an odd number, or what is affordable. */
const [MOST_ITEMS, LEAST_ITEMS, MOST_SLOTS] = [35, 2, 2 ** 16];

function itemsFor({ inputs, output }: Routine): number {
  const affordable = Math.floor(MOST_SLOTS / slots(...inputs, output)) | 1;
  return Math.max(LEAST_ITEMS, Math.min(MOST_ITEMS, affordable));
}

/** NAMEBatch on some number of items, as a routine like any other. */
export function batchRoutine(each: Routine): Routine {
  const count = itemsFor(each);
  return { ...repeated(each, count, "end to end"), items: { count, each } };
}

/** The batches of a WebAssembly workspace run other code than a single call does. */
export function tryBatch<T>(subject: Subject<T>): void {
  const { routine, runner, elements, trials } = subject;
  const { inputs: ports, output } = routine;
  const count = itemsFor(routine);
  // Zeros cost no reference, and tell the items apart even where there is one trial.
  const zeros: Trial<T> = {
    inputs: ports.map((port) => elementsIn(port, elements).array(slots(port))),
    wanted: elements.numbers.zeros(slots(output)),
  };
  const period = Math.min(trials.length, count - 1);
  const items = times(count, (item) => trials[item % period]!);
  const orders = count > LEAST_ITEMS ? [0, count - 1] : [0];

  for (const empty of orders) {
    const batch = items.with(empty, zeros);
    const given = ports.map((port, i) => {
      const all = elementsIn(port, elements).array(count * slots(port)) as Float64Array;
      batch.forEach(({ inputs }, item) => all.set(inputs[i] as Float64Array, item * slots(port)));
      return all;
    });
    const [inputs, y] = [
      given.map((all) => sliced(all)),
      dirty(elementsIn(output, elements), count * slots(output)),
    ];
    runner.batch!(routine, count, inputs, y);
    const outputs = times(count, (item) =>
      sliced(y, item * slots(output), (item + 1) * slots(output)),
    );
    hold(subject, batch, outputs);
    const changed = ports.find((_, i) => !areEqual(inputs[i]!, given[i]!));
    if (changed) throw new Fault(`it changes its input ${changed.name}`);
  }
}
