import { parseConstant, parseInteger } from "../algebra/expression.ts";
import { RequestError } from "../errors.ts";
import { host } from "../host/index.ts";
import { kindNamed } from "../kinds/index.ts";
import { isNamedWindow, unknownWindow } from "../kinds/windows.ts";
import { within } from "../messages.ts";
import type { Inputs, Job, Request } from "../model/request.ts";
import { readFilter } from "../read/filter.ts";
import { FormReader } from "../read/forms.ts";
import type { Grid } from "../read/grid.ts";
import { Json } from "../read/json.ts";
import { isInPlace, splitReference } from "../read/reference.ts";
import type { Note } from "../read/source.ts";
import { checkName, nameFromFile } from "./names.ts";
import { flagOf } from "./options.ts";
import { shapeOf } from "./sizes.ts";

/** Reads the files of a valid request. Relative paths start at `folder`. */
export function readInputs(
  { kind, size, files, taps, form, window, filterLength }: Request,
  folder: string,
  note?: Note,
): Inputs {
  const at = (path: string): string =>
    host.path.isAbsolute(path) ? path : host.path.join(folder, path);
  const reader = new FormReader(note);
  const hold = kindNamed(kind).files?.hold;
  const numbers = (
    option: string,
    value: string,
    holds: "taps" | "2-D filter",
    hasShape: boolean,
  ): Grid => readFilter({ flag: flagOf(option), value, path: at(value), hasShape }, holds, note);
  const filter = (value: string): Inputs => {
    const isFlat = size === undefined || shapeOf(size).length === 1;
    const rows = numbers("taps", value, isFlat ? "taps" : "2-D filter", filterLength !== undefined);
    return { taps: rows.flat(), ...(!isFlat && { tapsPerRow: rows[0]!.length }) };
  };
  const weights = (value: string): Inputs => {
    // A file may be called hann, as it could before hann was a window.
    const isFile = !["sine", "vorbis"].includes(value) && host.exists(splitReference(at(value))[0]);
    if (!isFile && isNamedWindow(value)) return {};
    if (!isFile && !isInPlace(value) && /^[\w-]+(?::[^/\\]*)?$/.test(value))
      throw unknownWindow(value, kind);
    const shape = shapeOf(size!);
    const rows = numbers("window", value, shape.length === 2 ? "2-D filter" : "taps", true);
    const sides = [rows.length, rows[0]!.length].join("x");
    if (rows.length === 1 || rows[0]!.length === 1 || sides === shape.join("x"))
      return { windowValues: rows.flat() };
    throw new RequestError(
      `--window has ${sides} values, but this ${kind} takes ${shape.join("x")}`,
    );
  };
  return {
    ...(taps && filter(taps)),
    ...(window && weights(window)),
    ...(form && { form: reader.convolution(Json.read(at(form))) }),
    ...(hold === "matrix" && { matrix: reader.matrixFile(at(files![0]!)) }),
    ...(hold === "bilinear" && { bilinear: reader.bilinearFiles(files!.map(at)) }),
  };
}

/** A valid request with its expressions evaluated, and its files replaced by what they hold. */
export function jobOf(request: Request, inputs: Inputs): Job {
  const { size, files, modulus, root, coset, alpha, w, a, filterLength, ...rest } = request;
  if (request.name !== undefined) checkName(request.name);
  const parsed = <T>(
    texts: Record<string, unknown>,
    parse: (text: string) => T,
  ): Record<string, T> =>
    Object.fromEntries(
      Object.entries(texts)
        .filter(([, text]) => text !== undefined)
        .map(([name, text]) => [name, within(flagOf(name), () => parse(String(text)))]),
    );
  return {
    ...(files && { name: defaultName(request.kind, files) }),
    ...(rest as Omit<typeof rest, keyof Inputs>),
    shape: files ? [] : shapeOf(size ?? kindNamed(request.kind).impliedSize!(request, inputs)),
    ...(filterLength !== undefined && { filterShape: shapeOf(filterLength) }),
    ...parsed({ modulus, root, coset }, parseInteger),
    ...parsed({ alpha, w, a }, parseConstant),
    ...inputs,
  };
}

/** After the file, or what the names of L, R and P begin with. */
function defaultName(kind: string, files: readonly string[]): string {
  const [first, ...others] = files.map((file) => {
    const [path, part] = splitReference(file);
    return nameFromFile(kind, path, part?.replace(/\W/g, ""));
  });
  let name = first!;
  while (!others.every((other) => other.startsWith(name))) name = name.slice(0, -1);
  return others.length > 0 ? nameFromFile(kind, name.replace(/_+$/, "")) : name;
}
