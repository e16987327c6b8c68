import { power } from "../../algebra/modular.ts";
import { remember, times } from "../../arrays.ts";
import type { Planner } from "../../model/loops.ts";
import type { Index } from "../../program/affine.ts";
import type { Machine } from "../../program/machine.ts";
import { timeOf } from "../../program/price.ts";
import { modulo } from "../../program/walk.ts";
import { fastestRadices, radicesIn, type Pass } from "../radices.ts";
import { Butterfly, layeredSweep, type Twiddle } from "./butterflies.ts";
import { constant, type Ntt } from "./ntt.ts";

type Place = "first" | "middle" | "last";

/** Ways that differ only in length have the same butterflies. */
const tripTimes = new WeakMap<Machine, Map<string, number>>();

/**
 * A radix for each pass of a tree whose leaves have `width` terms. The last pass runs a leaf to a
 * lane, so it is priced apart. Its radix may be 1, and then it only handles the leaves.
 */
export function radicesOf(planner: Planner, spec: Ntt, width: number): number[] {
  const [{ n, q, shift }, { machine }] = [spec, planner];
  const { lanes, costs } = machine;
  const known = tripTimes.get(machine) ?? new Map<string, number>();
  tripTimes.set(machine, known);
  const timeOfPass = (place: Place, radix: number, rows: number, across: number): number => {
    const price = (): number => tripTime(planner.draft(), spec, width, place, radix);
    const trips = rows * Math.ceil(across / lanes);
    return (
      costs.call + trips * remember(known, `${place} ${radix} ${width} ${q} ${shift === 1n}`, price)
    );
  };
  const ways = [...radicesIn(n).filter((last) => last < n), 1].map((last) => {
    const { radices, time } = fastestRadices(n / last, ({ radix, first, done, span }: Pass) => {
      const own = timeOfPass(done === 1 ? "first" : "middle", radix, done, span * last * width);
      // The last pass runs across the blocks of the first.
      return own + (span === 1 ? timeOfPass("last", last, n / last / first, first) : 0);
    });
    return { radices: [...(n === 1 ? [1] : radices), last], time };
  });
  return ways.reduce((best, way) => (way.time < best.time ? way : best)).radices;
}

/** The price of one trip of a pass, from a sample that has two. */
function tripTime(
  planner: Planner,
  { n, q, root, shift }: Ntt,
  width: number,
  place: Place,
  radix: number,
): number {
  const { machine } = planner;
  const [terms, length] = [place === "last" ? width : 1, 2 * radix * width * machine.lanes];
  const [values, table] = [
    { name: "values", length },
    { name: "twiddles", length, setup: [] },
  ];
  const spec = {
    n: radix,
    q,
    root: power(root, n / radix, q),
    shift: place === "first" ? power(shift, n / radix, q) : 1n,
  };
  const sample = layeredSweep("sample", [2 * machine.lanes], (g, i) => {
    const rows: string[] = [];
    const twiddle: Twiddle = (exponent, by) => {
      if (place === "first") return constant(by, q);
      const key = `${exponent} ${by}`;
      const row = rows.includes(key) ? rows.indexOf(key) : rows.push(key) - 1;
      return g.load(table, i.times(place === "last" ? 1 : 0).plus(row * 2 * machine.lanes));
    };
    const at = (t: number): Index =>
      place === "last" ? i.times(radix * terms).plus(t) : i.plus(t * 2 * machine.lanes);
    const x = times(radix * terms, (t) => g.load(values, at(t)));
    const y = new Butterfly(planner, g, spec, twiddle).transform(x, false);
    y.forEach((value, t) => g.store(values, at(t), value));
  });
  return (timeOf(modulo(q, sample), machine) - machine.costs.call) / 2;
}
