import { RequestError } from "../../errors.ts";
import { isInRegisters, isPort, type Buffer } from "../../program/buffers.ts";
import type { Machine } from "../../program/machine.ts";
import type { FixedType } from "../../program/ports.ts";
import type { Program } from "../../program/program.ts";
import type { Sweep } from "../../program/stages.ts";
import { versionOf } from "../../program/versions.ts";
import { slotsOf } from "../../program/walk.ts";
import { isLinear, linearPart, type Polynomial } from "./bounds.ts";
import {
  exponentFor,
  formatOfType,
  MARGIN,
  quantised,
  TYPE_OF_BITS,
  type Format,
} from "./format.ts";
import { accumulatorFor, type Accumulator } from "./sums.ts";
import { isTable, type Tables } from "./tables.ts";

/**
 * The range of what waits in the caller's array between passes. A value there is an average of
 * outputs, each turned by some angle, so it is within √2 of full scale whenever they all fit.
 */
export const PARKED_RANGE = 2;

/** Whether it is the caller's array, between two passes. */
export function isParked(buffer: Buffer): boolean {
  return isPort(buffer) && versionOf(buffer) !== buffer.name;
}

/** The format of each array of one export. It is told what every store can hold, and then asked. */
export class Formats {
  readonly machine: Machine;
  /** Filters and matrices keep their sums exact. Only transforms, which have a period, round on the way. */
  readonly roundsOnce: boolean;
  private readonly port: Format;
  private readonly sizes = new Map<unknown, number>();
  /** For a version that is only a copy of another: that other. */
  private readonly originals = new Map<unknown, Buffer | undefined>();
  /** For a running sum: at least as many as the products in it. */
  private readonly terms = new Map<string, number>();
  private readonly constants = new Set<number>();
  private commonExponent?: number;

  constructor(
    private readonly program: Program,
    readonly tables: Tables,
  ) {
    this.machine = program.machine;
    this.roundsOnce = program.domain.period === undefined;
    this.port = formatOfType(program.domain.type as FixedType);
  }

  note({ loads }: Sweep, to: Buffer, value: Polynomial, size: number, additions: number): void {
    const version = versionOf(to);
    this.sizes.set(version, Math.max(size, this.sizes.get(version) ?? 0));
    this.terms.set(to.name, (this.terms.get(to.name) ?? 0) + additions * value.size);
    const lone = [...linearPart(value)].map(([slot, by]) => ({ from: loads[slot]?.buffer, by }));
    const isCopy = isLinear(value) && lone.length === 1 && lone[0]!.by === 1;
    const from = isCopy && !isTable(lone[0]!.from!) ? lone[0]!.from : undefined;
    if (!from || (versionOf(from) !== version && !this.originals.has(version)))
      this.originals.set(version, from);
    else if (!this.isAlike(this.originals.get(version), from) && versionOf(from) !== version)
      this.originals.set(version, undefined);

    if (!this.roundsOnce || (isCopy && !isInRegisters(to))) return;
    for (const { from, by } of lone) if (!isInRegisters(from!)) this.constants.add(by);
  }

  /** The tables of a sweep count among the constants of exact sums. */
  noteTable(buffer: Buffer): void {
    if (this.roundsOnce)
      for (const value of this.tables.valuesOf(buffer)) this.constants.add(value);
  }

  /** In exact sums, every tap has this exponent: the coarsest that loses no more of them than the finest. */
  get constantExponent(): number | undefined {
    if (this.constants.size === 0) return undefined;
    return (this.commonExponent ??= this.exponentOfTaps([...this.constants]));
  }

  of(buffer: Buffer): Format {
    if (isInRegisters(buffer)) return this.accumulatorOf(buffer).limbs[0];
    if (this.hasPortFormat(buffer)) return this.port;
    const [bits, original] = [
      isParked(buffer) ? this.port.bits : 32,
      this.originals.get(versionOf(buffer)),
    ];
    if (original && this.of(original).bits <= bits)
      return { bits, exponent: this.of(original).exponent };
    const size = this.mayOverflow(buffer) ? PARKED_RANGE / 2 : this.sizeOf(buffer);
    return { bits, exponent: exponentFor(size, bits) };
  }

  /** With room for rounding. */
  sizeOf(buffer: Buffer): number {
    return MARGIN * (this.sizes.get(versionOf(buffer)) ?? 0);
  }

  accumulatorOf(buffer: Buffer): Accumulator {
    const demand = {
      size: this.sizes.get(buffer.name)!,
      exponent: this.port.exponent + (this.constantExponent ?? this.port.exponent),
      terms: this.terms.get(buffer.name)!,
      factorBits: this.port.bits as 16 | 32,
    };
    return accumulatorFor(demand, this.machine.multiplier);
  }

  /** Whether it saturates on the way, for some input whose outputs do not all fit. */
  mayOverflow(buffer: Buffer): boolean {
    return (
      isParked(buffer) &&
      !this.originals.get(versionOf(buffer)) &&
      this.sizeOf(buffer) >= PARKED_RANGE
    );
  }

  hasPortFormat(buffer: Buffer): boolean {
    return this.roundsOnce
      ? !isInRegisters(buffer)
      : buffer.role !== undefined && !isParked(buffer);
  }

  /** A pass in a 16-bit array could not keep what wider products give. Other transforms work in 32 bits. */
  factorBitsOf(sweep: Sweep): 16 | 32 {
    const isNarrow = this.roundsOnce || slotsOf(sweep).some(({ buffer }) => isParked(buffer));
    return isNarrow && this.port.bits === 16 ? 16 : 32;
  }

  /** The buffer, with the type of its integers. A table gets its own where it is used. */
  held(buffer: Buffer): Buffer {
    if (isTable(buffer)) return { name: buffer.name, length: 0 };
    return { ...buffer, element: TYPE_OF_BITS[this.of(buffer).bits] };
  }

  private isAlike(a: Buffer | undefined, b: Buffer): boolean {
    return (
      a !== undefined &&
      (versionOf(a) === versionOf(b) || (this.hasPortFormat(a) && this.hasPortFormat(b)))
    );
  }

  private exponentOfTaps(taps: readonly number[]): number {
    const [{ bits }, { name, domain }] = [this.port, this.program];
    const largest = taps.reduce((most, tap) => Math.max(most, Math.abs(tap)), 0);
    // −2^k needs no more bits than the values just under 2^k do.
    const sizes = taps.map((tap) => (tap < 0 ? -tap * (1 - 2 ** -40) : tap));
    // Taps that are finer still change no result by a thousandth of a unit.
    let exponent = Math.max(
      exponentFor(
        sizes.reduce((a, b) => Math.max(a, b)),
        bits,
      ),
      1 - bits - 15,
    );
    if (exponent > 0) {
      throw new RequestError(
        `${name} multiplies by ${largest}, which would take even the least value of ${domain.type} past full scale. Scale its constants down`,
      );
    }
    const isEven = (tap: number): boolean => quantised(tap, { bits, exponent }) % 2 === 0;
    const isExact = (tap: number): boolean => Number.isInteger(tap / 2 ** exponent);
    while (exponent < 0 && taps.every((tap) => isEven(tap) && isExact(tap))) exponent++;
    return exponent;
  }
}
