/* 8 KiB of flash and 1 KiB of RAM, of which the samples take half. */
MEMORY {
  flash (rx) : ORIGIN = 0, LENGTH = 8K
  ram (rw) : ORIGIN = 0x20000000, LENGTH = 1K
}
ENTRY(reset)

SECTIONS {
  /* The core starts by reading its stack pointer and its first address, which is odd for Thumb code. */
  .text : { LONG(ORIGIN(ram) + LENGTH(ram)) LONG(reset + 1) *(.text*) *(.rodata*) } > flash
  /* Nothing here is read before it is written, so nothing clears it. */
  .bss (NOLOAD) : { *(.bss*) } > ram
}
