import { Scalar } from "../../algebra/scalar.ts";
import { remember, times } from "../../arrays.ts";
import type { Operand } from "../../graph/builder.ts";
import { host } from "../../host/index.ts";
import { Index } from "../../program/affine.ts";
import type { Slot } from "../../program/buffers.ts";
import type { VectorStep } from "../../program/packing.ts";
import { Codelet, type Stage, type Sweep } from "../../program/stages.ts";
import type { Draft } from "./vectors.ts";

/** Vector instructions as a sweep: their weights go in a table, and its graph is their lanes' work. */
export function packedSweep(
  drafts: readonly Draft[],
  lanes: number,
  stages: readonly Stage[],
): Sweep {
  const values = drafts.flatMap((draft) =>
    draft.op === "weights" ? draft.values.map(({ value }) => value) : [],
  );
  // Tables of one name are one array, so the name comes from the contents.
  const name = `weights${host.sha256(values.join()).slice(0, 6)}`;
  const table = { name, length: values.length, table: { rule: "values", values } as const };

  const g = new Codelet();
  const places = new Map<number, number>();
  const load = ({ buffer, at }: Slot, lane = 0): number => {
    const value = g.load(buffer, at.plus(lane));
    remember(places, value, () => g.loads.length - 1);
    return value;
  };
  const results: Operand[][] = [];
  let weights = 0;
  const steps = drafts.map((draft): VectorStep => {
    const [a = [], b = [], c = []] = draft.args.map((arg) => results[arg]!);
    const each = (lane: (l: number) => Operand): number => results.push(times(lanes, lane));
    switch (draft.op) {
      case "weights": {
        const slot = { buffer: table, at: Index.of(lanes * weights++) };
        each((l) => (load(slot, l), draft.values[l]!));
        return { op: "load", args: [], slot: places.get(load(slot))!, count: lanes };
      }
      case "load":
      case "splat":
        each((l) =>
          draft.op === "splat" ? load(draft.slot) : l < draft.count ? load(draft.slot, l) : 0,
        );
        return { ...draft, slot: places.get(load(draft.slot))! };
      case "store":
        each(() => Scalar.ZERO);
        times(draft.count, (l) => g.store(draft.slot.buffer, draft.slot.at.plus(l), a[l]!));
        return { ...draft, slot: g.stores.length - draft.count };
      case "constant":
        each(() => draft.value);
        return draft;
      case "shuffle":
        each((l) => [...a, ...b][draft.picks[l]!]!);
        return draft;
      case "fma":
        each((l) => {
          const product = g.mul(a[l]!, b[l]!);
          return draft.negated ? g.sub(c[l]!, product) : g.add(product, c[l]!);
        });
        return draft;
      default:
        each((l) =>
          g[({ add: "add", subtract: "sub", multiply: "mul" } as const)[draft.op]](a[l]!, b[l]!),
        );
        return draft;
    }
  });
  const { loads, stores } = g;
  const packing = { lanes, steps, stages };
  return {
    op: "sweep",
    name: "inRegisters",
    loops: [],
    graph: g.finish(g.results),
    loads,
    stores,
    packing,
  };
}
