import { host } from "./host/index.ts";

const { dirname, resolve } = host.path;

/** Each folder that holds `path`, from the nearest to the root. */
export function foldersAbove(path: string): string[] {
  const folder = dirname(resolve(path));
  return folder === resolve(path) ? [] : [folder, ...foldersAbove(folder)];
}
