import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { generate } from "../../generator/index.ts";
import { factoryName } from "../../generator/model/kernel.ts";
import { slots } from "../../generator/program/ports.ts";
import { parseCommand } from "../../generator/request/command.ts";
import { orderOf, type Order } from "../../generator/request/order.ts";
import { TARGETS, type Contestant, type Course, type NativeTarget } from "./native.ts";
import { SCRATCH, scratchName } from "./stadium.ts";
import type { Subject } from "./worker/subject.ts";

/** Generates a kernel in this process, which shares its codelets with the next. Gives its path. */
export async function generatedHere(command: string): Promise<string> {
  const isC = command.includes("--lang c");
  const request = parseCommand(`gen ${command}${isC ? "" : " --lang js"}`)[0]!;
  const file = `${scratchName(command)}.${isC ? "h" : "js"}`;
  if (!existsSync(file)) writeFileSync(file, (await generate(request, { cwd: SCRATCH })).source);
  return file;
}

/** Generates a kernel in JavaScript, and says how to call it. */
export async function subjectOf(command: string, batch?: number): Promise<Subject> {
  const request = parseCommand(`gen ${command} --lang js`)[0]!;
  const file = await generatedHere(command);
  const {
    name,
    type,
    routines: [routine],
  } = orderOf(request, SCRATCH).kernel;
  return {
    file,
    name: routine!.name,
    factory: request.target === "wasm" && !routine!.streaming ? factoryName(name) : undefined,
    lengths: routine!.inputs.map((port) => slots(port)),
    type,
    batch,
    block: request.block,
  };
}

export function orderFor(command: string): Order {
  return orderOf(parseCommand(`gen ${command}`)[0]!, SCRATCH);
}

/** Generates a header, and calls its first function, or its filter on one `--block`. */
export async function contestantOf(
  command: string,
  file?: string,
): Promise<{ course: Course; contestant: Contestant }> {
  const header = file ?? (await generatedHere(command));
  const { job, kernel } = orderFor(command);
  const [{ name, type }, { inputs, output, streaming, ...routine }] = [kernel, kernel.routines[0]!];
  const [x, h] = inputs.map((port) => slots(port));
  const hasPlan = readFileSync(header, "utf8").includes(`${name}_plan`);
  const struct = streaming ? `${name}_state` : hasPlan ? `${name}_plan` : undefined;
  const args = [...(struct ? ["&self"] : []), "x", ...(h && !streaming ? ["h"] : []), "y"];
  const block = streaming ? job.block : undefined;
  return {
    course: {
      type: type as Course["type"],
      x: block ?? x!,
      h,
      y: block ?? slots(output),
      modulus: kernel.modulus,
    },
    contestant: {
      declarations: `#include "${header}"\n${struct ? `static ${struct} self;` : ""}`,
      setup: struct && `${name}_init(&self${streaming && h ? ", h" : ""});`,
      run: `${routine.name}(${[...args, ...(block ? [block] : [])].join(", ")});`,
      flags: TARGETS[(job.target ?? "scalar") as NativeTarget].flags,
    },
  };
}
