import { remember } from "../../generator/arrays.ts";
import { RequestError } from "../../generator/errors.ts";
import { routineOf } from "../../generator/explain/explanation.ts";
import { frontOf, MOST_OPERATIONS_TO_TRADE } from "../../generator/explain/front.ts";
import { pictureOf } from "../../generator/explain/picture.ts";
import type { Progress } from "../../generator/generate.ts";
import { operations } from "../../generator/graph/count.ts";
import type { Report } from "../../generator/print/printed.ts";
import { commandOf } from "../../generator/request/command.ts";
import type { Order } from "../../generator/request/order.ts";
import type { Front } from "../protocol.ts";

/** A larger graph cannot be read on a page. */
const MOST_NODES = 300;
/** A larger front takes many seconds, so it is searched for only on request. */
const MOST_OPERATIONS_UNASKED = 400;

export async function graphOf(order: Order, report: Report): Promise<string | null> {
  return report.graph && report.graph.nodes.length <= MOST_NODES ? pictureOf(order, report) : null;
}

/** Picking a point changes only the objective, and so finds its front here. */
const fronts = new Map<string, Front>();

function keyOf({ request }: Order, { name }: Report, filesKey: string): string {
  const aimless = commandOf([{ ...request, minimize: undefined, maxMuls: undefined }]);
  return `${name} ${aimless} ${filesKey}`;
}

/** The front, or why there is none, if that needs no search. */
export function knownFront(
  order: Order,
  report: Report,
  filesKey: string,
  isPatient: boolean,
): Front | undefined {
  const known = fronts.get(keyOf(order, report, filesKey));
  if (known) return known;
  if (routineOf(order.kernel, report.name).streaming)
    return { absent: "A streaming filter is always made of loops." };
  if (operations(report.counts) > MOST_OPERATIONS_TO_TRADE)
    return { absent: "It is not searched at this size." };
  if (operations(report.counts) > MOST_OPERATIONS_UNASKED && !isPatient)
    return { absent: "At this size, the search may take a minute.", needsPatience: true };
  return undefined;
}

export function searchFront(
  order: Order,
  report: Report,
  filesKey: string,
  progress: Progress,
): Front {
  return remember(fronts, keyOf(order, report, filesKey), () => {
    try {
      return { points: frontOf(order, report.name, progress) };
    } catch (error) {
      if (!(error instanceof RequestError)) throw error;
      return { absent: `There is none, because ${error.message}` };
    }
  });
}
