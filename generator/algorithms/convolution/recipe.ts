import { times } from "../../arrays.ts";
import type { Recipe } from "../../model/loops.ts";
import { chains } from "../../optimize/chains.ts";
import type { Slot } from "../../program/buffers.ts";
import type { Leaks } from "../../program/program.ts";
import { computed, planes, type Sink, type Source } from "../../program/signals.ts";
import type { Stage } from "../../program/stages.ts";
import { mapSweeps, modulo } from "../../program/walk.ts";
import type { Convolver } from "./convolvers.ts";
import { WRITTEN_OUT } from "./direct-loops.ts";
import type { Setting } from "./setting.ts";
import { knownTaps, tapsTable } from "./taps.ts";

export interface Feed {
  /** What the convolver takes for its filter, where that is not all of h as it stands. */
  readonly filter?: (h: Source) => Source;
  /** y has the length of h, so the caller may pass one array for both. */
  readonly mayOverwriteH: boolean;
  /** The convolver can square x by itself, with no filter. */
  readonly squares?: boolean;
}

/** Feeds a convolver its filter, from wherever that comes. */
export function recipeOf(setting: Setting, convolver: Convolver, feed: Feed): Recipe {
  const { size, parts, formula, takesTaps } = convolver;
  const { modulus, taps } = setting;
  const { filter = (h: Source): Source => h, mayOverwriteH } = feed;
  const typed = (stages: Stage[]): Stage[] =>
    setting.type === "ring" ? inRing(stages) : modulo(modulus, stages);
  const prepare: Convolver["prepare"] = (h, u) => typed(convolver.prepare(filter(h), u));
  const apply: Convolver["apply"] = (x, u, y) => typed(convolver.apply(x, u, y));
  const about = { method: formula, leaks: leaksOf(setting, convolver) };

  if (setting.prepared) {
    const get =
      (u: Source): Source =>
      (g, i) =>
        times(parts, (part) => u(g, i.plus(part * size))[0]!);
    const set =
      (u: Sink): Sink =>
      (g, i, z) =>
        times(parts, (part) => u(g, i.plus(part * size), [z[part] ?? 0]));
    return {
      ...about,
      prepare: { slots: parts * size, work: ([h], u) => prepare(h!, set(u)) },
      work: ([x, u], y) => apply(x!, get(u!), y),
    };
  }
  return {
    ...about,
    work([x, h = x], y) {
      if (taps && takesTaps) return apply(x!, filter(knownTaps(taps, setting.parts, setting)), y);
      if (taps) {
        const table = tapsTable(taps, setting.parts, setting);
        const u = computed("filter", size, parts, (to) => prepare(table, to));
        return apply(x!, u, y);
      }
      if (feed.squares) return apply(x!, undefined, y);
      if (takesTaps && !mayOverwriteH && !modulus) return apply(x!, filter(h!), y);
      const u = planes("filter", size, parts);
      return [...prepare(h!, u.set), ...apply(x!, u.get, y)];
    },
  };
}

/** The definition runs over zeros beyond the edges of x, which the filter meets too. */
function leaksOf(setting: Setting, { spreads, swaps }: Convolver): Leaks | undefined {
  const { type, modulus, taps, pixels } = setting;
  if (modulus || pixels || type === "bigint" || type === "ring") return undefined;
  if (spreads) return "the input";
  if (swaps) return "x";
  if (!taps) return "h";
  return taps.length > WRITTEN_OUT && taps.some((tap) => tap.isZero) ? "x" : "none";
}

/** A ring has no constants, and its arithmetic may call this very kernel, so no array is shared. */
function inRing(stages: readonly Stage[]): Stage[] {
  const local = ({ buffer, at }: Slot): Slot => ({ buffer: { role: "local", ...buffer }, at });
  return mapSweeps(stages, (sweep) => ({
    ...sweep,
    graph: chains(sweep.graph, Infinity),
    loads: sweep.loads.map(local),
    stores: sweep.stores.map(local),
  }));
}
