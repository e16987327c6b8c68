// Times generated files beside each other, and prints the nanoseconds of each.
import { runOf, type Subject } from "./subject.ts";
import { timeAll, type Timed } from "./timing.ts";

const runs: Timed[] = [];
for (const subject of JSON.parse(process.argv[2]!) as Subject[]) runs.push(await runOf(subject));
console.log(JSON.stringify(timeAll(runs)));
