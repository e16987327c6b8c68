// A bundle for browsers puts its own host in the place of node.ts, as the playground's does.
import { host } from "./node.ts";

export { host };

/** The text of one of the package's own files, such as "templates/fir.ts". */
export function packagedText(name: string): string {
  const bytes = host.read(host.path.join(host.root, name), Infinity);
  return new TextDecoder().decode(bytes).replaceAll("\r\n", "\n");
}

/** The names in one of the package's own folders, such as "templates/c", sorted. */
export function packagedNames(folder: string): string[] {
  return host.list(host.path.join(host.root, folder));
}
