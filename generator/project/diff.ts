import { groupBy } from "../arrays.ts";
import { operations, type Counts } from "../graph/count.ts";
import { qualified, type CountRow } from "./counts.ts";

export type FailOn = "any" | "adds" | "muls" | "ops" | "never";

export interface CountChange {
  readonly name: string;
  readonly status: "changed" | "added" | "removed";
  readonly base?: Counts;
  readonly head?: Counts;
  /** Whether it rose in a way that fails the comparison. */
  readonly fails: boolean;
}

export interface Diff {
  readonly changes: readonly CountChange[];
  readonly unchanged: number;
}

const RISES: Readonly<Record<FailOn, (base: Counts, head: Counts) => boolean>> = {
  any: (base, head) => head.adds > base.adds || head.muls > base.muls,
  adds: (base, head) => head.adds > base.adds,
  muls: (base, head) => head.muls > base.muls,
  ops: (base, head) => operations(head) > operations(base),
  never: () => false,
};

/** Tests of whether a function became another of its name, from the surest down. */
const LIKENESSES: readonly ((base: CountRow, head: CountRow) => boolean)[] = [
  (base, head) => base.file === head.file,
  (base, head) => folderOf(base) === folderOf(head),
  () => true,
];

export function compare(
  before: readonly CountRow[],
  after: readonly CountRow[],
  failOn: FailOn,
): Diff {
  const [bases, heads] = [groupBy(before, nameOf), groupBy(after, nameOf)];
  const pairs = [...new Set([...bases.keys(), ...heads.keys()])].flatMap((name) =>
    pairsOf(bases.get(name) ?? [], heads.get(name) ?? []).map(([base, head], _, all) => ({
      name: all.length > 1 ? qualified(head?.file === undefined ? (base ?? head!) : head) : name,
      base: base && forSamples(base, head?.samples),
      head: head && { adds: head.adds, muls: head.muls },
    })),
  );
  const changes = pairs.flatMap(({ name, base, head }): CountChange | [] => {
    if (!base || !head)
      return { name, status: base ? "removed" : "added", base, head, fails: false };
    if (base.adds === head.adds && base.muls === head.muls) return [];
    return { name, status: "changed", base, head, fails: RISES[failOn](base, head) };
  });
  changes.sort((a, b) => (a.name < b.name ? -1 : 1));
  return { changes, unchanged: pairs.length - changes.length };
}

/** A filter's counts are for a stretch that depends on its block, so two are compared over one length. */
function forSamples({ adds, muls, samples }: CountRow, wanted?: number): Counts {
  const by = samples && wanted ? wanted / samples : 1;
  return { adds: Math.round(adds * by), muls: Math.round(muls * by) };
}

/** Where it cannot be told which of several a function became, it is compared with them all. */
function pairsOf(
  bases: readonly CountRow[],
  heads: readonly CountRow[],
): [base?: CountRow, head?: CountRow][] {
  const pairs: [CountRow, CountRow][] = [];
  const isSingle = (row: CountRow, side: number): boolean =>
    pairs.every((pair) => pair[side] !== row);
  const singles = (): [CountRow[], CountRow[]] => [
    bases.filter((row) => isSingle(row, 0)),
    heads.filter((row) => isSingle(row, 1)),
  ];
  for (const isLike of LIKENESSES) {
    const [from, to] = singles();
    for (const base of from)
      for (const head of to) if (isLike(base, head)) pairs.push([base, head]);
  }
  const [removed, added] = singles();
  return [
    ...pairs,
    ...removed.map((base): [CountRow] => [base]),
    ...added.map((head): [undefined, CountRow] => [undefined, head]),
  ];
}

function nameOf({ name }: CountRow): string {
  return name;
}

/** A build writes its counts file beside its kernels, so a row with no file is in the top folder. */
function folderOf({ file = "" }: CountRow): string {
  return file.slice(0, file.lastIndexOf("/") + 1);
}
