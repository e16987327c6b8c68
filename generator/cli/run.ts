import { CommanderError } from "commander";
import { RequestError, VerificationError } from "../errors.ts";
import type { Io } from "./io.ts";
import { programOf } from "./program.ts";

/** Runs one command line. Gives 0 for success, 1 for a check that failed, 2 for a bad request. */
export async function run(args: readonly string[], io: Io): Promise<number> {
  let status = 0;
  try {
    await programOf(io, (passed) => (status = passed ? 0 : 1)).parseAsync(args, { from: "user" });
    return status;
  } catch (error) {
    // Commander has printed its message, or the help, already.
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    if (error instanceof RequestError || error instanceof VerificationError) {
      io.err(`error: ${error.message}\n`);
      return error instanceof RequestError ? 2 : 1;
    }
    const cause = process.env["KERNELSMITH_DEBUG"]
      ? (error as Error).stack
      : String(error).split("\n")[0];
    io.err(
      `internal error: ${cause}\nThis is a bug in kernelsmith. Please report the command; KERNELSMITH_DEBUG=1 shows where it arose.\n`,
    );
    return 70;
  }
}
