import { times } from "../../arrays.ts";
import { atom, type Expression } from "../expression.ts";
import type { Unit } from "./unit.ts";

/** Lane l is lane picks[l] of the operands end to end, or anything for −1. */
export function shuffled(a: string, b: string, picks: readonly number[]): Expression {
  return atom(`__builtin_shufflevector(${a}, ${b}, ${picks.join(", ")})`);
}

/** A shuffle of two whole vectors. Those that recur get a macro that says what they do. */
export function shuffle(a: string, b: string, picks: readonly number[], unit: Unit): Expression {
  const known = patterns(picks.length).find(([, pick]) => picks.every((p, l) => p === pick(l)));
  if (!known) return shuffled(a, b, picks);
  const name = `KS_${known[0]}`;
  const isUnary = picks.every((pick) => pick < picks.length);
  const body = inPairs("a", isUnary ? "a" : "b", picks, unit).text;
  unit.library.share(name, `#define ${name}(${isUnary ? "a" : "a, b"}) \\\n  ${body}`);
  return atom(`${name}(${isUnary ? a : `${a}, ${b}`})`);
}

/** Where 16-bit lanes move in pairs, GCC must be told so, or under AVX-512 it takes a slow instruction. */
function inPairs(a: string, b: string, picks: readonly number[], unit: Unit): Expression {
  const [{ element }, lanes] = [unit.code, picks.length];
  const isPaired = picks.every((pick, l) => (l % 2 ? pick === picks[l - 1]! + 1 : pick % 2 === 0));
  if (element !== "u16" || lanes < 4 || !isPaired) return shuffled(a, b, picks);
  const wide = `(${unit.type({ element: "u32", lanes: lanes / 2 })})`;
  const halved = times(lanes / 2, (l) => picks[2 * l]! / 2);
  const { text } = shuffled(`${wide}(${a})`, `${wide}(${b})`, halved);
  return atom(`((${unit.type({ element, lanes })})${text})`);
}

type Pattern = [name: string, pick: (lane: number) => number];

function patterns(lanes: number): Pattern[] {
  const powersBelow = (n: number): number[] => times(Math.log2(n), (k) => 2 ** k);
  // In each stretch of `width` lanes: one half of a and of b, in alternating pieces.
  const zips = powersBelow(lanes).flatMap((half) =>
    powersBelow(2 * half).flatMap((piece) =>
      ["LOW", "HIGH"].map((side, isHigh): Pattern => {
        const width = 2 * half;
        const name = `ZIP${lanes}_${side}${piece > 1 ? `_BY${piece}` : ""}${width < lanes ? `_IN${width}` : ""}`;
        const pick = (l: number): number => {
          const turn = Math.floor((l % width) / piece);
          const lane = l - (l % width) + isHigh * half + (turn >> 1) * piece + (l % piece);
          return lane + (turn % 2) * lanes;
        };
        return [name, pick];
      }),
    ),
  );
  return [
    [`REVERSE${lanes}`, (l) => lanes - 1 - l],
    [`SWAP${lanes}`, (l) => l ^ 1],
    [`EVENS${lanes}`, (l) => 2 * l],
    [`ODDS${lanes}`, (l) => 2 * l + 1],
    [`EVENS${lanes}_REVERSED`, (l) => 2 * (lanes - 1 - l)],
    [`ODDS${lanes}_REVERSED`, (l) => 2 * (lanes - 1 - l) + 1],
    ...zips,
  ];
}
