import { product } from "../../algebra/integers.ts";
import { remember } from "../../arrays.ts";
import { builtOrder } from "../../graph/order.ts";
import { isPort, type Buffer, type Slot } from "../../program/buffers.ts";
import type { Program } from "../../program/program.ts";
import { planeLength } from "../../program/signals.ts";
import type { Sweep } from "../../program/stages.ts";
import { versionOf } from "../../program/versions.ts";
import { schedule } from "../schedule.ts";
import { largestSize } from "./arithmetic.ts";
import { arithmeticFor } from "./choice.ts";
import { timeOfOperations } from "./emitter.ts";
import { modularTrip, type ModularTrip, type ResidueFormat } from "./trip.ts";

/** One version of a buffer, and the sweeps that touch it. */
interface Use {
  readonly buffer: Buffer;
  readonly readers: Set<Sweep>;
  readonly writers: Set<Sweep>;
}

/** What a trip of a sweep would store, and about how long it would take. */
interface Trial extends Pick<ModularTrip, "stored"> {
  readonly work: number;
}

const UNBOUNDED = 1n << 1024n;

/** How many bounds are tried for one buffer. */
const MOST_TRIED = 4;

/**
 * Decides how each buffer holds its residues. Bounds carry over from the sweeps that write one to
 * those that read it, so a reduction falls on whichever side needs fewer.
 */
export class Formats {
  private readonly uses = new Map<unknown, Use>();
  private readonly formats = new Map<Use, ResidueFormat>();
  private readonly trials = new Map<string, Trial>();

  constructor(
    private readonly program: Pick<Program, "domain" | "machine">,
    sweeps: readonly Sweep[],
  ) {
    for (const sweep of sweeps) {
      for (const use of this.usesIn(sweep.loads)) use.readers.add(sweep);
      for (const use of this.usesIn(sweep.stores)) use.writers.add(sweep);
    }
    for (const use of this.uses.values()) this.formats.set(use, this.cautious(use));
    // In the order of their first writers, so most inputs have their bounds by then.
    for (const use of new Set(sweeps.flatMap(({ stores }) => this.usesIn(stores))))
      if (this.formats.get(use)!.holds === "any") this.loosen(use);
  }

  of(buffer: Buffer): ResidueFormat {
    return this.formats.get(this.uses.get(versionOf(buffer))!)!;
  }

  private usesIn(slots: readonly Slot[]): Use[] {
    return slots
      .filter(({ buffer }) => !isPort(buffer))
      .map(({ buffer }) =>
        remember(this.uses, versionOf(buffer), () => ({
          buffer,
          readers: new Set<Sweep>(),
          writers: new Set<Sweep>(),
        })),
      );
  }

  /** A format in which every residue is reduced. */
  private cautious({ buffer, readers, writers }: Use): ResidueFormat {
    const moduliOf = (sweeps: Iterable<Sweep>): bigint[] => [...sweeps].map((s) => s.modulus!);
    const modulus = largestSize(moduliOf(writers.size > 0 ? writers : readers));
    const arithmetic = arithmeticFor(this.program.machine, modulus);
    const { digits: planes, digitBits: bits, reducedSize: size } = arithmetic;
    const format = { modulus, size, planes, bits, gap: planeLength(buffer.length) };
    if (moduliOf([...readers, ...writers]).some((q) => q !== modulus))
      return { ...format, holds: "canonical", size: planes > 1 ? size : modulus - 1n };
    if (buffer.table || (buffer.setup && arithmetic.prepare))
      return { ...format, holds: "factor", planes: arithmetic.tabulate(1n).length };
    return { ...format, holds: "any" };
  }

  /** Any bound is safe, since writers reduce to it and readers from it. This takes the cheapest. */
  private loosen(use: Use): void {
    const format = this.formats.get(use)!;
    const touching = new Set([...use.writers, ...use.readers]);
    const written = [...use.writers].flatMap((sweep) => {
      const { stored } = this.trial(sweep, (buffer) =>
        versionOf(buffer) === versionOf(use.buffer) && !use.readers.has(sweep)
          ? { ...format, size: UNBOUNDED }
          : this.of(buffer),
      );
      return stored.filter((_, i) => versionOf(sweep.stores[i]!.buffer) === versionOf(use.buffer));
    });
    const sizes = [...new Set(written)].filter((size) => size > format.size);
    const sorted = sizes.sort((a, b) => (a < b ? -1 : 1));
    const step = Math.ceil(sorted.length / MOST_TRIED);
    const tried = [format.size, ...sorted.filter((_, i) => (sorted.length - 1 - i) % step === 0)];
    if (tried.length === 1) return;
    const costs = tried.map((size) => {
      this.formats.set(use, { ...format, size });
      return [...touching].reduce((sum, sweep) => sum + this.cost(sweep), 0);
    });
    this.formats.set(use, { ...format, size: tried[costs.indexOf(Math.min(...costs))]! });
  }

  /** Sweeps that look alike share an answer. At worst, that picks a bound that is not the cheapest. */
  private trial(sweep: Sweep, formatOf: (buffer: Buffer) => ResidueFormat): Trial {
    const { name, modulus, graph } = sweep;
    const formats = [sweep.loads, sweep.stores].map((slots) =>
      [...new Set(slots.map(({ buffer }) => buffer))].map((buffer) =>
        isPort(buffer) ? "port" : `${formatOf(buffer).holds} ${formatOf(buffer).size}`,
      ),
    );
    return remember(this.trials, `${name} ${modulus} ${graph.outputs} ${formats.join(";")}`, () => {
      const order = sweep.inOrder ? builtOrder(graph) : undefined;
      const { operations, stored } = modularTrip(
        sweep,
        schedule(graph, undefined, undefined, order),
        this.program,
        formatOf,
      );
      return { stored, work: timeOfOperations(operations, this.program.machine) };
    });
  }

  private cost(sweep: Sweep): number {
    const { work } = this.trial(sweep, (buffer) => this.of(buffer));
    return work * product(sweep.loops.map(({ count }) => count.constant ?? 1));
  }
}
