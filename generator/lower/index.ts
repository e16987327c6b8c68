import { remember } from "../arrays.ts";
import { follows, Index, substitution, type Variable } from "../program/affine.ts";
import type { Buffer } from "../program/buffers.ts";
import type { ElementType } from "../program/ports.ts";
import { proceduresOf, type Program } from "../program/program.ts";
import type { Procedure, Stage, Sweep } from "../program/stages.ts";
import { buffersOf, usesRegisters } from "../program/walk.ts";
import type { Code, Statement, Subroutine } from "./code.ts";
import { codeLengthOf, cut } from "./cut.ts";
import { Frame } from "./frame.ts";
import { withResiduesHeld } from "./integers/index.ts";
import { nest } from "./nest.ts";
import { tripOf } from "./operations.ts";
import { withoutPointersToRegisters } from "./registers.ts";
import { subroutineOf, Subroutines } from "./subroutines.ts";
import { unrolled } from "./unroll.ts";

/** A program as typed instructions: a function for each sweep, so that a bundler can drop the unused. */
export function lower(planned: Program): Code {
  const program = withResiduesHeld(planned);
  const { element } = program.machine;
  const procedures = program.entries.flatMap(proceduresOf);
  const stages = procedures.flatMap((procedure) => procedure.stages);
  const buffers = buffersOf(stages).filter(({ role }) => !role);
  const computed = buffers.filter(({ setup }) => setup);

  const lowering = new Lowering(program, element);
  const bodies = new Map(procedures.map((procedure) => [procedure, lowering.body(procedure)]));
  const setups = new Map(
    computed.map(({ name, setup }) => [
      name,
      lowering.body({ name: `${name}Setup`, integers: [], stages: setup! }),
    ]),
  );
  const subroutines = lowering.subroutines.all();
  return {
    program,
    element,
    buffers: [...buffers, ...lowering.carriers.filter(({ role, length }) => !role && length > 0)],
    setups,
    bodies,
    subroutines,
  };
}

class Lowering {
  readonly subroutines = new Subroutines();
  /** The buffers that carry values between the pieces of a function that was cut. */
  readonly carriers: Buffer[] = [];
  private readonly called = new Map<Procedure, Subroutine>();

  constructor(
    private readonly program: Program,
    private readonly element: ElementType,
  ) {}

  body({ name, integers, stages }: Procedure): Subroutine {
    const frame = this.frame();
    if (!this.isInlined(stages))
      return subroutineOf(name, this.statements(stages, frame), integers);
    const parts = (stages as Sweep[]).map((sweep) =>
      this.sweep(sweep, frame, (variable) => Index.variable(variable)),
    );
    return {
      ...parts[0],
      ...subroutineOf(
        name,
        parts.flatMap(({ statements }) => statements),
        integers,
      ),
    };
  }

  private frame(): Frame {
    return new Frame(this.program.machine, this.element);
  }

  /** Straight-line code stands in its function, as do sweeps so brief that calls to them would show. */
  private isInlined(stages: readonly Stage[]): boolean {
    const trips = ({ loops }: Sweep): number =>
      loops.reduce((all, { count }) => all * (count.constant ?? Infinity), 1);
    if (!stages.every((stage) => stage.op === "sweep")) return false;
    if (stages.length === 1 && trips(stages[0]!) === 1) return true;
    const { literal, inlines } = this.program.machine;
    const isBrief = (sweep: Sweep): boolean =>
      trips(sweep) <= inlines.trips && sweep.graph.nodes.length <= inlines.nodes;
    return literal && stages.length <= inlines.sweeps && stages.every(isBrief);
  }

  private statements(
    stages: readonly Stage[],
    frame: Frame,
    counters = new Map<Variable, Index>(),
  ): Statement[] {
    const named = substitution((variable) => counters.get(variable));
    return stages.flatMap((stage): Statement | readonly Statement[] => {
      switch (stage.op) {
        case "sweep":
          return usesRegisters(stage)
            ? this.sweep(stage, frame, (variable) => named(Index.variable(variable))).statements
            : this.call(stage, named);
        case "repeat": {
          const counter = frame.variable("n");
          const inner = new Map(counters).set(stage.counter, Index.variable(counter));
          return {
            op: "for",
            counter,
            count: named(stage.count),
            step: 1,
            body: this.statements(stage.stages, frame, inner),
          };
        }
        case "branch": {
          const [body, otherwise] = [stage.stages, stage.otherwise].map((side) =>
            this.statements(side, frame, counters),
          );
          return {
            op: "if",
            a: named(stage.a),
            b: named(stage.b),
            apart: stage.apart,
            body: body!,
            otherwise: otherwise!,
          };
        }
        case "assign":
          return { ...stage, at: named(stage.at), value: named(stage.value) };
        case "call": {
          const { procedure, values } = stage;
          const callee = remember(this.called, procedure, () =>
            this.subroutines.add(this.body(procedure)),
          );
          return { op: "call", callee, values: values.map(named) };
        }
      }
    });
  }

  /** A sweep as a function of all that its own counters do not decide. */
  private call(sweep: Sweep, named: (index: Index) => Index): Statement {
    const [frame, integers, values] = [this.frame(), [] as Variable[], [] as Index[]];
    const { statements, ...about } = this.sweep(sweep, frame, (variable) => {
      integers.push(variable.name ? variable : frame.variable("n"));
      values.push(named(Index.variable(variable)));
      return Index.variable(integers.at(-1)!);
    });
    const callee = this.subroutines.add({
      ...about,
      ...subroutineOf(sweep.name, statements, integers),
    });
    return { op: "call", callee, values };
  }

  /** `outside` gives what stands for a variable that the sweep's counters do not decide. */
  private sweep(
    planned: Sweep,
    frame: Frame,
    outside: (variable: Variable) => Index,
  ): Pick<Subroutine, "statements" | "period" | "bound"> {
    const { machine } = this.program;
    const sweep = machine.literal ? unrolled(planned, machine) : planned;
    const counters = new Map(sweep.loops.map(({ counter }) => [counter, frame.variable("i")]));
    const named = substitution((variable) => {
      if (counters.has(variable)) return Index.variable(counters.get(variable)!);
      return sweep.loops.some(({ counter }) => follows(variable, counter))
        ? undefined
        : outside(variable);
    });
    const trip = tripOf(sweep, this.program);
    const [loads, stores] = [trip.loads, trip.stores].map((slots) =>
      slots.map(({ buffer, at }) => ({ buffer, at: named(at) })),
    );
    const loops = sweep.loops.map(({ counter, count }) => ({
      counter: counters.get(counter)!,
      count: named(count),
    }));

    const { operations, bound } = trip;
    const statements = nest({ ...sweep, loops, loads: loads!, stores: stores! }, operations, frame);
    const finished = usesRegisters(sweep)
      ? withoutPointersToRegisters(statements)
      : this.shortened(statements, sweep);
    return { statements: finished, period: sweep.period, bound };
  }

  /** Where the innermost code is too long for the machine, calls to its pieces in its place. */
  private shortened(statements: readonly Statement[], sweep: Sweep): Statement[] {
    const [{ machine }, { name, period }] = [this.program, sweep];
    const isWork = (statement: Statement): boolean =>
      "type" in statement || statement.op === "fence";
    const work = statements.filter(isWork);
    const nested = statements.map((statement) =>
      statement.op === "for" || statement.op === "walk"
        ? { ...statement, body: this.shortened(statement.body, sweep) }
        : statement,
    );
    if (codeLengthOf(work, machine) <= machine.longestFunction) return nested;

    // A ring's own arithmetic may call this very kernel, so its values cannot wait in a shared array.
    const role: Buffer["role"] = this.element === "ring" ? "local" : undefined;
    const carrier = { name: `carried${this.carriers.length}`, length: 0, role };
    const pieces = cut(work, machine, carrier).map((piece) =>
      this.subroutines.add({ ...subroutineOf(`${name}Part`, piece), period }),
    );
    this.carriers.push(carrier);
    const calls = pieces.map((callee): Statement => ({
      op: "call",
      callee,
      values: callee.integers.map(Index.variable),
    }));
    return [...nested.filter((statement) => !isWork(statement)), ...calls];
  }
}
