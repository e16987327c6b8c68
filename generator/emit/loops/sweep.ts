import { remember } from "../../arrays.ts";
import { Index, type Variable } from "../../plan/loops/affine.ts";
import { slotsOf, type Slot, type Sweep } from "../../plan/loops/program.ts";
import { dialectOf } from "../dialects.ts";
import { withReductions } from "../reductions.ts";
import { schedule } from "../schedule.ts";
import { statements } from "../statements.ts";
import { groupSlots, isInvariant, movesWith } from "./pointers.ts";

export type Names = Map<Variable, string>;

/** Which arrays hold bigints: the arguments, and the kernel's own, which the arithmetic follows. */
export interface Widths {
  readonly bigArguments: boolean;
  readonly big: boolean;
}

export function printIndex({ offset, strides }: Index, names: Names, base = ""): string {
  const signed = (by: number, name?: string): string => {
    const size =
      name === undefined ? Math.abs(by) : Math.abs(by) === 1 ? name : `${Math.abs(by)} * ${name}`;
    return ` ${by < 0 ? "-" : "+"} ${size}`;
  };
  const terms = [...strides].map(([variable, by]) =>
    signed(by, variable.name ?? names.get(variable)),
  );
  const text = base + terms.join("") + (offset === 0 ? "" : signed(offset));
  return text.replace(/^ \+ /, "").replace(/^ - /, "-") || "0";
}

export function printLoop(counter: string, count: string, body: readonly string[]): string[] {
  return [`for (let ${counter} = 0; ${counter} < ${count}; ${counter}++) {`, ...body, "}"];
}

/** A sweep as TypeScript statements. `outer` names the variables that it does not count. */
export function printSweep(step: Sweep, outer: Names, { big, bigArguments }: Widths): string[] {
  const { graph, loops, loads, stores, modulus: q } = step;
  const names: Names = new Map([
    ...outer,
    ...loops.map(({ counter }, level) => [counter, `i${level}`] as const),
  ]);
  // The statements that run inside 0, 1, … of the loops.
  const levels = [...loops, undefined].map((): string[] => []);
  const element = elementsOf(step, names, levels);
  const converts = ({ buffer }: Slot): boolean => big && !bigArguments && Boolean(buffer.argument);

  const read = (slot: Slot): string =>
    converts(slot) ? `BigInt(${element(slot)}!)` : `${element(slot)}!`;

  // No store reaches a slot that is still to be loaded: each output depends on what it overwrites.
  const scheduled = schedule(graph);
  const sizeOf = (slot: number): bigint => (loads[slot]!.buffer.balanced ? q! / 2n : q! - 1n);
  const program = q
    ? withReductions(scheduled, q, big ? (q * q) << 32n : 2n ** 53n - q, sizeOf).program
    : scheduled;
  const { constants, body } = statements(program, {
    load: (i) => (loads[i] ? read(loads[i]) : ""),
    store: (i, value) =>
      `${element(stores[i]!)} = ${converts(stores[i]!) ? `Number(${value})` : value};`,
    dialect: dialectOf({ type: big ? "bigint" : "f64" }),
    period: step.period,
  });

  const hoisted = new Set(
    loads.flatMap((slot, i) =>
      loops.length > 0 && isInvariant(step, slot, loops.length - 1) ? [`x${i}`] : [],
    ),
  );
  for (const line of body) levels.at(hoisted.has(line.split(" ")[1]!) ? -2 : -1)!.push(line);
  const modulus = program.some(({ op }) => op === "reduce")
    ? [`const Q = ${q}${big ? "n" : ""};`]
    : [];
  const nest = levels.reduceRight((inside, lines, level) => [
    ...lines,
    ...printLoop(`i${level}`, printIndex(loops[level]!.count, names), inside),
  ]);
  return [...modulus, ...constants, ...nest];
}

/** How to write each slot. Every part of an index is added in the loop where it changes. */
function elementsOf(
  step: Sweep,
  names: Names,
  levels: readonly string[][],
): (slot: Slot) => string {
  const known = new Map<string, string>();
  const bases = groupSlots(slotsOf(step)).map(([first]) => {
    const { at } = first!;
    const counted = step.loops.map(({ counter }) =>
      Index.variable(counter).times(at.stride(counter)),
    );
    const outside = counted.reduce((rest, part) => part.before(rest), at.plus(-at.offset));
    const base = [outside, ...counted].reduce((sofar, part, level) => {
      const sum = part.constant === undefined ? printIndex(part, names, sofar) : sofar;
      if (/^\w*$/.test(sum)) return sum;
      return remember(known, sum, () => {
        levels[level]!.push(`const p${known.size} = ${sum};`);
        return `p${known.size}`;
      });
    }, "");
    return { first: first!, base };
  });
  return (slot) => {
    const { base } = bases.find(({ first }) => movesWith(first, slot))!;
    return `${slot.buffer.name}[${printIndex(Index.of(slot.at.offset), names, base)}]`;
  };
}
