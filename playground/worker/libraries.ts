import type { Libraries } from "../../generator/host/host.ts";

/** The script that holds each library. It is fetched on first use, and sets `self.library`. */
export const LIBRARY_SCRIPTS: Readonly<Record<keyof Libraries, string>> = {
  "mathjs/lib/browser/math.js": "mathjs",
  "ts-morph": "ts-morph",
  "@lezer/cpp": "lezer-cpp",
  "@lezer/javascript": "lezer-javascript",
  "@lezer/python": "lezer-python",
  "@lezer/rust": "lezer-rust",
};
