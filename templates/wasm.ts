/** The little of the engine that is used, so that no DOM, Node or later language types are needed. */
export interface Host {
  WebAssembly: {
    validate(bytes: Uint8Array): boolean;
    Module: new (bytes: Uint8Array) => object;
    Memory: new (pages: { initial: number; maximum: number }) => { buffer: ArrayBuffer };
    Instance: new (module: object, imports: object) => Pick<Instance, "exports">;
  };
  FinalizationRegistry?: new (collected: (start: number) => void) => Registry;
  WeakRef: new (instance: Instance) => Vacancy["owner"];
}

export type Holder = Record<PropertyKey, Arena | undefined>;

/** One memory, handed out from its start. The collector frees it once no part of it is in use. */
export interface Arena {
  memory: { buffer: ArrayBuffer };
  used: number;
  instances: Map<object, Instance>;
}

/** A module in one arena. Its constants and tables start at `base`. */
export interface Instance {
  arena: Arena;
  base: number;
  exports: Record<string, (...values: number[]) => void>;
  registry?: Registry;
}

export interface Registry {
  register(room: Room, start: number): void;
}

/** The bytes of one workspace or filter, which start as zeros. */
export interface Room {
  instance: Instance;
  start: number;
}

/** The room of a filter that has been collected. */
export interface Vacancy {
  owner: { deref(): Instance | undefined };
  start: number;
}

/** An AudioWorklet has no `atob`. */
export function fromBase64(text: string): Uint8Array {
  const digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  const values = new Uint8Array(128);
  for (let i = 0; i < 64; i++) values[digits.charCodeAt(i)] = i;
  const bytes = new Uint8Array((3 * text.length) >> 2);
  for (let i = 0, at = 0, bits = 0; i < text.length; i++) {
    bits = (bits << 6) | values[text.charCodeAt(i)]!;
    if (i & 3) bytes[at++] = bits >> (6 - 2 * (i & 3));
  }
  return bytes;
}

/** `lack` is the message for an engine that does not know the module's instructions. */
export function compileModule(base64: string, lack: string): object {
  const { WebAssembly } = globalThis as unknown as Host;
  const bytes = fromBase64(base64);
  if (!WebAssembly || !WebAssembly.validate(bytes)) throw new Error(lack);
  return new WebAssembly.Module(bytes);
}

/**
 * An arena with `bytes` free: the newest one, which `holder` keeps, or else a new one. None grows:
 * that would detach its views, and slow every typed array.
 */
export function arenaWith(bytes: number, holder: Holder, key: PropertyKey): Arena {
  const newest = holder[key];
  const size = newest ? newest.memory.buffer.byteLength : 0;
  if (newest && newest.used + bytes <= size) return newest;
  // Arenas double up to 32 MB, or to 32 such rooms within 256 MB. A huge room is alone in its own.
  const most = bytes > 2 ** 25 ? 0 : Math.min(Math.max(2 ** 25, 32 * bytes), 2 ** 28);
  const pages = Math.ceil(Math.max(bytes, Math.min(2 * size, most)) / 65536);
  const { WebAssembly } = globalThis as unknown as Host;
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  const arena: Arena = { memory, used: 0, instances: new Map() };
  if (most > 0) Reflect.defineProperty(holder, key, { value: arena, configurable: true });
  return arena;
}

/**
 * Chromium has only about 120 memories for a page, so generated files share the newest arena. The
 * key ends in the version of `Arena`: files that disagree on its fields never meet.
 */
export function sharedArena(bytes: number): Arena {
  return arenaWith(bytes, globalThis as unknown as Holder, Symbol.for("kernelsmith.arena.v2"));
}

export const ownArenas: Holder = {};

/** Residues may be secrets, so they lie in a memory that no other file can reach. */
export function privateArena(bytes: number): Arena {
  return arenaWith(bytes, ownArenas, "newest");
}

/** Room of `bytes` for a module, whose `own` bytes `setUp` fills once in each arena. */
export function roomFor(
  arenaFor: (bytes: number) => Arena,
  module: object,
  own: number,
  bytes: number,
  setUp?: (memory: ArrayBuffer, instance: Instance) => void,
): Room {
  const { WebAssembly } = globalThis as unknown as Host;
  const arena = arenaFor(own + bytes);
  let instance = arena.instances.get(module);
  if (!instance) {
    const { memory, used: base } = arena;
    const { exports } = new WebAssembly.Instance(module, { kernel: { memory, base } });
    instance = { arena, base, exports };
    arena.used += own;
    if (setUp) setUp(memory.buffer, instance);
    arena.instances.set(module, instance);
  }
  arena.used += bytes;
  return { instance, start: arena.used - bytes };
}

/**
 * A filter shows no views, so its room can serve another once it is collected. A workspace's cannot:
 * nothing tells whether a subarray of it is still in use.
 */
export function reusableRoom(
  vacancies: Vacancy[],
  bytes: number,
  newRoom: (bytes: number) => Room,
): Room {
  const { FinalizationRegistry, WeakRef } = globalThis as unknown as Host;
  const room = vacantRoom(vacancies, bytes) || newRoom(bytes);
  const { instance } = room;
  if (FinalizationRegistry && !instance.registry) {
    instance.registry = new FinalizationRegistry((start) => {
      vacancies.push({ owner: new WeakRef(instance), start });
    });
  }
  if (instance.registry) instance.registry.register(room, room.start);
  return room;
}

export function vacantRoom(vacancies: Vacancy[], bytes: number): Room | undefined {
  for (let vacancy = vacancies.pop(); vacancy; vacancy = vacancies.pop()) {
    const instance = vacancy.owner.deref();
    if (!instance) continue;
    new Uint8Array(instance.arena.memory.buffer, vacancy.start, bytes).fill(0);
    return { instance, start: vacancy.start };
  }
  return undefined;
}

export function batchOf(factory: string, options: { batch?: number }, most: number): number {
  if (typeof options !== "object" || !options || "length" in options)
    throw new TypeError(`${factory} takes options, such as { batch: 4 }, or nothing.`);
  const { batch = 1 } = options;
  if (Number.isInteger(batch) && batch >= 1 && batch <= most) return batch;
  throw new RangeError(`${factory}: batch is ${batch}, expected a whole number from 1 to ${most}.`);
}
