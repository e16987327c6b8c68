// An AVR copies constant tables to its RAM, unless they are put in program memory and read from there.

#if defined(__AVR_HAVE_LPMX__)
#define KS_HAS_PROGRAM_MEMORY 1
#endif

#if defined(KS_HAS_PROGRAM_MEMORY)
#define KS_IN_FLASH __attribute__((progmem))
#else
#define KS_IN_FLASH
#endif

#if defined(KS_HAS_PROGRAM_MEMORY)
#define KS_READ(type, value) __extension__({ \
    type ks_value; \
    const type *ks_from = &(value); \
    __asm__(".set ks_at, %r0\n.rept %2\nlpm ks_at, Z+\n.set ks_at, ks_at + 1\n.endr" \
            : "=&r"(ks_value), "+z"(ks_from) : "n"(sizeof(type))); \
    ks_value; })
#else
#define KS_READ(type, value) (value)
#endif

// On Arm's small cores, GCC must keep sums in the order that spares registers, and copy by loops and
// not by a C library's functions. Each kernel adds the one more option that suits its type.
#if defined(__GNUC__) && !defined(__clang__) && defined(__arm__)
#define KS_TUNE_WITH(option) __attribute__((optimize( \
    "no-tree-ter", "no-tree-reassoc", "no-tree-loop-distribute-patterns", option)))
#else
#define KS_TUNE_WITH(option)
#endif
