// The compiler cannot know that this is 0. Masks take it in, or it would turn them into branches.
static inline element hidden_zero(void) {
  volatile element zero = 0;
  return zero;
}

static inline element mask_if_negative(element a, element zero) {
#if !defined(__x86_64__) && !defined(__aarch64__)
  // Nor may it see a comparison here, since some processors can only compare by a branch.
  a = (element)(a ^ zero);
#endif
  return (element)((element)(0u - (a >> (8 * sizeof(element) - 1))) ^ zero);
}

static inline element mask_if_below(element a, element b, element zero) {
#if defined(__x86_64__) || defined(__aarch64__)
  return (element)((element)((element)0 - (element)(a < b)) ^ zero);
#else
  // The top bit of this is the borrow from a - b.
  return mask_if_negative((element)((~a & b) | (~(a ^ b) & (a - b))), zero);
#endif
}

static inline uint64_t mask_if_below_signed(uint64_t a, uint64_t b, uint64_t zero) {
  return mask_if_below(a ^ 0x8000000000000000u, b ^ 0x8000000000000000u, zero);
}

static inline element minimum(element a, element b, element zero) {
  return (element)(b ^ ((a ^ b) & mask_if_below(a, b, zero)));
}

static inline uint16_t high_product16(uint16_t a, uint16_t b) {
  return (uint16_t)(((uint32_t)a * b) >> 16);
}

static inline uint32_t high_product32(uint32_t a, uint32_t b) {
#if defined(__thumb__) && !defined(__ARM_FEATURE_DSP)
  // For a 64-bit product, a Cortex-M0 calls its runtime, and an M3 takes a time that varies.
  const uint32_t a0 = a & 0xffffu, a1 = a >> 16, b0 = b & 0xffffu, b1 = b >> 16;
  const uint32_t first = a1 * b0 + ((a0 * b0) >> 16);
  const uint32_t second = a0 * b1 + (first & 0xffffu);
  return a1 * b1 + (first >> 16) + (second >> 16);
#else
  return (uint32_t)(((uint64_t)a * b) >> 32);
#endif
}

// The product, plus `more` in its high half.
static inline uint64_t whole_product32(uint32_t a, uint32_t b, uint32_t more) {
#if defined(__thumb__) && !defined(__ARM_FEATURE_DSP)
  // Hidden, or the shift may become a 64-bit product again.
  return (((uint64_t)(high_product32(a, b) + more) << 32) | (a * b)) ^ hidden_zero();
#else
  return (uint64_t)a * b + ((uint64_t)more << 32);
#endif
}

static inline uint64_t low_product64(uint64_t a, uint64_t b) {
#ifdef __SIZEOF_INT128__
  return a * b;
#else
  const uint32_t crossed = (uint32_t)(a >> 32) * (uint32_t)b + (uint32_t)a * (uint32_t)(b >> 32);
  return whole_product32((uint32_t)a, (uint32_t)b, crossed);
#endif
}

static inline uint64_t high_product64(uint64_t a, uint64_t b) {
#ifdef __SIZEOF_INT128__
  return (uint64_t)(__extension__((unsigned __int128)a * b) >> 64);
#else
  const uint32_t a0 = (uint32_t)a, a1 = (uint32_t)(a >> 32);
  const uint32_t b0 = (uint32_t)b, b1 = (uint32_t)(b >> 32);
  const uint64_t first = whole_product32(a1, b0, 0) + high_product32(a0, b0);
  const uint64_t second = whole_product32(a0, b1, 0) + (first & 0xffffffffu);
  return whole_product32(a1, b1, 0) + (first >> 32) + (second >> 32);
#endif
}

static inline uint64_t add_low52(uint64_t sum, uint64_t a, uint64_t b) {
  return sum + (low_product64(a, b) & 0xfffffffffffffu);
}

static inline uint64_t high52(uint64_t a, uint64_t b) {
  return high_product64(a, b << 12);
}

static inline uint64_t rough_high(uint64_t a, uint64_t upper, uint64_t lower) {
  return high_product64(a, (upper << 32) | (lower >> 20));
}

// GCC builds a constant vector from an integer, and multiplies by one with shifts and sums. It is
// faster to read one from memory, as GCC must where it cannot tell that nothing writes to it.
#if defined(__GNUC__) && !defined(__clang__)
#define KS_STORED static __attribute__((used))
#else
#define KS_STORED static const
#endif

#define KS_MINIMUM(type, a, b) ((b) ^ (((a) ^ (b)) & (type)((a) < (b))))

// In each 64-bit lane, the product of the low halves.
#define KS_HALVES(type, a, b) (((a) & 0xffffffffu) * ((b) & 0xffffffffu))

// The high halves of 16-bit products: of the even lanes, and of the odd ones, in lanes of 32 bits.
#define KS_HIGH16(pairs, a, b) \
  (((((pairs)(a) & 0xffffu) * ((pairs)(b) & 0xffffu)) >> 16) | \
   ((((pairs)(a) >> 16) * ((pairs)(b) >> 16)) & 0xffff0000u))

// The high 52 bits of a product of two words of 52 bits, by a macro such as KS_HALVES.
#define KS_HIGH52(type, halves, a, b) \
  ((halves(type, (a) >> 32, (b) >> 32) << 12) + \
   ((halves(type, (a) >> 32, b) + halves(type, a, (b) >> 32) + (halves(type, a, b) >> 32)) >> 20))

// The same bits as a vector of another scalar.
#define KS_AS(scalar, bytes, a) ((scalar __attribute__((vector_size(bytes))))(a))
