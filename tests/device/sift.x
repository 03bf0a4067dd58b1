/* A micro:bit v1 for sift.c, which has no static data: all its RAM is stack. */
MEMORY { FLASH : ORIGIN = 0, LENGTH = 256K }
ENTRY(reset)
SECTIONS
{
  .text : { LONG(0x20004000) LONG(reset | 1) *(.text*) *(.rodata*) } > FLASH
  /DISCARD/ : { *(.ARM.exidx*) }
}
