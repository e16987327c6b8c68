import { inGroups } from "../algorithms/many.ts";
import { chunk, times } from "../arrays.ts";
import { build } from "../graph/builder.ts";
import type { Graph } from "../graph/graph.ts";
import type { Routine } from "../model/kernel.ts";
import type { Index } from "../program/affine.ts";
import { partsOf, slots } from "../program/ports.ts";
import { slice, type Sink, type Source } from "../program/signals.ts";
import { repeat, type Stage } from "../program/stages.ts";
import { preparedSignatures } from "./prepared.ts";
import { unrolled, type Body, type Choice, type Situation, type Way } from "./ways.ts";

/**
 * From a way for one channel, the ways for all that `routine` interleaves: one after another, or
 * side by side. A channel is only a source and a sink with a stride.
 */
export function acrossChannels(way: Way, routine: Routine, situation: Situation): Way[] {
  const { count, each } = routine.channels!;
  const on = ({ stages }: Body, [x, ...h]: readonly Source[], y: Sink, c: Index): Stage[] =>
    stages([slice(x!, c, count), ...h], slice(y, c, count));
  const withStages = (choice: Choice, stages: Body["stages"]): Choice => ({
    ...choice,
    body: { stages, graph: choice.body.graph },
    scales:
      choice.scales &&
      chunk(choice.scales, partsOf(each.output)).flatMap((z) => times(count, () => z).flat()),
  });

  const inTurn: Way = (planner) => {
    const choice = way(planner);
    return withStages(choice, (x, y) => repeat(count, (c) => on(choice.body, x, y, c)));
  };
  const inLanes: Way = (planner) => {
    const choice = way(planner.narrowed(count));
    return withStages(choice, (x, y) =>
      inGroups(planner, count, (_, c) => on(choice.body, x, y, c)),
    );
  };
  const writtenOut: Way = (planner) => {
    const choice = way(planner);
    const signature = choice.prepare
      ? preparedSignatures(routine, choice.prepare.slots)[1]
      : routine;
    const graph = copiesOf(choice.body.graph!, each, count);
    return withStages(choice, unrolled(graph, signature, situation.role, situation.kernel).stages);
  };
  return situation.machine.hasLoops ? [inTurn, inLanes] : [writtenOut];
}

/** One graph that runs a channel's graph on every channel. */
function copiesOf(graph: Graph, { inputs: [input], output }: Routine, count: number): Graph {
  const own = slots(input!);
  return build(graph.inputs + own * (count - 1), (g, all) => {
    const [x, h] = [chunk(all.slice(0, own * count), partsOf(input!)), all.slice(own * count)];
    const results = times(count, (c) => {
      const channel = x.filter((_, j) => j % count === c).flat();
      return chunk(g.inline(graph, [...channel, ...h]), partsOf(output));
    });
    return times(output.length, (k) => results.flatMap((y) => y[k]!)).flat();
  });
}
