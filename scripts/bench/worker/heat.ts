/** What is computed. `m` is the length of a filter. */
export interface Task {
  readonly kind: "fft" | "rfft" | "conv" | "bigconv" | "dct" | "fir";
  readonly n: number;
  readonly m?: number;
  readonly single?: boolean;
}

/** Who computes it: a peer, or a generated file through its function or its views. */
export interface Entry {
  readonly by: string;
  readonly file?: string;
  /** Transforms in a batch, or samples in a block. */
  readonly size?: number;
}

/** All that one process times. */
export interface Heat {
  readonly task: Task;
  readonly entries: readonly Entry[];
}

/** `target[method](...args)` is the call that is timed, and `result` reads what it left. */
export interface Runner {
  readonly target: object;
  readonly method: string;
  readonly args: readonly unknown[];
  /** How many times one call does the task. */
  readonly repeats?: number;
  result(returned: unknown): ArrayLike<number | bigint>;
}

export interface Inputs {
  readonly x: readonly number[];
  readonly h: readonly number[];
}
