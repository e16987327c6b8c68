/** The little of the host that is used, so that no DOM or Node types are needed. */
export interface Host {
  atob(text: string): string;
  WebAssembly: {
    Module: new (bytes: Uint8Array) => object;
    Memory: new (pages: { initial: number; maximum: number }) => { buffer: ArrayBuffer };
    Instance: new (
      module: object,
      imports: object,
    ) => { exports: Record<string, (...values: number[]) => void> };
  };
}

export interface Instance {
  memory: ArrayBuffer;
  exports: Record<string, (...values: number[]) => void>;
}

export function compileModule(base64: string): object {
  const host = globalThis as unknown as Host;
  return new host.WebAssembly.Module(Uint8Array.from(host.atob(base64), (c) => c.charCodeAt(0)));
}

/** The memory never grows: that would detach its views, and slow every typed array in the process. */
export function instantiate(module: object, bytes: number): Instance {
  const { WebAssembly } = globalThis as unknown as Host;
  const pages = Math.ceil(bytes / 65536);
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  const { exports } = new WebAssembly.Instance(module, { kernel: { memory } });
  return { memory: memory.buffer, exports };
}

export function batchError(kernel: string, batch: number, most: number): RangeError {
  return new RangeError(`${kernel}: batch is ${batch}, expected a whole number from 1 to ${most}.`);
}
