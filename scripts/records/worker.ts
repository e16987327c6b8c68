// A child process. It answers each question with the counts and the error of one function.
import { RequestError } from "../../generator/errors.ts";
import { routineOf } from "../../generator/explain/explanation.ts";
import { generateModule } from "../../generator/generate.ts";
import { count, type Cost } from "../../generator/graph/count.ts";
import { onDataPath } from "../../generator/graph/prepared.ts";
import type { Request } from "../../generator/model/request.ts";
import { choose } from "../../generator/plan/straight-line/choose.ts";
import { countSource } from "../../generator/project/tally.ts";
import { orderOf } from "../../generator/request/order.ts";

export interface Question {
  readonly request: Request;
  readonly name: string;
  /** Also write the whole file, which verifies it, and take the counts from its text. */
  readonly emitted: boolean;
}

export interface Measurement extends Cost {
  readonly instructions: number;
  readonly error?: number;
}

async function measure({ request, name, emitted }: Question): Promise<Measurement> {
  const order = orderOf(request);
  const { job, kernel } = order;
  const { plan, graph, counts, instructions, error } = choose(job, kernel, routineOf(kernel, name));
  const { products } = count(graph, onDataPath(graph, plan.problem.known ?? 0));
  const text = emitted && (await generateModule([order])).files.get(order.fileName);
  return {
    ...counts,
    ...(text && countSource(text).get(name)),
    products,
    instructions,
    error: error(),
  };
}

/** A budget that cannot be kept is a loss, which is shown by the nearest kernel. */
async function nearest(question: Question): Promise<Measurement> {
  try {
    return await measure(question);
  } catch (error) {
    const { request } = question;
    if (!(error instanceof RequestError) || request.maxMuls === undefined) throw error;
    return measure({ ...question, request: { ...request, maxMuls: undefined, minimize: "muls" } });
  }
}

process.on("message", async (question: Question) => process.send!(await nearest(question)));
