import { on } from "node:events";
import { availableParallelism } from "node:os";
import { setFlagsFromString } from "node:v8";
import { Worker } from "node:worker_threads";
import { times } from "../arrays.ts";
import { RequestError, VerificationError } from "../errors.ts";
import type { Progress } from "../generate.ts";
import type { Order } from "../request/order.ts";
import type { Output } from "./cache.ts";
import type { Workshop } from "./produce.ts";

/** A thread cannot load TypeScript, so the generator keeps to one when it runs from source. */
export const CAN_USE_THREADS = import.meta.url.endsWith(".js");

/** The search makes much short-lived garbage, which a larger young generation collects faster. */
const LIMITS = { maxYoungGenerationSizeMb: 192 };

/** What a worker says of the request that it was sent. A class does not survive the journey. */
export type Reply =
  | { readonly note: string }
  | { readonly output: Output }
  | { readonly error: unknown; readonly name?: string };

/** Puts the output of each order in `outputs`. The first error stops every thread. */
export async function inThreads(
  orders: readonly Order[],
  threads: number,
  workshop: Workshop,
  progress: Progress,
  outputs: Map<Order, Output>,
): Promise<void> {
  if (threads >= availableParallelism()) compileSparingly();
  const queue = [...orders];
  const options = { workerData: workshop, resourceLimits: LIMITS };
  const workers = times(threads, () => new Worker(new URL("worker.js", import.meta.url), options));
  const serve = async (worker: Worker): Promise<void> => {
    let order = queue.shift()!;
    worker.postMessage({ request: order.request, files: order.files });
    for await (const [reply] of on(worker, "message") as AsyncIterable<[Reply]>) {
      if ("error" in reply) throw revived(reply.error, reply.name);
      if ("note" in reply) {
        progress(reply.note);
        continue;
      }
      outputs.set(order, reply.output);
      if (queue.length === 0) return;
      order = queue.shift()!;
      worker.postMessage({ request: order.request, files: order.files });
    }
  };
  try {
    await Promise.all(workers.map(serve));
  } finally {
    for (const worker of workers) void worker.terminate();
  }
}

/**
 * V8 optimises each thread's code anew, on cores that it expects to be spare. When none is,
 * a build is quicker if V8 waits longer and inlines nothing.
 */
function compileSparingly(): void {
  if (process.versions.bun) return;
  setFlagsFromString("--no-turbo-inlining");
  // Later versions have a cheaper tier for warm code, and not this flag.
  if (parseInt(process.versions.node) < 21) setFlagsFromString("--interrupt-budget=600000");
}

function revived(error: unknown, name?: string): unknown {
  const Class = { RequestError, VerificationError }[name ?? ""];
  return Class ? new Class((error as Error).message) : error;
}
