// Prints the milliseconds from nothing loaded to one result, and the bytes of arrays then in use.
import type { Heat } from "./heat.ts";
import { ours } from "./ours.ts";
import { PEERS } from "./peers.ts";
import { check, inputsOf } from "./tasks.ts";

const { task, entries } = JSON.parse(process.argv[2]!) as Heat;
const [entry, inputs] = [entries[0]!, inputsOf(task)];
const inUse = (): number => {
  gc!();
  gc!();
  return process.memoryUsage().external;
};

const [before, start] = [inUse(), performance.now()];
const { target, method, args, result } = await (entry.file
  ? ours(task, inputs, entry)
  : PEERS[entry.by]!(task, inputs));
const returned = Reflect.apply(Reflect.get(target, method), target, args);
const [ms, bytes] = [performance.now() - start, inUse() - before];
check(task, inputs, entry.file ?? entry.by, result(returned));
console.log(JSON.stringify([ms, bytes]));
