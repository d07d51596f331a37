# `make` builds the command and the example programs into $(BUILD). README.md describes the rest.

BUILD ?= build
CFLAGS ?= -O2 -Wall -Wextra
PYTHON ?= /usr/bin/python3
MAKEFLAGS += --no-print-directory

# A compiler for Windows adds .exe to what it writes, and Windows has threads of its own.
WINDOWS := $(findstring mingw,$(shell $(CC) -dumpmachine 2>/dev/null))
EXE := $(if $(WINDOWS),.exe)
THREADS := $(if $(WINDOWS),,-pthread)

COMPILE = $(CC) -I.. -Icli $(CPPFLAGS) $(CFLAGS)
LINK = $(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -lm $(THREADS) $(LDLIBS)
objects = $(patsubst %.c,$(BUILD)/%.o,$1)

COMMAND := $(BUILD)/fairsmw$(EXE)
LESSONS := $(patsubst %.c,$(BUILD)/%$(EXE),$(wildcard [0-9]_*.c))
DEMO := $(BUILD)/demo$(EXE)
PICTURE := $(BUILD)/picture$(EXE)

.PHONY: all command demo picture python clean
.DELETE_ON_ERROR:

all: $(COMMAND) $(LESSONS) $(DEMO) $(PICTURE)

command: $(COMMAND)

demo: $(DEMO)
	@$(DEMO)

picture: $(PICTURE)
	$(PICTURE) >$(BUILD)/picture.svg
	cp $(BUILD)/picture.svg picture.svg

python: $(BUILD)/libfairsmw.so
	$(PYTHON) python/cluster_csr.py $(abspath $<)

clean:
	rm -rf $(BUILD)

$(COMMAND): $(call objects,$(wildcard cli/*.c cli/*/*.c))
	$(LINK)

$(DEMO): $(call objects,demo.c cli/planted.c cli/library.c)
	$(LINK)

$(PICTURE): $(call objects,picture.c cli/library.c)
	$(LINK)

$(BUILD)/%.o: %.c $(wildcard cli/*.h cli/*/*.h) ../fairsmw.h
	@mkdir -p $(@D)
	$(COMPILE) $(THREADS) -c -o $@ $<

$(LESSONS): $(BUILD)/%$(EXE): %.c ../fairsmw.h
	@mkdir -p $(@D)
	$(COMPILE) $(LDFLAGS) -o $@ $< -lm $(LDLIBS)

$(BUILD)/libfairsmw.so: python/library.c ../fairsmw.h
	@mkdir -p $(@D)
	$(COMPILE) -shared -fPIC $(LDFLAGS) -o $@ $< -lm $(LDLIBS)

include embedded/rules.mk
include packaging/rules.mk
