import { rangeOf, type Format } from "./format.ts";
import { roundedOnce } from "./sums.ts";
import { factsOfSum, type Signed, type Word, type Words } from "./words.ts";

// The last step of a value: rounded to nearest and saturated, in the format that it is stored in.

/** Dropping this many bits or fewer, one value in eight or more is a tie. */
const FEW_BITS = 3;

/** The sum of these words. `isMagnified`: later passes would add a bias in it up into a spike. */
export function roundedInto(
  words: Words,
  parts: readonly Signed[],
  format: Format,
  isMagnified: boolean,
): Word {
  const dropped = format.exponent - parts[0]!.word.exponent;
  const hasTies = parts.length === 1 && dropped > 0 && dropped <= FEW_BITS;
  const rounded =
    isMagnified && hasTies
      ? words.roundedEvenly(words.positive(parts[0]!), format.exponent)
      : roundedOnce(words, parts, format.exponent);
  return words.saturated(rounded, format);
}

/** The same for two words whose 32 bits end where the format does, if one instruction can add them. */
export function saturatingSum(
  words: Words,
  parts: readonly Signed[],
  format: Format,
): Word | undefined {
  const [first, { sign, word: b }] = parts.toSorted((p, q) => q.sign - p.sign) as [Signed, Signed];
  const a = words.centred(first.word, format.exponent, first.word.offset + sign * b.offset);
  if (first.sign < 0 || a.bits > 32 || b.bits > 32) return undefined;
  const facts = { ...factsOfSum(a, sign, b), size: rangeOf(format) };
  return words.at(
    words.emit({ op: "saturatingSum", subtracts: sign < 0 }, [a, b], facts),
    format.exponent,
  );
}
