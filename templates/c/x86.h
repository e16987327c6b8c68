// Set where the processor can be asked what it has. Elsewhere only the last path is compiled.
#if defined(__x86_64__) || defined(__i386__)
#define KS_X86
#endif
