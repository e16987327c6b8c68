import type { Options } from "prettier";
import { RequestError } from "../errors.ts";
import { foldersAbove } from "../folders.ts";
import { host } from "../host/index.ts";
import { visible } from "../messages.ts";

export type Style = Options;

/** The Prettier options that govern `path`, which need not exist yet. An ignored file has none. */
export async function styleAt(path: string): Promise<Style> {
  // Prettier reads only the working folder's list, but the bytes must not depend on where we run.
  const ignoreFiles = foldersAbove(path)
    .map((folder) => host.path.join(folder, ".prettierignore"))
    .filter((file) => host.exists(file));
  try {
    return await host.styleAt(path, ignoreFiles);
  } catch (error) {
    throw unusableConfig(path, error);
  }
}

export function unusableConfig(path: string, error: unknown): RequestError {
  const [cause] = (error as Error).message.split("\n");
  return new RequestError(
    `the Prettier config for ${visible(path)} cannot be used: ${visible(cause!)}`,
  );
}

/** Undefined where the style leaves it open. */
export function lineEndOf({ endOfLine = "auto" }: Style): string | undefined {
  return { lf: "\n", crlf: "\r\n", cr: "\r", auto: undefined }[endOfLine];
}

export function withLineEnds(text: string, end: string): string {
  return text.replace(/\r\n?|\n/g, end);
}
