// The Worker: it generates and verifies what the page asks for, and then explains it.
import { RequestError, VerificationError } from "../../generator/errors.ts";
import { routineOf } from "../../generator/explain/explanation.ts";
import { publishedFor } from "../../generator/explain/published.ts";
import { generateModule, type Module } from "../../generator/generate.ts";
import { isExact } from "../../generator/program/ports.ts";
import { commandOf } from "../../generator/request/command.ts";
import { checkDistinct, type Order, orderOf } from "../../generator/request/order.ts";
import { wordsOf } from "../../generator/request/shell.ts";
import { requestsOf } from "../../generator/request/validate.ts";
import type { Answer, Draft, Result, Task } from "../protocol.ts";
import { graphOf, knownFront, searchFront } from "./explain.ts";
import { mount } from "./host.ts";
import { configEntryOf, gridsOf, ruledOutBy } from "./request.ts";

interface Made extends Module {
  readonly order: Order;
}

const send = (answer: Answer): void => postMessage(answer);
const progress = (note: string): void => send({ progress: note });

/** Kept so that another of its functions can be explained at once. */
let last: { key: string; made: Made[] } | undefined;

export async function answer({ draft, explained, isPatient = false }: Task): Promise<void> {
  try {
    const filesKey = mount(draft.files);
    const orders = ordersOf(draft);
    const key = commandOf(orders.map(({ request }) => request)) + filesKey;
    if (last?.key !== key) {
      const made: Made[] = [];
      for (const order of orders)
        made.push({ order, ...(await generateModule([order], {}, progress)) });
      last = { key, made };
    }

    const all = last.made.flatMap(({ order, reports }) =>
      reports.map((report) => ({ order, report })),
    );
    const { order, report } =
      all.find(({ report }) => report.name === explained) ??
      all.find(({ report }) => !report.name.endsWith("Prepare"))!;
    const front = knownFront(order, report, filesKey, isPatient);
    send({ result: resultOf(last.made), explained: report.name, front });
    progress(`${report.name}: drawing`);
    send({ picture: await graphOf(order, report) });
    if (!front) send({ front: searchFront(order, report, filesKey, progress) });
  } catch (error) {
    const isForeseen = error instanceof RequestError || error instanceof VerificationError;
    if (!isForeseen) console.error(error);
    send({ failure: isForeseen ? error.message : `internal error: ${error}` });
  }
  send({ isDone: true });
}

function ordersOf({ kind, operands, options }: Draft): Order[] {
  const notes = new Set<string>();
  const orders = requestsOf(kind, wordsOf(operands), options).map((request) =>
    orderOf(request, ".", (note) => notes.add(note)),
  );
  checkDistinct(orders);
  const [first] = orders as [Order];
  send({ reading: { notes: [...notes], grids: gridsOf(first) }, ruledOut: ruledOutBy(first) });
  return orders;
}

function resultOf(made: readonly Made[]): Result {
  const requests = made.map(({ order }) => order.request);
  const functions = made.flatMap(({ order: { job, kernel }, reports }) =>
    reports.map((report) => {
      const index = kernel.routines.indexOf(routineOf(kernel, report.name));
      const published = publishedFor(job).filter(
        ({ routine }) => routine === index && !report.name.endsWith("Prepare"),
      );
      return { ...report, graph: undefined, published, isExact: isExact(kernel) };
    }),
  );
  return {
    files: made.flatMap(({ files }) => [...files]),
    functions,
    command: commandOf(requests),
    configEntry: configEntryOf(requests),
  };
}
