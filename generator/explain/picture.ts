import { RequestError } from "../errors.ts";
import type { Report } from "../print/printed.ts";
import { argumentsOf, commandOf, PROGRAM } from "../request/command.ts";
import type { Order } from "../request/order.ts";
import { countsText, labelsOf } from "./explanation.ts";

/** One function's dataflow graph, as SVG. */
export async function pictureOf({ request, kernel }: Order, report: Report): Promise<string> {
  const { name, graph, counts } = report;
  if (!graph) {
    throw new RequestError(
      `${name} is made of loops, and --svg draws straight-line code. Ask for a small size with --minimize ops`,
    );
  }
  const { drawGraph } = await import("./svg.ts");
  const command = `${PROGRAM} explain ${argumentsOf(commandOf([request]))} --function ${name} --svg FILE`;
  return drawGraph({
    name,
    caption: countsText(counts),
    command,
    graph,
    ...labelsOf(kernel, report),
  });
}
