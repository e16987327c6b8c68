// Prints the nanoseconds to the playground's first kernel and to the command line's, and the bytes
// that the page needed. Its arguments are a browser's name, and a JSON file of the site.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { STARTS } from "../../playground/page/starts.ts";
import { CHROMIUM, FIREFOX, type Site, visit } from "../browsers.ts";
import { pathOf } from "../markdown.ts";

/** From opening the page, with nothing cached, until it shows verified code. */
const STOPWATCH = `
  const pause = (ms) => new Promise((done) => setTimeout(done, ms));
  await pause(3000); // A new browser is still busy starting.
  const [frame, start] = [document.createElement("iframe"), performance.now()];
  document.body.append(Object.assign(frame, { src: "site/", width: 1300, height: 800 }));
  const has = (selector) => frame.contentDocument.querySelector(selector);
  while (!has(".good") || !has(".tok-comment")) await pause(10);
  const ms = performance.now() - start;
  while (!has(".front")) await pause(10);
  export default ms;`;

function onCommandLine(): number {
  const start = performance.now();
  execFileSync(process.execPath, [pathOf("dist/cli/main.js"), ...STARTS[0]!.command.split(" ")]);
  return performance.now() - start;
}

const [name, file] = process.argv.slice(2);
const files = Object.entries(JSON.parse(readFileSync(file!, "utf8")) as Site);
const site: Site = Object.fromEntries(files.map(([path, text]) => [`site/${path}`, text]));
const browser = [CHROMIUM, FIREFOX].find((each) => each.name === name)!;
const asked = new Set<string>();
const ours = await visit<number>(browser, { ...site, "time.js": STOPWATCH }, "time.js", asked);
const theirs = Math.min(onCommandLine(), onCommandLine(), onCommandLine());
const sizes = [...asked].flatMap((path) => (site[path] ? gzipSync(site[path]).length : []));
console.log(JSON.stringify([1e6 * ours, 1e6 * theirs, sizes.reduce((a, b) => a + b)]));
