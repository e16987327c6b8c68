import { groupBy } from "../../arrays.ts";
import type { Scheduled } from "../schedule.ts";
import { absolute, combination, linearPart, type Polynomial, type Polynomials } from "./bounds.ts";
import { exponentFor, fits, MARGIN, powerIn, rangeOf, type Format } from "./format.ts";

/** Where the shifts of a sweep go: as early as they must, and so once for each load or product. */
export class Exponents {
  private readonly users: Map<number, Scheduled[]>;
  /** The registers that are sums of products, with a bound on each partial sum. */
  private readonly chains = new Map<number, Polynomial>();
  private readonly needed = new Map<number, number>();
  private readonly saturating = new Set<number>();

  /** `saturatesSums` says of a store that a saturating addition is the cheapest way to keep it in range. */
  constructor(
    private readonly steps: readonly Scheduled[],
    private readonly polynomials: Polynomials,
    private readonly formatOf: (store: number) => Format,
    saturatesSums: (store: number) => boolean,
  ) {
    const uses = steps.flatMap((step) => operandsOf(step).map((operand) => ({ operand, step })));
    this.users = new Map(
      [...groupBy(uses, ({ operand }) => operand)].map(([operand, all]) => [
        operand,
        all.map(({ step }) => step),
      ]),
    );
    for (const step of steps) this.noteChain(step);
    for (const step of steps.toReversed()) {
      if (step.op === "store") continue;
      const [user, ...others] = this.usersOf(step.to);
      const isStored = user?.op === "store" && user.from > 0 && others.length === 0;
      if (
        isStored &&
        saturatesSums(user.slot) &&
        this.onlyItsEndOverflows(step, formatOf(user.slot))
      ) {
        this.saturating.add(step.to);
        this.needed.set(step.to, exponentFor(rangeOf(formatOf(user.slot)) / 2, 32));
      } else this.needed.set(step.to, this.coarsestAskedOf(step.to));
    }
  }

  /** No finer exponent leaves room, in 32 bits, for this register and for the sums that it goes into. */
  of(register: number): number {
    return this.needed.get(register)!;
  }

  /** A bound on the register, and on the partial sums that make it. */
  reachOf(register: number): number {
    return this.polynomials.bounds(this.chains.get(register) ?? this.polynomials.of(register)).size;
  }

  /** Whether it is a product, or a sum of some, whose one user may add more before it is narrowed. */
  isOpen(register: number): boolean {
    return this.chains.has(register) && this.usersOf(register).length === 1;
  }

  isSaturating(register: number): boolean {
    return this.saturating.has(register);
  }

  isStored(register: number): boolean {
    return this.usersOf(register).every(({ op }) => op === "store");
  }

  /**
   * The loads that can carry the half unit that rounds several results, with how much to add to
   * each. Such a load enters all of them alike, and meets no multiplier on its way.
   */
  halves(canCarry: (store: number) => boolean): Map<number, number> {
    const multiplied = new Set<number>();
    for (const step of this.steps.toReversed()) {
      if (step.op !== "store" && (isProduct(step) || multiplied.has(step.to)))
        for (const operand of operandsOf(step)) multiplied.add(operand);
    }
    const rows = this.polynomials.stored.map(linearPart);
    const [halves, done] = [new Map<number, number>(), new Set<number>()];
    for (const step of this.steps) {
      if (step.op !== "load" || multiplied.has(step.to)) continue;
      const reached = [...rows.keys()].filter((store) => rows[store]!.has(step.slot));
      const wanted = new Set(
        reached.map((k) => 2 ** (this.formatOf(k).exponent - 1) / rows[k]!.get(step.slot)!),
      );
      if (reached.length < 2 || wanted.size > 1 || reached.some((k) => done.has(k) || !canCarry(k)))
        continue;
      halves.set(step.slot, [...wanted][0]!);
      for (const store of reached) done.add(store);
    }
    return halves;
  }

  private usersOf(register: number): Scheduled[] {
    return this.users.get(register) ?? [];
  }

  private noteChain(step: Scheduled): void {
    if (step.op === "load" || step.op === "store") return;
    const terms = (register: number): Polynomial =>
      this.isOpen(register) ? this.chains.get(register)! : absolute(this.polynomials.of(register));
    if (isProduct(step)) this.chains.set(step.to, absolute(this.polynomials.of(step.to)));
    else if (operandsOf(step).some((operand) => this.isOpen(operand))) {
      const by = step.op === "scale" ? Math.abs(step.by.value) : 1;
      this.chains.set(
        step.to,
        combination(...operandsOf(step).map((each) => [by, terms(each)] as const)),
      );
    }
  }

  private onlyItsEndOverflows(step: Exclude<Scheduled, { op: "store" }>, format: Format): boolean {
    const isWithin = (register: number): boolean => fits(MARGIN * this.reachOf(register), format);
    const isSum = step.op === "add" || step.op === "subtract";
    return (
      isSum && !this.chains.has(step.to) && !isWithin(step.to) && operandsOf(step).every(isWithin)
    );
  }

  private coarsestAskedOf(register: number): number {
    const asked = this.usersOf(register).map((user) => {
      if (user.op === "store") {
        const { bits, exponent } = this.formatOf(user.slot);
        return bits === 32 ? exponent : -Infinity;
      }
      if (user.op === "load" || isProduct(user)) return -Infinity;
      return this.of(user.to) - (user.op === "scale" ? powerIn(user.by.value)! : 0);
    });
    return Math.max(exponentFor(MARGIN * this.reachOf(register), 32), ...asked);
  }
}

/** A power of two is no product: it only moves the binary point. */
export function isProduct(step: Scheduled): boolean {
  return step.op === "multiply" || (step.op === "scale" && powerIn(step.by.value) === undefined);
}

function operandsOf(step: Scheduled): number[] {
  if (step.op === "load") return [];
  if (step.op === "store") return step.from === 0 ? [] : [Math.abs(step.from)];
  return step.op === "scale" ? [step.a] : [step.a, step.b];
}
