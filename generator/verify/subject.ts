import { haveSameBytes } from "../bytes.ts";
import { times } from "../arrays.ts";
import { RequestError } from "../errors.ts";
import { visible } from "../messages.ts";
import { access, locate } from "../model/access.ts";
import type { Definition } from "../model/definition.ts";
import type { Routine } from "../model/kernel.ts";
import { type Layout } from "../program/layout.ts";
import type { Elements, Judge } from "./elements.ts";
import { Fault, Inexact, type Runner, type Slots } from "./runner.ts";
import type { Trial } from "./trials.ts";

/** One routine under test, with all that it takes to try it. */
export interface Subject<T> {
  readonly routine: Routine;
  readonly definition: Definition;
  readonly layout: Layout;
  readonly runner: Runner;
  readonly elements: Elements<T>;
  readonly trials: readonly Trial<T>[];
  readonly judge: Judge<T>;
}

/** Holds the output of each trial to its definition, and gives the RMS error. */
export function hold<T>(
  subject: Subject<T>,
  trials: readonly Pick<Trial<T>, "wanted">[],
  outputs: readonly Slots[],
): number | undefined {
  const {
    routine,
    layout: { layout },
    elements,
    judge,
  } = subject;
  const scales = routine.scaled === "outputs" ? scalesOf(subject) : undefined;
  const readings = trials.map(({ wanted }, i) => ({
    wanted,
    got: scales ? elements.scaled(outputs[i]!, scales) : outputs[i]!,
  }));
  return judge(readings, (slot) => {
    const { port, index, part } = locate([routine.output], slot);
    return access(port, { layout }, index, part);
  });
}

/** The exported scales, again for each item of a batch. */
export function scalesOf<T>({ routine, runner }: Subject<T>): Slots {
  return times(routine.items?.count ?? 1, () => Array.from(runner.scales!(routine))).flat();
}

/** Runs one way of calling the code, and names it in whatever goes wrong. */
export function when(manner: string, attempt: () => unknown): void {
  try {
    attempt();
  } catch (error) {
    throw new (error instanceof Inexact ? Inexact : Fault)(`${manner}, ${faultOf(error)}`);
  }
}

/** What a thrown value says of the code. An error from another realm is no `instanceof Error`. */
export function faultOf(error: unknown): string {
  if (error instanceof RequestError) throw error;
  if (error instanceof Fault) return error.message;
  return `it fails to run: ${visible(String((error as Partial<Error> | undefined)?.message ?? error))}`;
}

export function sliced(slots: Slots, from?: number, to?: number): Slots {
  return (slots as unknown[]).slice(from, to);
}

export function areEqual(a: Slots, b: Slots): boolean {
  if (a.length !== b.length) return false;
  if (ArrayBuffer.isView(a) && ArrayBuffer.isView(b)) return haveSameBytes(a, b);
  for (let i = 0; i < a.length; i++) if (!Object.is(a[i], b[i])) return false;
  return true;
}

/** An output as a careless caller leaves it. */
export function dirty(
  { array, dirt }: Pick<Elements<unknown>, "array" | "dirt">,
  length: number,
): Slots {
  return (array(length) as unknown[]).fill(dirt);
}

/** Throws unless an output that the code made is the array that its signature promises. */
export function checkMade(made: Slots | undefined, like: Slots, length: number): Slots {
  const kindOf = (array: unknown): string => Object.prototype.toString.call(array).slice(8, -1);
  if (kindOf(made) !== kindOf(like))
    throw new Fault(`it returns ${kindOf(made)}, and should return ${kindOf(like)}`);
  if (made!.length !== length)
    throw new Fault(`it returns ${made!.length} slots, and should return ${length}`);
  return made!;
}
