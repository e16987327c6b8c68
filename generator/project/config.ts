import { isUtf8 } from "node:buffer";
import { existsSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { RequestError } from "../errors.ts";
import { kindNamed } from "../kinds/index.ts";
import { LIMITS } from "../limits.ts";
import { quoted, visible, within } from "../messages.ts";
import type { Request } from "../model/request.ts";
import { Json } from "../read/json.ts";
import type { Note } from "../read/source.ts";
import type { Files } from "../read/text.ts";
import { decode, readBytes } from "../read/text.ts";
import { DEFAULT_NAMES, withDefaults } from "../request/defaults.ts";
import { suggestKey } from "../request/hints.ts";
import { OPTION_NAMES, OPTIONS } from "../request/options.ts";
import { checkDistinct, type Order, orderOf } from "../request/order.ts";
import { checkKernelCount } from "../request/sizes.ts";
import { requestsOf, type Unchecked } from "../request/validate.ts";
import { valueOf } from "../request/values.ts";
import type { Shelf } from "./contents.ts";
import { wholeText } from "./counts.ts";

export const CONFIG_FILE = "gen.config.json";

/** Text in which accented letters stand among plain ones. Other scripts, misread, come out as runs. */
const WESTERN = /^(?![^]*[À-ÿ]{3})[\0-\x7f©®À-ÿ]*$/;

export interface Config extends Shelf {
  /** The config's own folder, where its relative paths start. */
  readonly folder: string;
  readonly banner?: string;
  /** Reads the files that the entries name, and checks that each entry makes sense. */
  orders(note?: Note): Order[];
}

export function readConfig(path: string = CONFIG_FILE): Config {
  if (!existsSync(path)) {
    throw new RequestError(
      `there is no ${visible(path)}. Name one with --config, or start one with: gen init`,
    );
  }
  const bytes = readBytes(path, LIMITS.fileBytes);
  const json = Json.read(
    path,
    within(visible(path), () => decode(bytes)),
  );
  const members = membersOf(json, "the config", [
    "out",
    "kernels",
    "defaults",
    "banner",
    "wat",
    "$schema",
  ]);
  const [out, wat] = [json.member("out"), members.get("wat")];
  if (out.type !== "string" || out.text === "") out.fail('"out" must name a folder');
  if (wat && wat.type !== "boolean") wat.fail('"wat" must be true or false');
  const folder = dirname(path);
  const banner = bannerIn(members.get("banner"));
  // UTF-16 has zero bytes. Any other file that is not UTF-8 has been read as Windows-1252.
  const isGuessed = !isUtf8(bytes) && !bytes.includes(0) && /[^\0-\x7f]/.test(banner ?? "");
  if (isGuessed && !WESTERN.test(banner!))
    json
      .member("banner")
      .fail('"banner" is in a legacy encoding, and would be garbled. Save the config as UTF-8');

  const orders = (note?: Note): Order[] => {
    if (isGuessed) note?.(`${visible(path)} is not UTF-8, so its banner is read as Windows-1252`);
    const defaults = defaultsIn(members.get("defaults"));
    let total = 0;
    const entries = json
      .member("kernels")
      .items("a list of kernels")
      .map((entry) => {
        const requests = requestsIn(entry, defaults);
        entry.blame(() => checkKernelCount((total += requests.length)));
        return { entry, requests };
      });
    const known: Files = new Map();
    const all = entries.flatMap(({ entry, requests }) =>
      entry.blame(() => requests.map((request) => orderOf(request, folder, note, known))),
    );
    within(visible(path), () => checkDistinct(all));
    return all;
  };
  return {
    out: isAbsolute(out.text) ? out.text : join(folder, out.text),
    wat: wat?.text !== "false",
    banner,
    folder,
    orders,
  };
}

function membersOf(json: Json, what: string, keys: readonly string[]): Map<string, Json> {
  const members = json.members(what);
  for (const [key, value] of members) {
    if (!keys.includes(key))
      value.fail(`${quoted(key)} is no key of ${what}. ${suggestKey(key, keys)}`);
  }
  return members;
}

function bannerIn(json?: Json): string | undefined {
  const lines = json?.type === "array" ? json.items("lines") : json && [json];
  lines
    ?.find(({ type }) => type !== "string")
    ?.fail('"banner" must be a string, or a list of lines');
  return lines?.map(({ text }) => text).join("\n");
}

function defaultsIn(json?: Json): Unchecked {
  if (json === undefined) return {};
  const members = membersOf(json, "the defaults", DEFAULT_NAMES);
  const defaults = optionsIn(members);
  // Here, so that a wrong value is found even if no kernel takes it.
  for (const name of DEFAULT_NAMES) members.get(name)?.blame(() => valueOf(name, defaults[name]));
  return defaults;
}

function requestsIn(entry: Json, defaults: Unchecked): Request[] {
  const members = membersOf(entry, "a kernel", ["kind", "sizes", "files", ...OPTION_NAMES]);
  const kind = entry.blame(() => kindNamed(members.get("kind")?.text));
  const [key, other] = kind.takes === "files" ? ["files", "sizes"] : ["sizes", "files"];
  members.get(other)?.fail(`${kind.name} takes "${key}", not "${other}"`);
  const list = members.get(key);
  const operands = list?.type === "array" ? list.items(key) : list ? [list] : [];
  const options = withDefaults(kind, optionsIn(members), defaults);
  return entry.blame(() => requestsOf(kind.name, operands.map(wholeText), options));
}

function optionsIn(members: ReadonlyMap<string, Json>): Unchecked {
  const options = OPTION_NAMES.flatMap((name) => {
    const json = members.get(name);
    const isWhole = json?.type === "number" && ["count", "shape"].includes(OPTIONS[name].type);
    return json ? [[name, isWhole ? wholeText(json) : plainValue(json)] as const] : [];
  });
  return Object.fromEntries(options);
}

/** Numbers stay as their digits, so that a modulus beyond 2^53 keeps them all. */
function plainValue(json: Json): unknown {
  if (json.type === "string" || json.type === "number") return json.text;
  if (json.type === "array") return json.items("a list").map(plainValue);
  return json.type === "boolean" ? json.text === "true" : json.type === "null" ? null : {};
}
