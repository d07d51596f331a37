# The firmware; included by ../Makefile. CC and CFLAGS stay the host's, which writes the graph.

ARM ?= arm-none-eabi-
QEMU ?= qemu-system-arm
ARM_CFLAGS ?= -Os -std=c99 -Wall -Wextra -Wconversion -Wshadow -Wdouble-promotion -pedantic -Werror
ARM_CC = $(ARM)gcc -mcpu=cortex-m4 -mthumb -mfpu=fpv4-sp-d16 -mfloat-abi=hard $(ARM_CFLAGS) \
	-ffunction-sections -fdata-sections -DFAIRSMW_FLOAT -DFAIRSMW_NO_MALLOC -I.. -Iembedded

BOARD := $(BUILD)/embedded
FIRMWARE_OBJECTS := $(addprefix $(BOARD)/,main.o board.o library.o)

.PHONY: embedded embedded-check

embedded: $(BOARD)/firmware.elf

embedded-check: $(BOARD)/firmware.elf
	@ARM='$(ARM)' QEMU='$(QEMU)' sh embedded/check.sh $< $(BOARD)/library.o

$(BOARD)/firmware.elf: embedded/board.ld $(FIRMWARE_OBJECTS) $(BOARD)/graph.c
	$(ARM_CC) -nostartfiles --specs=nano.specs -Wl,--gc-sections -o $@ -T $^ -lm

$(FIRMWARE_OBJECTS): $(BOARD)/%.o: embedded/%.c $(wildcard embedded/*.h) ../fairsmw.h
	@mkdir -p $(@D)
	$(ARM_CC) -c -o $@ $<

$(BOARD)/graph.c: embedded/write_graph.c embedded/graph.h
	@mkdir -p $(@D)
	$(COMPILE) $(LDFLAGS) -o $(BOARD)/write_graph $<
	$(BOARD)/write_graph >$@
