import { remember, times } from "../../arrays.ts";

const families = new Map<string, number[][]>();

/**
 * The shuffles of two vectors that every machine has an instruction for: in each block alike, a
 * zip, or a half from each vector; or the same halves, of whole blocks.
 */
function plainShuffles(lanes: number, block: number): number[][] {
  return remember(families, `${lanes} ${block}`, () => {
    const halves = (size: number): number[][] =>
      times(size ** size, (code) =>
        times(size, (l) => (Math.floor(code / size ** l) % size) + (l < size / 2 ? 0 : size)),
      );
    const zips = [0, block / 2].map((first) =>
      times(block, (l) => first + (l >> 1) + (l % 2) * block),
    );
    const inBlocks = [...zips, ...halves(block)].map((pattern) =>
      times(lanes, (l) => {
        const pick = pattern[l % block]!;
        return l - (l % block) + (pick % block) + (pick < block ? 0 : lanes);
      }),
    );
    const ofBlocks = (lanes > block ? halves(lanes / block) : []).map((pattern) =>
      times(lanes, (l) => pattern[Math.floor(l / block)]! * block + (l % block)),
    );
    const exchanged = (picks: number[]): number[] => picks.map((p) => (p + lanes) % (2 * lanes));
    return [...inBlocks, ...ofBlocks].flatMap((picks) => [picks, exchanged(picks)]);
  });
}

/** Whether each lane's pick is one of the bits in its mask. */
export function serves(picks: readonly number[], masks: readonly number[]): boolean {
  return masks.every((mask, l) => (mask >>> picks[l]!) & 1);
}

// A transform asks the same few questions thousands of times.
const answers = new Map<string, { picks?: number[] }>();

function firstPlain(
  question: string,
  lanes: number,
  block: number,
  test: (picks: number[]) => boolean,
): number[] | undefined {
  const search = (): { picks?: number[] } => ({ picks: plainShuffles(lanes, block).find(test) });
  return remember(answers, `${lanes} ${block} ${question}`, search).picks;
}

export function plainShuffleFor(masks: readonly number[], block: number): number[] | undefined {
  return firstPlain(`serves ${masks}`, masks.length, block, (picks) => serves(picks, masks));
}

/** A plain shuffle that has all these picks, in any lanes. */
export function plainShuffleWith(
  needed: readonly number[],
  lanes: number,
  block: number,
): number[] | undefined {
  return firstPlain(`has ${needed}`, lanes, block, (picks) =>
    needed.every((pick) => picks.includes(pick)),
  );
}

/** The choice of each lane from its own place in one vector or the other, if that serves. */
export function blendFor(needed: readonly number[], lanes: number): number[] | undefined {
  const picks = times(lanes, (l) => (needed.includes(l + lanes) ? l + lanes : l));
  return needed.every((pick) => picks.includes(pick)) ? picks : undefined;
}
