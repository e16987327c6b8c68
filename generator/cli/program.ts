import { createRequire } from "node:module";
import { Command, Option } from "commander";
import { KINDS } from "../kinds/index.ts";
import type { Kind } from "../kinds/kind.ts";
import { flagOf, OPTION_NAMES, OPTIONS, usageOf } from "../request/options.ts";
import type { Io } from "./io.ts";

/** A command's work. It gives false for a check that failed. */
export type Action<Flags> = (operands: string[], flags: Flags, io: Io) => Promise<boolean | void>;

const CONFIG = ["--config <file>", "the config file (default: gen.config.json)"] as const;
const FORCE = ["--force", "overwrite files that kernelsmith did not write"] as const;

/** Every command and its help. What a command needs is loaded only when it runs. */
export function programOf(io: Io, finish: (passed: boolean) => void): Command {
  const { version } = createRequire(import.meta.url)("../../package.json") as { version: string };
  const program = new Command("gen")
    .description("Generates minimal, verified, self-contained FFT, convolution and matrix kernels.")
    .usage("<kind or command> [arguments] [options]")
    .version(version)
    .helpCommand(false)
    .exitOverride()
    .configureOutput({ writeOut: io.out, writeErr: io.err })
    .configureHelp({
      subcommandTerm: (command) =>
        `${command.name()} ${command.usage().replace(/ ?\[options]/, "")}`,
    })
    .addHelpText(
      "after",
      examples(
        "fft 16 --out src/kernels",
        "bilinear 2 3 4 --out src/kernels",
        "explain fft 12",
        "conv --help",
      ),
    );

  const add = (
    usage: string,
    summary: string,
    load: () => Promise<Action<never>>,
    ...lines: string[]
  ): Command => {
    const [name, ...operands] = usage.split(" ");
    return program
      .command(name!)
      .description(summary)
      .usage([...operands, "[options]"].join(" "))
      .allowExcessArguments(operands.length > 0)
      .addHelpText("after", examples(...lines.map((line) => `${name} ${line}`.trim())))
      .action(async (flags: unknown, command: Command) =>
        finish((await (await load())(command.args, flags as never, io)) !== false),
      );
  };

  program.commandsGroup("Kinds:");
  for (const kind of KINDS) {
    const operands =
      kind.takes !== "files" ? "SIZES..." : kind.name === "form" ? "FILE | L R P" : "FILE";
    const load = async (): Promise<Action<never>> =>
      (await import("./commands/emit.ts")).emit(kind.name);
    const command = add(`${kind.name} ${operands}`, kind.summary, load, ...kind.examples);
    command
      .option("--out <dir>", "write one file a size there (default: one module on stdout)")
      .option(...FORCE);
    addKernelOptions(command, kind);
  }

  program.commandsGroup("Commands:");
  const project = (): Promise<typeof import("./commands/project.ts")> =>
    import("./commands/project.ts");
  add(
    "build",
    "Generate all that the config lists, with counts.json",
    async () => (await project()).build,
    "",
    "--config tools/gen.config.json",
  )
    .option(...CONFIG)
    .option(...FORCE);
  add(
    "check",
    "Fail if a file is stale, edited, missing or left over",
    async () => (await project()).check,
    "",
    "--config tools/gen.config.json",
  ).option(...CONFIG);
  add(
    "counts PATH...",
    "Count the operations in generated files or folders",
    async () => (await import("./commands/counts.ts")).counts,
    "src/kernels",
    "fft8.ts fft16.ts --json",
  ).option("--json", "print them as counts.json has them");
  add(
    "diff BASE HEAD",
    "Compare two counts files or folders, and fail if a count rose",
    async () => (await import("./commands/diff.ts")).diff,
    "old/counts.json new/counts.json",
    "--base origin/main src/kernels --format markdown",
    "--base HEAD --fail-on muls",
  )
    .option("--base <gitref>", "take BASE from this revision; HEAD defaults to the config's folder")
    .addOption(
      new Option("--format <format>", "the report's format")
        .choices(["text", "markdown", "json"])
        .default("text"),
    )
    .addOption(
      new Option("--fail-on <count>", "the rise that fails")
        .choices(["any", "adds", "muls", "ops", "never"])
        .default("any"),
    )
    .option(...CONFIG);
  add(
    "verify PATH...",
    "Run generated files, and check them against their definitions",
    async () => (await import("./commands/verify.ts")).verify,
    "src/kernels",
    "vendor/fft16.js",
  );
  addKernelOptions(
    add(
      "explain KIND SIZE",
      "Show a kernel's algorithm, trade-offs, published counts and error",
      async () => (await import("./commands/explain.ts")).explain,
      "fft 12",
      "cyclic 9 --prepared",
      "bilinear 4 --function F4t --svg F4t.svg",
    )
      .option("--svg <file>", "draw the dataflow graph")
      .option(
        "--function <name>",
        "explain and draw this export alone (default: all, and draw the first)",
      )
      .option(...FORCE),
  );
  add(
    "list",
    "List the kinds, their methods and their options",
    async () => (await import("./commands/list.ts")).list,
    "",
    "--json",
  ).option("--json", "print the list as JSON");
  program.helpCommand("help [command]", "Show the help of a kind or command");
  return program;
}

/** Options that a kind cannot honour are hidden, and not unknown, so that their refusal says why. */
function addKernelOptions(command: Command, kind?: Kind): void {
  for (const name of OPTION_NAMES) {
    const methods = name === "method" && kind ? `: ${kind.methods.join(", ")}` : "";
    const option = OPTIONS[name];
    const flags = option.type === "choice" ? `${flagOf(name)} <name>` : usageOf(name);
    const choices = option.type === "choice" ? `${option.choices.join("|")}: ` : "";
    command.addOption(
      new Option(flags, choices + option.help + methods).hideHelp(
        !!kind && !kind.options.includes(name),
      ),
    );
  }
}

function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  gen ${line}`).join("\n")}`;
}
