// A worker thread. It carries out each request that it is sent.
import { parentPort, workerData } from "node:worker_threads";
import { type Order, orderOf } from "../request/order.ts";
import { carryOut, type Workshop } from "./produce.ts";
import type { Reply } from "./threads.ts";

const workshop = workerData as Workshop;
const reply = (message: Reply): void => parentPort!.postMessage(message);

parentPort!.on("message", async ({ request, files }: Pick<Order, "request" | "files">) => {
  try {
    // An order is full of functions, which cannot be sent, so it is made again here.
    const order = orderOf(request, workshop.from, undefined, files);
    reply({ output: await carryOut([order], workshop, (note) => reply({ note })) });
  } catch (error) {
    reply({ error, name: (error as Error).name });
  }
});
