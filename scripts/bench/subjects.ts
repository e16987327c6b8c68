import { existsSync, writeFileSync } from "node:fs";
import { generate } from "../../generator/index.ts";
import { factoryName } from "../../generator/model/kernel.ts";
import { slots } from "../../generator/program/ports.ts";
import { parseCommand } from "../../generator/request/command.ts";
import { orderOf } from "../../generator/request/order.ts";
import { SCRATCH, scratchName } from "./stadium.ts";
import type { Subject } from "./worker/pair.ts";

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
  };
}
