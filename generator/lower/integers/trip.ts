import { residue } from "../../algebra/modular.ts";
import { times } from "../../arrays.ts";
import { isPort, type Buffer, type Slot } from "../../program/buffers.ts";
import type { Program } from "../../program/program.ts";
import type { Sweep } from "../../program/stages.ts";
import type { Register } from "../code.ts";
import type { Trip } from "../operations.ts";
import type { Scheduled } from "../schedule.ts";
import { largestSize, residueBound, type Digit, type Residue } from "./arithmetic.ts";
import { arithmeticFor } from "./choice.ts";
import { Emitter } from "./emitter.ts";
import { Ports } from "./ports.ts";

/** How one of the kernel's own buffers holds residues. */
export interface ResidueFormat {
  /**
   * As any integer of its class; as the one in [0, q), which another modulus can take up; or as a
   * table's factor.
   */
  readonly holds: "any" | "canonical" | "factor";
  readonly modulus: bigint;
  /** No digit is larger than this. */
  readonly size: bigint;
  /** A residue takes `planes` slots, each `gap` after the last. Digits are `bits` apart. */
  readonly planes: number;
  readonly gap: number;
  readonly bits: number;
}

export interface ModularTrip extends Trip {
  /** The largest digit that each of the sweep's stores writes. */
  readonly stored: readonly bigint[];
}

/** One trip of a modular sweep, as the machine's own instructions. */
export function modularTrip(
  sweep: Sweep,
  steps: readonly Scheduled[],
  program: Pick<Program, "domain" | "machine">,
  formatOf: (buffer: Buffer) => ResidueFormat,
): ModularTrip {
  const [q, code] = [sweep.modulus!, new Emitter()];
  const arithmetic = arithmeticFor(program.machine, q, code);
  const ports = new Ports(program, q, arithmetic, code);
  const [loads, stores, stored] = [[...sweep.loads], [...sweep.stores], sweep.stores.map(() => 0n)];
  /** The number of a slot's twin in a later plane, which is added to the list. */
  const inPlane = (slots: Slot[], slot: number, plane: number): number => {
    const { buffer, at } = slots[slot]!;
    if (plane === 0) return slot;
    return slots.push({ buffer, at: at.plus(plane * formatOf(buffer).gap) }) - 1;
  };

  const load = (slot: number): Residue => {
    const { buffer } = loads[slot]!;
    if (isPort(buffer)) return ports.read(code.load(slot));
    const { holds, modulus, size, planes, bits } = formatOf(buffer);
    const registers = times(planes, (plane) => code.load(inPlane(loads, slot, plane)));
    if (holds === "factor") return arithmetic.fromTable(registers);
    const digits = registers.map((register) => ({ register, size }));
    const value = arithmetic.accept(digits, bits);
    return { ...value, isCanonical: holds === "canonical" && modulus === q };
  };

  const store = (slot: number, value: Residue): void => {
    const { buffer } = stores[slot]!;
    if (isPort(buffer)) return code.store(slot, ports.write(value));
    const { holds, size } = formatOf(buffer);
    if (holds === "any") arithmetic.reduce(value, size);
    const digits: readonly Digit[] =
      holds === "any"
        ? value.digits
        : holds === "factor"
          ? arithmetic.prepare!(value)
          : arithmetic.canonical(value);
    digits.forEach(({ register }, plane) => code.store(inPlane(stores, slot, plane), register));
    stored[slot] = residueBound({ digits });
  };

  const values = new Map<Register, Residue>();
  const at = (register: Register): Residue => values.get(register)!;
  const zero = (): Residue => ({
    digits: times(arithmetic.digits, () => ({ register: code.constant(0n), size: 0n })),
    isCanonical: true,
  });
  const [uses, runs] = [usesOf(steps), runsOfDifferences(steps)];
  let bound = 0n;
  for (const step of steps) {
    if (step.op === "store") {
      const { slot, from } = step;
      store(slot, from === 0 ? zero() : from < 0 ? arithmetic.negate(at(-from)) : at(from));
      continue;
    }
    if (step.op === "add" || step.op === "subtract")
      for (const a of [step.a, step.b])
        if (runs.get(a)! > 1) arithmetic.reserve?.(at(a), runs.get(a)!);
    const value =
      step.op === "load"
        ? load(step.slot)
        : step.op === "scale"
          ? arithmetic.scale(at(step.a), residue(step.by, q))
          : arithmetic[step.op](at(step.a), at(step.b));
    bound = largestSize([bound, residueBound(value)]);
    // Each use of a long product would have to shorten it again.
    if (value.digits.length > arithmetic.digits && uses.get(step.to)! > 1)
      arithmetic.reduce(value, arithmetic.reducedSize);
    values.set(step.to, value);
  }
  return { operations: code.finish(), loads, stores, stored, bound };
}

function usesOf(steps: readonly Scheduled[]): Map<Register, number> {
  const uses = new Map<Register, number>();
  for (const step of steps)
    for (const a of "b" in step ? [step.a, step.b] : "a" in step ? [step.a] : [])
      uses.set(a, (uses.get(a) ?? 0) + 1);
  return uses;
}

/** For each value, the most products that are taken from it in a row, with others added in between. */
function runsOfDifferences(steps: readonly Scheduled[]): Map<Register, number> {
  const products = new Set(
    steps.flatMap((step) => (step.op === "scale" || step.op === "multiply" ? step.to : [])),
  );
  const runs = new Map<Register, number>();
  for (const step of steps.toReversed()) {
    if (step.op !== "add" && step.op !== "subtract") continue;
    const [value, other] =
      step.op === "add" && products.has(step.a) ? [step.b, step.a] : [step.a, step.b];
    const run = (runs.get(step.to) ?? 0) + Number(step.op === "subtract");
    if (products.has(other)) runs.set(value, Math.max(run, runs.get(value) ?? 0));
  }
  return runs;
}
