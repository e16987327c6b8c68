// A worker thread. It keeps one line of progress on the terminal, until it is sent null.
import { writeSync } from "node:fs";
import { parentPort, workerData } from "node:worker_threads";

const PATIENCE_SECONDS = 2;
const CLEAR_LINE = "\r\x1b[K";
const width = (workerData as number) || 80;
let [note, shown] = ["", false];

const timer = setInterval(() => {
  const seconds = Math.floor(process.uptime());
  if (seconds < PATIENCE_SECONDS) return;
  writeSync(2, CLEAR_LINE + `${seconds} s  ${note}`.slice(0, width - 1));
  shown = true;
}, 200);

parentPort!.on("message", (message: string | null) => {
  if (message !== null) return void (note = message);
  if (shown) writeSync(2, CLEAR_LINE);
  clearInterval(timer);
  parentPort!.close();
});
