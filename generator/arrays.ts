/** [f(0), …, f(n − 1)]. */
export function times<T>(n: number, f: (index: number) => T): T[] {
  const items: T[] = [];
  for (let i = 0; i < n; i++) items.push(f(i));
  return items;
}

/** [from, …, to − 1]. */
export function range(from: number, to: number): number[] {
  return times(to - from, (i) => from + i);
}

/** Consecutive runs of `size` items. */
export function chunk<T>(items: readonly T[], size: number): T[][] {
  return times(Math.ceil(items.length / size), (i) => items.slice(i * size, (i + 1) * size));
}

/** Rows as columns. */
export function columnsOf<T>(rows: readonly (readonly T[])[]): T[][] {
  return times(rows[0]?.length ?? 0, (j) => rows.map((row) => row[j]!));
}

export function groupBy<T, K>(items: Iterable<T>, key: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) remember(groups, key(item), () => []).push(item);
  return groups;
}

/** The cached value for `key`, made on first use. */
export function remember<K, V>(cache: Map<K, V>, key: K, make: () => V): V {
  let value = cache.get(key);
  if (value === undefined) cache.set(key, (value = make()));
  return value;
}

/** A value that is made on first use. */
export function lazy<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}
