// What compilers spell differently.

// MSVC's default mode of C knows only its own spelling.
#if defined(__GNUC__) || defined(_MSC_VER)
#define KS_RESTRICT __restrict
#elif !defined(__cplusplus)
#define KS_RESTRICT restrict
#else
#define KS_RESTRICT
#endif

// Long passes stay apart: inlined into one function, they would be slow to compile.
#if defined(__GNUC__)
#define KS_NOINLINE __attribute__((noinline, unused))
#else
#define KS_NOINLINE
#endif

// Under -std=c99, GCC fuses a product with a sum only if it is told to. It must also keep a
// short copy in whole vectors, which later loads can take straight from the stores, and must not
// carry loads over to later trips, which spills them.
#if defined(__GNUC__) && !defined(__clang__)
#define KS_FUSE __attribute__((optimize("fp-contract=fast,no-tree-loop-distribute-patterns,no-predictive-commoning")))
#else
#define KS_FUSE
#endif

// Tuned for an Intel processor, Clang splits each vector of 512 bits unless it is told not to.
#if defined(__clang__)
#define KS_512_BITS __attribute__((min_vector_width(512)))
#else
#define KS_512_BITS
#endif

#if !defined(__clang__) && (!defined(__GNUC__) || __GNUC__ < 12)
#error "These vectors need GCC 12 or Clang. Generate without --target for plain C99."
#endif
#define KS_HAS_VECTORS 1

#define KS_ALIGNED __attribute__((aligned(64)))

// One value in every lane.
#define KS_SPLAT(type, value) (__extension__((value) - (type){0}))
