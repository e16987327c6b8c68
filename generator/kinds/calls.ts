import { RequestError } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { grouped } from "../messages.ts";
import { repeated, type Routine } from "../model/kernel.ts";
import type { Job } from "../model/request.ts";

/** A routine as `--channels` and `--batch` have it called. A filter sees to its own channels. */
export function asCalled(routine: Routine, job: Job): Routine {
  const { channels: count = 1, batch, strided, lang } = job;
  if (routine.streaming) return routine;
  if (batch && strided)
    throw new RequestError("--batch takes items that lie end to end, so it cannot be --strided");
  if (batch && lang === "matlab")
    throw new RequestError(
      "--lang matlab has no loops, so it cannot take --batch. Call it for each item",
    );
  if (count === 1) return { ...routine, batched: batch };

  const values = count * Math.max(routine.inputs[0]!.length, routine.output.length);
  if (values > 2 * LIMITS.points) {
    throw new RequestError(
      `${count} channels of ${routine.name} are ${grouped(values)} values, and the limit is ${grouped(2 * LIMITS.points)}`,
    );
  }
  const shared = routine.inputs
    .slice(1)
    .map(({ name }) => ` One ${name} serves them all, and must not be y.`);
  const note = `That is done to each of ${count} interleaved channels: value j of channel c is at ${count}j + c, in x and in y.${shared.join("")}`;
  return {
    ...repeated(routine, count, "interleaved"),
    summary: [...routine.summary, note],
    channels: { count, each: routine },
    batched: batch,
  };
}
