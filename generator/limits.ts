/** The most that one request may ask for. Each is checked before the work that it bounds. */
export const LIMITS = {
  points: 2 ** 23,
  channels: 1024,
  straightLineOperations: 250_000,
  /** In one call of a kernel whose method is forced, since it must be run to be verified. */
  checkedOperations: 4e9,
  kernelsPerCommand: 1000,
  matrixSide: 512,
  fileBytes: 10 * 1024 * 1024,
  /** Room for the most taps, complex and in full, in the wordiest notation and in UTF-16. */
  numberFileBytes: 256 * 1024 * 1024,
  taps: 2 ** 20,
  /** In all the tables that one kernel lists. */
  constantValues: 2 ** 21,
  /** In one call of a convolution in fixed point, each of which is run to verify it. */
  exactProducts: 2 ** 24,
  /** Points × bits^1.5, for a modulus of that many bits: about how a product's time grows. */
  modularWork: 2 ** 35,
} as const;
