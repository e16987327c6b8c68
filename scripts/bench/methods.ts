import { kindNamed } from "../../generator/kinds/index.ts";
import { table, verdict } from "../markdown.ts";
import { duration, ratio } from "./format.ts";
import { taskOf } from "./contests.ts";
import { fileOf, generate, race } from "./stadium.ts";

/** The default may be this much slower than the best forced method. */
const SLACK = 1.1;

/** The default against each forced method, all in one process for each size. */
export async function methods(
  kind: string,
  sizes: readonly number[],
  options = "",
): Promise<string> {
  // The number-theoretic transform is for exact arithmetic, and overlap-add for unequal lengths.
  const forced = kindNamed(kind).methods.filter(
    (method) => method !== "ntt" && method !== "overlap-add",
  );
  const commandsAt = (n: number): string[] =>
    ["", ...forced.map((method) => ` --method ${method}`)].map(
      (flag) => `${kind} ${n}${options}${flag}`,
    );
  await generate(sizes.flatMap(commandsAt));
  const columns = sizes.map((n) => {
    const commands = commandsAt(n);
    const times = race(
      taskOf(commands[0]!),
      commands.map((command) => ({ by: "function", file: fileOf(command) })),
    );
    const lag = times[0]! / Math.min(...times.slice(1));
    return [
      ...times.map(duration),
      kind === "conv" ? `${ratio(lag)}, ${verdict(lag <= SLACK)}` : ratio(lag),
    ];
  });
  const labels = [
    "default",
    ...forced.map((method) => `\`${method}\``),
    `default ÷ best${kind === "conv" ? ` (at most ${SLACK}×)` : ""}`,
  ];
  return table(
    [`\`gen ${kind} N${options}\``, ...sizes.map((n) => `N = ${n}`)],
    labels.map((label, row) => [label, ...columns.map((column) => column[row]!)]),
  );
}
