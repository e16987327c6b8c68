// Fixed point. Each instruction of Arm's has a portable form beside it, which gives the same bits.
// Both take a right shift of a negative value to round down, as every compiler does.

#if defined(__ARM_FEATURE_SIMD32) && !defined(__ARMEB__) && (defined(__clang__) || __GNUC__ >= 10)
#define KS_HAS_DSP 1
#endif

// The two 16-bit values in a pair.
#define KS_LOW(pair) ((int32_t)(int16_t)(pair))

#define KS_HIGH(pair) ((pair) >> 16)

// The pair of the high half of one value, and of another shifted right.
#if defined(KS_HAS_DSP)
#define KS_PAIR(high, low, shift) __extension__({ \
    int32_t ks_pair; \
    __asm__("pkhtb %0, %1, %2, asr %3" : "=r"(ks_pair) : "r"(high), "r"(low), "I"(shift)); \
    ks_pair; })
#else
#define KS_PAIR(high, low, shift) \
  ((int32_t)(((uint32_t)(high) & 0xffff0000u) | (uint16_t)((low) >> (shift))))
#endif

#define KS_JOIN(low, high) ((int32_t)((uint16_t)(low) | (uint32_t)(uint16_t)(high) << 16))

// A pair as it lies in an array of 16-bit values.
#define KS_PAIR_IN_MEMORY typedef int32_t __attribute__((aligned(2), may_alias)) ks_two

static inline int32_t load_pair(const int16_t *from) {
#if defined(KS_HAS_DSP)
  KS_PAIR_IN_MEMORY;
  return *(const ks_two *)from;
#else
  return KS_JOIN(from[0], from[1]);
#endif
}

// From a constant table.
static inline int32_t read_pair(const int16_t *from) {
#if defined(KS_HAS_DSP)
  return load_pair(from);
#else
  return KS_JOIN(KS_READ(int16_t, from[0]), KS_READ(int16_t, from[1]));
#endif
}

static inline void store_pair(int16_t *to, int32_t pair) {
#if defined(KS_HAS_DSP)
  KS_PAIR_IN_MEMORY;
  *(ks_two *)to = pair;
#else
  to[0] = (int16_t)pair;
  to[1] = (int16_t)(pair >> 16);
#endif
}

static inline int32_t saturate16(int32_t a) {
#if defined(KS_HAS_DSP)
  return (int32_t)__builtin_arm_ssat(a, 16);
#else
  return (int16_t)a == a ? a : (a >> 31) ^ 32767;
#endif
}

static inline int32_t saturate32(int64_t a) {
  return (int32_t)a == a ? (int32_t)a : (int32_t)(a >> 63) ^ 2147483647;
}

// a times 2^shift, saturated.
static inline int32_t scale_up(int32_t a, int shift) {
  const int32_t scaled = (int32_t)((uint32_t)a << shift);
  return scaled >> shift == a ? scaled : (a >> 31) ^ 2147483647;
}

static inline int32_t saturating_add(int32_t a, int32_t b) {
#if defined(KS_HAS_DSP)
  return __builtin_arm_qadd(a, b);
#else
  const int32_t sum = (int32_t)((uint32_t)a + (uint32_t)b);
  return ((sum ^ a) & (sum ^ b)) >= 0 ? sum : (a >> 31) ^ 2147483647;
#endif
}

static inline int32_t saturating_subtract(int32_t a, int32_t b) {
#if defined(KS_HAS_DSP)
  return __builtin_arm_qsub(a, b);
#else
  const int32_t difference = (int32_t)((uint32_t)a - (uint32_t)b);
  return ((difference ^ a) & (a ^ b)) >= 0 ? difference : (a >> 31) ^ 2147483647;
#endif
}

// From four products of halves. The compiler's own routine multiplies 64 bits by 64.
KS_NOINLINE
static int64_t long_product(int32_t a, int32_t b) {
  const int32_t a_low = (uint16_t)a, b_low = (uint16_t)b;
  const int32_t first = (a >> 16) * b_low + (int32_t)((uint32_t)a_low * (uint32_t)b_low >> 16);
  const int32_t second = a_low * (b >> 16) + (uint16_t)first;
  const int32_t high = (a >> 16) * (b >> 16) + (first >> 16) + (second >> 16);
  return (int64_t)((uint64_t)(uint32_t)high << 32 | (uint32_t)a * (uint32_t)b);
}
