# `make` builds and runs every test. README.md lists the variables.
CFLAGS ?= -O2 -g
BUILD ?= build
LDLIBS = -lm -pthread
OUT := $(abspath $(BUILD))
FLAGS = -std=c99 -I.. -I. -I../examples/cli $(CPPFLAGS) $(CFLAGS)

SOURCES := $(wildcard test_*.c cli/test_*.c docs/test_*.c)
SCRIPTS := $(wildcard test_*.sh cli/test_*.sh docs/test_*.sh)
ALL := $(SOURCES:.c=) $(SCRIPTS)
CHOSEN := $(filter-out $(EXCEPT),$(filter $(or $(ONLY),%),$(ALL)))
PROGRAMS := $(addprefix $(OUT)/,$(filter-out %.sh,$(CHOSEN)))

HEADERS := ../fairsmw.h $(wildcard *.h */*.h ../examples/cli/*.h)
objects = $(patsubst %.c,$(OUT)/%.o,$(filter-out $(SOURCES),$(wildcard $1)))
COMMAND := $(if $(filter cli/% docs/%,$(CHOSEN)),$(OUT)/fairsmw)

export FAIRSMW = $(OUT)/fairsmw
export FAIRSMW_ROOT = $(abspath ..)
export CC CFLAGS LDFLAGS RUNNER

# Two jobs in sync, with the + below, keep "Leaving directory" from following the totals.
MAKEFLAGS += --no-builtin-rules $(if $(filter output-sync,$(.FEATURES)),--output-sync=line -j2)

.PHONY: check programs clean
.SECONDARY:
$(V).SILENT:

check: programs
	+sh run.sh $(OUT) $(PROGRAMS) $(filter %.sh,$(CHOSEN))

programs: $(PROGRAMS) $(COMMAND)

$(OUT)/%.o: %.c $(HEADERS)
	mkdir -p $(@D)
	$(CC) $(FLAGS) -c $< -o $@

$(OUT)/command/%.o: ../examples/cli/%.c $(HEADERS)
	mkdir -p $(@D)
	$(CC) $(FLAGS) -c $< -o $@

$(OUT)/fairsmw: $(patsubst ../examples/cli/%.c,$(OUT)/command/%.o,$(wildcard ../examples/cli/*.c))
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LDLIBS) -o $@

$(PROGRAMS): $(OUT)/%: $(OUT)/%.o $(call objects,support/*.c)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LDLIBS) -o $@

$(filter $(OUT)/cli/%,$(PROGRAMS)): $(call objects,cli/*.c)

clean:
	rm -rf $(OUT)
