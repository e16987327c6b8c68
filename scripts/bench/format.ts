export function duration(ns: number | undefined): string {
  if (ns === undefined) return "–";
  const rounded = Number(ns.toPrecision(3));
  const step = Math.min(3, Math.max(0, Math.floor(Math.log10(rounded) / 3)));
  return `${(rounded / 1000 ** step).toPrecision(3)} ${["ns", "µs", "ms", "s"][step]}`;
}

export function ratio(value: number): string {
  return `${value.toFixed(value < 10 ? 2 : 1)}×`;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}
