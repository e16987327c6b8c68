/** Rounds to nearest, with ties to even, and clamps. NaN gives 0. */
static inline uint8_t toPixel(element value) {
  const element clamped = value > 0 ? (value < 255 ? value : 255) : 0;
  const int twice = (int)(2 * clamped);
  // It goes up from a half on, unless it is just a half above an even number.
  return (uint8_t)((twice >> 1) + (twice & ((2 * clamped > (element)twice) | (twice >> 1)) & 1));
}
