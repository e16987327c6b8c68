import { host } from "../../host/index.ts";
import { styleAt, unusableConfig } from "../style.ts";

/** In the style that governs `path`, or in Prettier's own. */
export async function formatted(source: string, isTyped: boolean, path?: string): Promise<string> {
  // Babel's parsers load and run faster than TypeScript's, and keep the brackets of JSDoc casts.
  const parser = isTyped ? "babel-ts" : "babel";
  const options = { ...(path && (await styleAt(path))), parser, requirePragma: false };
  // A bad option or a missing plugin shows only on use, and is no fault of the source's.
  await host.format("", options).catch((error: unknown) => {
    throw unusableConfig(path ?? "", error);
  });
  return host.format(source, options);
}
