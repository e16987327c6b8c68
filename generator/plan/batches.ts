import { inTurn } from "../algorithms/many.ts";
import type { Planner } from "../model/loops.ts";
import { derive, type Index } from "../program/affine.ts";
import type { Machine } from "../program/machine.ts";
import { apartFrom } from "../program/own-tables.ts";
import { ELEMENT_BYTES, slots, type Signature } from "../program/ports.ts";
import { priceOf, ranked } from "../program/price.ts";
import { sideBySide } from "../program/side-by-side.ts";
import { slice } from "../program/signals.ts";
import { repeat, type Stage } from "../program/stages.ts";
import type { Passing } from "./passing.ts";
import type { Body, Choice, Way } from "./ways.ts";

/** A batch is priced at this many items, which fill the lanes of any vector. */
const TYPICAL_ITEMS = 64;

/** How items that lie end to end are computed: `group` of them at a time, each by `choice`. */
export interface Batching {
  readonly choice: Choice;
  readonly group: number;
}

/** The arrays of a batch. */
export interface Items extends Pick<Passing, "inputs" | "output"> {
  readonly signature: Signature;
  /** Whether all items use the first item of every input but x. */
  readonly sharesFilter: boolean;
}

/** The faster of `single` on item after item, and any of `ways` with an item in each lane. */
export function batchingOf(
  single: Choice,
  ways: () => readonly Way[],
  items: Items,
  planner: Planner,
): Batching {
  const { machine } = planner;
  const oneByOne = { choice: single, group: 1 };
  if (!staysInCache(items.signature, machine)) return oneByOne;
  const [group, narrowed] = [machine.lanes, planner.narrowed(machine.lanes)];
  const [best] = ranked([undefined, ...ways()], (way) => {
    const batching = way ? { choice: way(narrowed.draft()), group } : oneByOne;
    return priceOf(wholeGroups(batching, TYPICAL_ITEMS / batching.group, items), machine);
  });
  if (!best) return oneByOne;
  const choice = best(narrowed);
  if (choice === single) return { choice, group };
  const apart = apartFrom(wholeGroups(oneByOne, 1, items), "InLanes");
  const body: Body = { ...choice.body, stages: (x, y) => apart(choice.body.stages(x, y)) };
  return { choice: { ...choice, body }, group };
}

/** Items in lanes need a copy of every work array for each lane. */
function staysInCache({ inputs, output }: Signature, machine: Machine): boolean {
  const { lanes, element, cacheBytes } = machine;
  return lanes > 1 && lanes * slots(...inputs, output) * ELEMENT_BYTES[element]! <= cacheBytes;
}

export function wholeGroups(
  { choice, group }: Batching,
  groups: Index | number,
  items: Items,
): Stage[] {
  const one = (item: Index): Stage[] => itemOf(choice.body, item, items);
  if (group === 1) return inTurn(groups, one);
  return repeat(groups, (g) => sideBySide(g.times(group), group, group, one));
}

/** Any number of items: whole groups, and then the rest by `single`. */
export function anyCount(batching: Batching, single: Body, count: Index, items: Items): Stage[] {
  const { group } = batching;
  if (group === 1) return wholeGroups(batching, count, items);
  const groups = derive("quotient", count, group);
  const done = groups.times(group);
  return [
    ...wholeGroups(batching, groups, items),
    ...repeat(count.minus(done), (i) => itemOf(single, i.plus(done), items)),
  ];
}

function itemOf(
  body: Body,
  item: Index,
  { signature, inputs, output, sharesFilter }: Items,
): Stage[] {
  return body.stages(
    inputs.map((x, i) =>
      i > 0 && sharesFilter ? x : slice(x, item.times(signature.inputs[i]!.length)),
    ),
    slice(output, item.times(signature.output.length)),
  );
}
