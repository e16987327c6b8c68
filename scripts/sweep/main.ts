// npm run sweep                      every kind at every size to 256, mixes of options, and degenerate inputs
// npm run sweep -- mixes --seed 2    one part, with other draws
// npm run sweep -- --sample 60       a seeded slice
import { fork, type ChildProcess } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { Random } from "../../generator/algebra/random.ts";
import { times } from "../../generator/arrays.ts";
import type { Request } from "../../generator/model/request.ts";
import { argumentsOf, commandOf } from "../../generator/request/command.ts";
import { partsOf } from "./requests.ts";

/** A request that takes longer than this has hung. */
const PATIENCE_MS = 300_000;

/** A worker keeps all that it has searched, so it is replaced after this many requests. */
const REQUESTS_PER_WORKER = 400;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: "string", default: "1" },
    sample: { type: "string" },
    jobs: { type: "string", default: String(availableParallelism()) },
  },
});

/** The failure, or "" if there is none. */
function ask(worker: ChildProcess, request: Request): Promise<string> {
  const timer = setTimeout(() => worker.kill("SIGKILL"), PATIENCE_MS);
  return new Promise<string>((answer) => {
    worker.removeAllListeners().once("message", answer);
    worker.once("exit", () => answer("it hung, or ran out of memory"));
    worker.send(request);
  }).finally(() => clearTimeout(timer));
}

const tally = { passed: 0, failed: 0 };

async function work(queue: Request[][]): Promise<void> {
  let [worker, asked] = [undefined as ChildProcess | undefined, 0];
  for (let group = queue.shift(); group; group = queue.shift()) {
    for (const request of group) {
      if (!worker?.connected || ++asked % REQUESTS_PER_WORKER === 0) {
        worker?.kill();
        worker = fork(new URL("worker.ts", import.meta.url), {
          execArgv: [...process.execArgv, "--max-semi-space-size=64"],
        });
      }
      const failure = await ask(worker, request);
      if (failure) console.log(`gen ${argumentsOf(commandOf([request]))}\n  ${failure}`);
      if (++tally[failure ? "failed" : "passed"] % 500 === 0) console.log(`${tally.passed} served`);
    }
  }
  worker?.kill();
}

const folder = mkdtempSync(join(tmpdir(), "kernelsmith-sweep-"));
try {
  const parts = partsOf(Number(values.seed), folder);
  const names = positionals.length > 0 ? positionals : Object.keys(parts);
  const random = new Random(Number(values.seed));
  const queue = names.flatMap((name) => {
    if (!Object.hasOwn(parts, name))
      throw new Error(`There is no part "${name}". Use any of: ${Object.keys(parts).join(", ")}.`);
    const groups = parts[name]!();
    if (!values.sample) return groups;
    const all = groups.flat();
    return times(Math.ceil(Number(values.sample) / names.length), () => [random.pick(all)]);
  });
  await Promise.all(times(Number(values.jobs), () => work(queue)));
} finally {
  rmSync(folder, { recursive: true });
}
console.log(`${tally.passed} passed, ${tally.failed} failed`);
process.exitCode = tally.failed > 0 ? 1 : 0;
