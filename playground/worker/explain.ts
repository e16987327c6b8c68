import { remember } from "../../generator/arrays.ts";
import { RequestError } from "../../generator/errors.ts";
import { routineOf } from "../../generator/explain/explanation.ts";
import { frontOf, MOST_OPERATIONS_TO_TRADE } from "../../generator/explain/front.ts";
import { pictureOf } from "../../generator/explain/picture.ts";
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

export function tradeOffOf(
  order: Order,
  { name, counts }: Report,
  filesKey: string,
  isPatient: boolean,
  progress: (note: string) => void,
): Front {
  const { request, kernel } = order;
  const aimless = commandOf([{ ...request, minimize: undefined, maxMuls: undefined }]);
  const key = `${name} ${aimless} ${filesKey}`;
  if (!fronts.has(key)) {
    if (routineOf(kernel, name).streaming)
      return { absent: "A streaming filter is always made of loops." };
    if (operations(counts) > MOST_OPERATIONS_TO_TRADE)
      return { absent: "It is not searched at this size." };
    if (operations(counts) > MOST_OPERATIONS_UNASKED && !isPatient)
      return { absent: "At this size, the search may take a minute.", needsPatience: true };
  }
  return remember(fronts, key, () => {
    try {
      return { points: frontOf(order, name, progress) };
    } catch (error) {
      if (!(error instanceof RequestError)) throw error;
      return { absent: `There is none, because ${error.message}` };
    }
  });
}
