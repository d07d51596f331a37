# Builds the command and the example programs into $(BUILD). README.md describes each target.

BUILD ?= build
CFLAGS ?= -O2 -Wall -Wextra

# A compiler for Windows adds .exe to what it writes, and Windows has threads of its own.
WINDOWS := $(findstring mingw,$(shell $(CC) -dumpmachine 2>/dev/null))
EXE := $(if $(WINDOWS),.exe)
THREADS := $(if $(WINDOWS),,-pthread)

COMPILE = $(CC) -I.. $(CPPFLAGS) $(CFLAGS)
COMMAND := $(BUILD)/fairsmw$(EXE)
COMMAND_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard cli/*.c))
LESSONS := $(patsubst %.c,$(BUILD)/%$(EXE),$(wildcard [0-9]_*.c))

.PHONY: all command clean
.DELETE_ON_ERROR:

all: command $(LESSONS)

command: $(COMMAND)

$(COMMAND): $(COMMAND_OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -lm $(THREADS) $(LDLIBS)

$(BUILD)/cli/%.o: cli/%.c $(wildcard cli/*.h) ../fairsmw.h
	@mkdir -p $(@D)
	$(COMPILE) $(THREADS) -c -o $@ $<

$(LESSONS): $(BUILD)/%$(EXE): %.c ../fairsmw.h
	@mkdir -p $(@D)
	$(COMPILE) $(LDFLAGS) -o $@ $< -lm $(LDLIBS)

clean:
	rm -rf $(BUILD)
