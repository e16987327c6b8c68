import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { Io } from "./io.ts";

export const terminal: Io = {
  out: (text) => void process.stdout.write(text),
  err: (text) => void process.stderr.write(text),

  async working(work) {
    if (!process.stderr.isTTY || process.env["TERM"] === "dumb") return work(() => {});
    // The search never yields, so the clock ticks on a thread of its own.
    const ticker = new Worker(new URL("ticker.js", import.meta.url), {
      workerData: process.stderr.columns,
    });
    const stopped = once(ticker, "exit").catch(() => {});
    try {
      return await work((note) => ticker.postMessage(note));
    } finally {
      ticker.postMessage(null);
      await stopped;
    }
  },
};
