import { isAbsolute, join } from "node:path";
import { parseConstant, parseInteger } from "../algebra/expression.ts";
import { within } from "../messages.ts";
import { FormReader, splitReference } from "../read/forms.ts";
import { readTaps } from "../read/grid.ts";
import { Json } from "../read/json.ts";
import type { Note } from "../read/source.ts";
import { checkName, nameFromFile } from "./names.ts";
import { flagOf } from "./options.ts";
import type { Job, Request } from "./request.ts";
import { shapeOf } from "./sizes.ts";

/** What a request's files hold. */
export type Inputs = Pick<Job, "taps" | "form" | "matrix" | "bilinear">;

/** Reads the files of a valid request. Relative paths start at `folder`. */
export function readInputs(
  { kind, files, taps, form }: Request,
  folder: string,
  note?: Note,
): Inputs {
  const at = (path: string): string => (isAbsolute(path) ? path : join(folder, path));
  const reader = new FormReader(note);
  return {
    ...(taps && { taps: readTaps(at(taps), note) }),
    ...(form && { form: reader.convolution(Json.read(at(form))) }),
    ...(kind === "matrix" && { matrix: reader.matrixFile(at(files![0]!)) }),
    ...(kind === "form" && { bilinear: reader.bilinearFiles(files!.map(at)) }),
  };
}

/** A valid request with its expressions evaluated, and its files replaced by what they hold. */
export function jobOf(request: Request, inputs: Inputs): Job {
  const { size, files, modulus, root, alpha, w, a, ...rest } = request;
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
    shape: files ? [] : shapeOf(size ?? inputs.taps!.length),
    ...parsed({ modulus, root }, parseInteger),
    ...parsed({ alpha, w, a }, parseConstant),
    ...inputs,
  };
}

/** After the file, or what the names of L, R and P begin with. */
function defaultName(kind: string, files: readonly string[]): string {
  const [first, ...others] = files.map((file) => nameFromFile(kind, ...splitReference(file)));
  let name = first!;
  while (!others.every((other) => other.startsWith(name))) name = name.slice(0, -1);
  return others.length > 0 ? nameFromFile(kind, name.replace(/_+$/, "")) : name;
}
