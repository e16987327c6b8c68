/** The most that one request may ask for. Each is checked before the work that it bounds. */
export const LIMITS = {
  points: 2 ** 23,
  channels: 1024,
  straightLineOperations: 250_000,
  kernelsPerCommand: 1000,
  matrixSide: 512,
  fileBytes: 10 * 1024 * 1024,
  /** Room for the most taps, complex and in full, in the wordiest notation and in UTF-16. */
  numberFileBytes: 256 * 1024 * 1024,
  taps: 2 ** 20,
} as const;
