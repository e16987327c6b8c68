import { Random } from "../algebra/random.ts";
import type { Definition } from "../model/definition.ts";
import { type Routine } from "../model/kernel.ts";
import { type Port, slots } from "../program/ports.ts";
import { type Elements, elementsIn } from "./elements.ts";
import { referenceOf } from "./reference/index.ts";
import type { List, Vector } from "./reference/vector.ts";
import type { Slots } from "./runner.ts";

/** Seeded slots for each input, and what the definition makes of them. */
export interface Trial<T> {
  readonly inputs: readonly Slots[];
  readonly wanted: List<T>;
}

/** Trials stop at this many slots in all. One long trial shows as much as many short ones. */
const MOST_SLOTS = 2 ** 16;
const MOST_TRIALS = 400;

/** The size of a few outputs is a matter of luck, so a long input with so few still gets several trials. */
const [FEW_OUTPUTS, SEVERAL] = [64, 8];

export function trialsOf<T>(
  routine: Routine,
  definition: Definition,
  elements: Elements<T>,
): Trial<T>[] {
  const { inputs: ports, output } = routine;
  const [answer, random] = [answerOf(definition, ports, output, elements), new Random(4)];
  const affordable = Math.min(MOST_TRIALS, MOST_SLOTS / slots(...ports, output));
  const most = routine.streaming
    ? 1
    : Math.max(affordable, slots(output) < FEW_OUTPUTS ? SEVERAL : 1);
  const trials: Trial<T>[] = [];
  // Two at least, where they are affordable: the second shows what the first left behind.
  const suffice = (): boolean =>
    trials.length % 2 === 0 && elements.suffice(trials.map(({ wanted }) => wanted));
  do {
    const inputs = ports.map((port) =>
      elementsIn(port, elements).draw(slots(port), random, trials.length),
    );
    trials.push({ inputs, wanted: answer(inputs) });
  } while (trials.length < most && !suffice());
  return trials;
}

/** The definition as a function from the slots of its inputs to the slots of its output. */
export function answerOf<T>(
  definition: Definition,
  ports: readonly Port[],
  output: Port,
  { numbers, valueOf }: Elements<T>,
): (inputs: readonly Slots[]) => List<T> {
  const reference = referenceOf(definition, numbers);
  const vectorOf = (given: Slots, { length, complex }: Port): Vector<T> => {
    const part = (start: number, step: number): List<T> => {
      const values = numbers.zeros(length);
      for (let j = 0; j < length; j++) values[j] = valueOf(given[start + step * j]);
      return values;
    };
    return complex ? { re: part(0, 2), im: part(1, 2) } : { re: part(0, 1) };
  };
  return (inputs) => {
    const { re, im } = reference(inputs.map((given, i) => vectorOf(given, ports[i]!)));
    if (re.length !== output.length)
      throw new RangeError(`a definition gives ${re.length} values for a port of ${output.length}`);
    if (!output.complex) return re;
    const both = numbers.zeros(2 * re.length);
    for (let k = 0; k < re.length; k++) {
      both[2 * k] = re[k]!;
      if (im) both[2 * k + 1] = im[k]!;
    }
    return both;
  };
}
