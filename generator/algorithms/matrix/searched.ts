import { remember } from "../../arrays.ts";
import type { Graph } from "../../graph/graph.ts";
import { host } from "../../host/index.ts";
import type { Policy } from "../../model/problem.ts";

const found = new Map<string, Graph>();

/**
 * What a search makes of a graph. These searches set their own objective, and a job asks for them
 * under several, so each is run once for an element type, an effort and a seed.
 */
export function searchedOnce(
  name: string,
  start: Graph,
  policy: Policy,
  search: () => Graph,
): Graph {
  const [numbers, divides] = policy.key.split(",");
  const { steps, seed } = policy.walk;
  const nodes = start.nodes.map((node) => Object.values(node).join());
  const setting = [name, numbers, divides, policy.forms === "fastest", steps, seed];
  return remember(found, host.sha256([...setting, start.outputs, ...nodes].join(";")), search);
}
