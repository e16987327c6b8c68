import { RequestError } from "../errors.ts";
import { host } from "../host/index.ts";
import { quoted } from "../messages.ts";
import type { Request } from "../model/request.ts";
import { isInPlace } from "../read/reference.ts";
import { flagOf, OPTION_NAMES, OPTIONS } from "./options.ts";
import { quote, wordsOf } from "./shell.ts";
import { requestsOf } from "./validate.ts";

/** Not `gen`, which is somebody else's package to npx. */
export const PROGRAM = "npx kernelsmith";

/** The shell command for valid requests that differ only in size. It is safe inside any comment. */
export function commandOf(requests: readonly Request[]): string {
  const [first] = requests as [Request];
  const operands = first.files?.map(portable) ?? requests.flatMap(({ size }) => size ?? []);
  const flags = OPTION_NAMES.flatMap((name) => {
    const value = first[name];
    if (value === undefined) return [];
    if (value === true) return [flagOf(name)];
    const { type } = OPTIONS[name];
    const isPath = type === "file" || (type === "numbers" && !isInPlace(String(value)));
    return [flagOf(name), isPath ? portable(String(value)) : value];
  });
  const words = [first.kind, ...operands, ...flags].map((word) => quote(String(word)));
  return [PROGRAM, ...words].join(" ");
}

/** What follows the program's name, which in headers of format 1 is `gen`. */
export function argumentsOf(command: string): string {
  return command.replace(/^(?:gen|npx kernelsmith) /, "");
}

/** The inverse of `commandOf`. */
export function parseCommand(command: string): Request[] {
  const [kind, ...words] = wordsOf(argumentsOf(command));
  const [operands, options]: [string[], Record<string, unknown>] = [[], {}];
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const name = OPTION_NAMES.find((known) => flagOf(known) === word);
    if (name) options[name] = OPTIONS[name].type === "switch" || words.shift();
    else if (word.startsWith("--")) throw new RequestError(`${quoted(word)} is not an option`);
    else operands.push(word);
  }
  return requestsOf(kind, operands, options);
}

/** An absolute path is one machine's, so only its last part is kept. */
function portable(path: string): string {
  const { basename, isAbsolute, posix, sep } = host.path;
  const relative = isAbsolute(path) ? basename(path) : posix.normalize(path.replaceAll(sep, "/"));
  // Bare, it would be taken for a flag, or for the numbers themselves.
  return relative.startsWith("-") || isInPlace(relative) ? `./${relative}` : relative;
}
