import type { Machine } from "../../program/machine.ts";
import { ELEMENT_BYTES } from "../../program/ports.ts";
import { MOST_FOR_DOUBLES, suitsIfma } from "../../program/residue-traits.ts";
import type { Reducer } from "./arithmetic.ts";
import { BigInts } from "./bigints.ts";
import { Doubles } from "./doubles.ts";
import { Emitter } from "./emitter.ts";
import { Exact } from "./exact.ts";
import { Limbs } from "./limbs.ts";
import { Word } from "./word.ts";
import { Word52 } from "./word52.ts";
import { Words } from "./words.ts";
import { Wrapping } from "./wrapping.ts";

/** How a machine computes modulo q. Its instructions go to `code`. */
export function arithmeticFor(machine: Machine, q: bigint, code = new Emitter()): Reducer {
  const { element } = machine;
  if (element === "bigint") return new BigInts(code, q);
  if (element === "f64" && q > MOST_FOR_DOUBLES) return new Limbs(new Exact(code), q);
  if (element === "f64") return new Doubles(new Exact(code), q);
  if (suitsIfma(machine, q)) return new Words(new Word52(code, machine), q);
  return new ((q & (q - 1n)) === 0n ? Wrapping : Words)(wordOf(machine, code), q);
}

/** The whole of one of the machine's registers, or of a lane. */
export function wordOf(machine: Machine, code: Emitter): Word {
  return new Word(code, 8 * ELEMENT_BYTES[machine.element]!, machine);
}
