/* No symbol marks a heap here, so a program that allocates does not link. */
ENTRY(on_reset)

MEMORY {
  code (rx) : ORIGIN = 0x00000000, LENGTH = 4M
  sram (rw) : ORIGIN = 0x20000000, LENGTH = 4M
}

SECTIONS {
  .text : {
    KEEP(*(.vectors))
    *(.text .text.* .rodata .rodata.*)
    . = ALIGN(4);
    constructors_start = .;
    KEEP(*(SORT_BY_INIT_PRIORITY(.init_array.*) .init_array))
    constructors_end = .;
  } > code

  .data : ALIGN(8) {
    data_start = .;
    *(.data .data.*)
    . = ALIGN(8);
    data_end = .;
  } > sram AT > code
  data_image = LOADADDR(.data);

  .bss (NOLOAD) : {
    *(.bss .bss.* COMMON)
    . = ALIGN(4);
    bss_end = .;
  } > sram

  stack_top = ORIGIN(sram) + LENGTH(sram);

  /DISCARD/ : { *(.ARM.exidx* .ARM.extab*) }
}
