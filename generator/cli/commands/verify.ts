import { RequestError } from "../../errors.ts";
import { counted, visible } from "../../messages.ts";
import { modulesAt } from "../../project/tree.ts";
import { verifyModule } from "../../verify/module.ts";
import type { Action } from "../program.ts";

export const verify: Action<object> = async (paths, _, io) => {
  if (paths.length === 0)
    throw new RequestError("name a file or folder, as in: gen verify src/kernels");
  const results = await io.working(async (progress) =>
    modulesAt(paths).map(({ path, text }) => {
      progress(visible(path));
      return { path: visible(path), verdicts: verifyModule(text(), path) };
    }),
  );
  let wrong = 0;
  for (const { path, verdicts } of results) {
    const faults = verdicts.filter(({ fault }) => fault !== undefined);
    if (faults.length === 0)
      io.out(`ok     ${path}: ${verdicts.map(({ name }) => name).join(", ")}\n`);
    for (const { name, fault } of faults) io.out(`WRONG  ${path}: ${name}: ${fault}\n`);
    wrong += faults.length;
  }
  if (wrong > 0)
    io.err(
      `${counted(wrong, "function is", "functions are")} wrong. Each file's header has the command that regenerates it\n`,
    );
  return wrong === 0;
};
