import { RequestError } from "../errors.ts";
import { kindNamed, KINDS } from "../kinds/index.ts";
import type { Kind } from "../kinds/kind.ts";
import { listed, quoted } from "../messages.ts";
import type { Options, Request } from "../model/request.ts";
import { checkFirmware } from "./firmware.ts";
import { suggestKey } from "./hints.ts";
import { flagOf, OPTION_NAMES, OPTIONS } from "./options.ts";
import { checkTarget } from "./sense.ts";
import { expandSizes, shapeOf } from "./sizes.ts";
import { valueOf } from "./values.ts";

/** What a command line, a config file or untyped JavaScript gave. */
export type Unchecked = Readonly<Record<string, unknown>>;

/** One request for each size that `operands` lists, or one for the files that it names. */
export function requestsOf(
  name: unknown,
  operands: readonly string[],
  options: Unchecked,
): Request[] {
  const kind = kindNamed(name);
  if (kind.takes === "files") return [validate({ ...options, kind: name, files: operands })];
  const sizes = expandSizes(operands);
  return (sizes.length > 0 ? sizes : [undefined]).map((size) =>
    validate({ ...options, kind: name, size }),
  );
}

/** The request in its one spelling, if each part is well formed. No file is read. */
export function validate(request: Unchecked): Request {
  const { kind: name, size, files, ...given } = request;
  const kind = kindNamed(name);
  const options = validateOptions(kind, given);
  const fail = (message: string): never => {
    throw new RequestError(`${kind.name} ${message}, as in: gen ${kind.name} ${kind.examples[0]}`);
  };
  if (kind.takes === "files") {
    const lengths = kind.files!.counts;
    const fits = Array.isArray(files) && lengths.includes(files.length);
    if (size !== undefined || !fits || !files.every((file) => typeof file === "string" && file)) {
      fail(lengths.length > 1 ? "takes one form file, or the three files L R P" : "takes one file");
    }
    return { kind: kind.name, files: files as string[], ...options };
  }
  if (files !== undefined) fail("takes a size and no files");
  if (size === undefined && kind.sizedBy?.some((option) => options[option]))
    return { kind: kind.name, ...options };
  if (size === undefined) fail("needs a size");
  const shape = shapeOf(String(size));
  if (shape.length > 1 && kind.takes !== "shape") fail("has one dimension");
  if (shape.length > (kind.axes ?? 2)) fail("has one or two dimensions");
  return { kind: kind.name, size: shape.join("x"), ...options };
}

function validateOptions(kind: Kind, given: Unchecked): Options {
  const unknown = Object.keys(given).find((key) => !Object.hasOwn(OPTIONS, key));
  if (unknown !== undefined) {
    throw new RequestError(
      `${quoted(unknown)} is not an option. ${suggestKey(unknown, OPTION_NAMES)}`,
    );
  }
  const options: Record<string, unknown> = {};
  for (const name of OPTION_NAMES) {
    const value = given[name] === undefined ? undefined : valueOf(name, given[name]);
    if (value === undefined) continue;
    if (!kind.options.includes(name)) {
      const takers = KINDS.filter((other) => other.options.includes(name)).map(
        (other) => other.name,
      );
      const remedy =
        takers.length > 8 ? `See gen ${kind.name} --help` : `It is for ${listed(takers, "and")}`;
      throw new RequestError(`${kind.name} does not take ${flagOf(name)}. ${remedy}`);
    }
    options[name] = value;
  }
  const { method } = options as Options;
  if (method !== undefined && !kind.methods.includes(method)) {
    throw new RequestError(
      `${kind.name} has no method ${quoted(method)}. Use ${listed(kind.methods)}`,
    );
  }
  checkTarget(options);
  checkFirmware(kind, options);
  return options;
}
