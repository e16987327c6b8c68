#!/usr/bin/env node
import { run } from "./run.ts";
import { terminal } from "./terminal.ts";

// A reader that has seen enough, such as `head`, is no error.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE")
    process.stderr.write(`error: cannot write the output: ${error.code}\n`);
  process.exit(error.code === "EPIPE" ? 0 : 2);
});

process.exitCode = await run(process.argv.slice(2), terminal);
