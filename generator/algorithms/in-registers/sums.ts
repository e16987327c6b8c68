import { Scalar } from "../../algebra/scalar.ts";
import { groupBy, remember, times } from "../../arrays.ts";
import { evaluate, type Arithmetic } from "../../graph/evaluate.ts";
import { follows, Index, substitution, type Variable } from "../../program/affine.ts";
import { moveTogether, type Slot } from "../../program/buffers.ts";
import type { Loop, Stage, Sweep } from "../../program/stages.ts";
import { tableValue } from "./table-values.ts";

/** A value that some stages read or write: one of their inputs, or a sum of earlier values. */
export interface Cell {
  /** The slots of one array whose values could share a vector, and its place among them. */
  readonly layer: Layer;
  readonly offset: number;
  readonly terms?: readonly Term[];
  /** The sweep that computes it. */
  readonly sweep?: Sweep;
}

export interface Layer {
  readonly origin: Slot;
  readonly cells: Map<number, Cell>;
}

export interface Term {
  readonly cell: Cell;
  readonly by: Scalar;
  /** Where the sweep read it. A copy leaves a cell where it was, but changes this. */
  readonly array: number;
  readonly offset: number;
}

/**
 * What stages of a fixed size leave in the `kept` arrays, as sums with constant weights. A sweep
 * that only moves or scales values makes no cells. Undefined if the stages are not linear.
 */
export function sumsOf(stages: readonly Stage[], kept: ReadonlySet<string>): Cell[] | undefined {
  const memory = new Memory(kept);
  return memory.run(stages, new Map()) ? memory.outputs() : undefined;
}

/** The same outputs as sums of the inputs themselves: the rows of the transform's matrix. */
export function multipliedOut(outputs: readonly Cell[]): Cell[] {
  const forms = new Map<Cell, Map<Cell, Scalar>>();
  const formOf = (cell: Cell): Map<Cell, Scalar> =>
    remember(forms, cell, () =>
      cell.terms
        ? combined(cell.terms.map((term) => [term.by, formOf(term.cell)]))
        : new Map([[cell, Scalar.ONE]]),
    );
  const layers: Layer[] = [];
  const arrayOf = (layer: Layer): number =>
    layers.includes(layer) ? layers.indexOf(layer) : layers.push(layer) - 1;
  return outputs.map((output) => ({
    layer: output.layer,
    offset: output.offset,
    terms: [...formOf(output)].map(([cell, by]) => ({
      cell,
      by,
      array: arrayOf(cell.layer),
      offset: cell.offset,
    })),
  }));
}

function combined<T>(
  parts: readonly (readonly [Scalar, ReadonlyMap<T, Scalar>])[],
): Map<T, Scalar> {
  const sum = new Map<T, Scalar>();
  for (const [by, form] of parts)
    for (const [key, weight] of form) sum.set(key, by.mul(weight).add(sum.get(key) ?? Scalar.ZERO));
  for (const [key, weight] of sum) if (weight.isZero) sum.delete(key);
  return sum;
}

/** A constant, a sum of what a trip loaded, or undefined for anything else. */
type Form = Scalar | ReadonlyMap<Term, Scalar> | undefined;

const FORMS: Arithmetic<Form> = {
  zero: new Map(),
  add(a, b) {
    if (a instanceof Scalar || b instanceof Scalar)
      return a instanceof Scalar && b instanceof Scalar ? a.add(b) : undefined;
    return a && b && combined([a, b].map((form) => [Scalar.ONE, form]));
  },
  sub: (a, b) => FORMS.add(a, FORMS.neg(b)),
  neg: (a) => FORMS.scale(Scalar.ONE.neg(), a),
  scale: (by, a) => (a instanceof Scalar ? by.mul(a) : a && combined([[by, a]])),
  mul: (a, b) =>
    a instanceof Scalar ? FORMS.scale(a, b) : b instanceof Scalar ? FORMS.scale(b, a) : undefined,
};

/** The slots of a buffer that lie at constant distances from each other. */
interface Region {
  readonly number: number;
  readonly inputs: Layer;
  /** Where new cells go. A read closes it, so that no cell depends on another of its layer. */
  open?: Layer;
  /** What each slot holds: a multiple of a cell, or nothing for zero. */
  readonly held: Map<number, Term | undefined>;
  readonly results: Map<number, Cell>;
}

/** The value of each counter. */
type Trip = ReadonlyMap<Variable, number>;

/** Runs stages on symbols. */
class Memory {
  private readonly regions: Region[] = [];

  constructor(private readonly kept: ReadonlySet<string>) {}

  run(stages: readonly Stage[], values: Trip): boolean {
    return stages.every((stage) => {
      if (stage.op !== "repeat" && (stage.op !== "sweep" || stage.modulus)) return false;
      const trips = tripsOf(stage.op === "repeat" ? [stage] : stage.loops, values);
      if (trips.length === 0) return false;
      if (stage.op === "sweep" && !stage.packing) return this.sweep(stage, trips);
      const inner = stage.op === "repeat" ? stage.stages : stage.packing!.stages;
      return trips.every((trip) => this.run(inner, trip));
    });
  }

  /** Copies of the last cells of the kept arrays, so that nothing depends on an output. */
  outputs(): Cell[] {
    return this.regions.flatMap(({ inputs, results }) => {
      const layer = { origin: inputs.origin, cells: new Map<number, Cell>() };
      return [...results.values()]
        .map((cell) => ({ ...cell, layer }))
        .sort((a, b) => a.offset - b.offset);
    });
  }

  private sweep(sweep: Sweep, trips: readonly Trip[]): boolean {
    const rows: { region: Region; offset: number; terms: Term[] }[] = [];
    for (const trip of trips) {
      const placed = placing(trip);
      const [loads, stores] = [sweep.loads.map(placed), sweep.stores.map(placed)];
      if ([...loads, ...stores].includes(undefined)) return false;
      // A later trip that reads an earlier one's result would need a layer of its own.
      const isStale = (slot: Slot): boolean =>
        rows.some(({ region, offset }) => offset === slot.at.offset && region === this.at(slot));
      if ((loads as Slot[]).some(isStale)) return false;
      const inputs = loads.map((slot) => this.read(slot!));
      for (const [k, form] of evaluate(sweep.graph, FORMS, inputs).entries()) {
        if (!form || form instanceof Scalar) return false;
        const terms = [...form].map(([term, by]) => ({ ...term, by: term.by.mul(by) }));
        rows.push({ region: this.at(stores[k]!), offset: stores[k]!.at.offset, terms });
      }
    }
    for (const [region, written] of groupBy(rows, (row) => row.region)) {
      const isKept = this.kept.has(region.inputs.origin.buffer.name);
      const isCopy = written.every(({ terms }) => terms.length <= 1);
      for (const { offset, terms } of written) {
        const layer = (region.open ??= { origin: region.inputs.origin, cells: new Map() });
        const cell = { layer, offset, terms, sweep };
        if (isKept) region.results.set(offset, cell);
        if (!isCopy) layer.cells.set(offset, cell);
        const held = isCopy || terms.length === 0 ? terms[0] : { cell, by: Scalar.ONE };
        region.held.set(offset, held && { ...held, array: region.number, offset });
      }
    }
    return true;
  }

  private read(slot: Slot): Form {
    const [region, { offset }] = [this.at(slot), slot.at];
    region.open = undefined;
    if (!region.held.has(offset)) {
      if (slot.buffer.table)
        return slot.at.constant === undefined ? undefined : tableValue(slot.buffer, offset);
      const cell = { layer: region.inputs, offset };
      region.inputs.cells.set(offset, cell);
      region.held.set(offset, { cell, by: Scalar.ONE, array: region.number, offset });
    }
    const term = region.held.get(offset);
    return term ? new Map([[term, Scalar.ONE]]) : FORMS.zero;
  }

  private at(slot: Slot): Region {
    const known = this.regions.find(({ inputs }) => moveTogether(inputs.origin, slot));
    if (known) return known;
    const origin = { buffer: slot.buffer, at: slot.at.plus(-slot.at.offset) };
    const inputs = { origin, cells: new Map() };
    this.regions.push({ number: this.regions.length, inputs, held: new Map(), results: new Map() });
    return this.regions.at(-1)!;
  }
}

/** Every trip of some loops inside an outer one: none, if their counts are not known. */
function tripsOf(loops: readonly Loop[], outer: Trip): Trip[] {
  return loops.reduce(
    (all, { counter, count }) =>
      all.flatMap((trip) => times(count.constant ?? 0, (i) => new Map(trip).set(counter, i))),
    [outer],
  );
}

/** A slot in one trip, or undefined if its position is not known until the kernel runs. */
function placing(trip: Trip): (slot: Slot) => Slot | undefined {
  const isOutside = (variable: Variable): boolean =>
    [...trip.keys()].every((counter) => !follows(variable, counter));
  const placed = substitution((variable) => {
    if (trip.has(variable)) return Index.of(trip.get(variable)!);
    return isOutside(variable) ? Index.variable(variable) : undefined;
  });
  return ({ buffer, at }) => {
    const position = placed(at);
    const isKnown = [...position.strides.keys()].every((variable) => at.strides.has(variable));
    return isKnown ? { buffer, at: position } : undefined;
  };
}
