import type { Code } from "../lower/code.ts";
import { accuracyOf } from "../lower/fixed/index.ts";
import type { Entry } from "../program/program.ts";

/** The estimate of noise takes roundings to be independent, which they nearly are. */
const DOUBT = 1.25;

/** What a doc comment says of fixed point. The verifier reads the error back, and holds the code to it. */
export function fixedNotes(entry: Entry, { program }: Code): string[] {
  const accuracy = accuracyOf(entry);
  if (!accuracy) return [];
  const { most, rms, roundsOnce, needsRoom } = accuracy;
  const bits = program.domain.type === "q15" ? 16 : 32;
  const rounding = roundsOnce ? "Sums are exact, and each is rounded once," : "Results are rounded";
  const cause =
    roundsOnce && roundedUp(most) > 0.5
      ? ` All but 0.5 of that comes from holding its constants in ${bits} bits.`
      : "";
  return [
    `Format: ${program.domain.type} in and out, where an int${bits}_t v stands for v/2^${bits - 1}. ${rounding} to nearest. They saturate, and nothing wraps.`,
    `Error, in units of the last place: at most ${roundedUp(most)}, and under ${roundedUp(Math.min(most, DOUBT * rms))} RMS on noise.${cause}`,
    ...(needsRoom
      ? [
          "That holds if every exact result fits. If one does not, values saturate between passes, which can spoil other results too.",
        ]
      : []),
  ];
}

/** To two digits. */
function roundedUp(units: number): number {
  const nearest = Number(units.toPrecision(2));
  if (nearest >= units * (1 - 1e-9)) return nearest;
  const step = Number(`1e${Number(nearest.toExponential().split("e")[1]) - 1}`);
  return Number((nearest + step).toPrecision(2));
}
