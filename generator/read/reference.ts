import { host } from "../host/index.ts";

const STARTS_AS_ENTRY = /^[\s[({]*[-+−]?[\s(]*(?:\.?\d|π|(?:pi|tau|[ije])\b|\w+\()/;
const ENDS_AS_FILE = /\.(?:[a-z]{2}\w*|[chm])(?:#.*)?$/i;
const ONE_ENTRY = /^(?:[\d.+\-−*/^()[\]π]|pi|tau|[eEij]|[a-z]+\d*\()+$/;

/** Whether an option's value is the numbers themselves, as in "0.25,0.5,0.25", and not a path. */
export function isInPlace(value: string): boolean {
  if (!STARTS_AS_ENTRY.test(value) || ENDS_AS_FILE.test(value)) return false;
  return /[,;\s]/.test(value) || ONE_ENTRY.test(value);
}

/** "filters.m#h" as its file and the name of a part, unless a file is called all that. */
export function splitReference(reference: string): [path: string, part?: string] {
  const [, path, part] =
    /^(.*\.\w+)#([^/\\#]+)$/s.exec(reference) ?? /^(.+)#(\w+)$/s.exec(reference) ?? [];
  return path && !host.exists(reference) ? [path, part] : [reference];
}
