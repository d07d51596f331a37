# `make` builds and runs the tests. README.md lists the variables.

BUILD ?= build
CFLAGS ?= -O2
OUT := $(abspath $(BUILD))
COMPILE = $(CC) -std=c99 -I.. -I. -I../examples/cli $(CPPFLAGS) $(CFLAGS)
LINK = $(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -lm -pthread

SOURCES := $(wildcard test_*.c cli/test_*.c docs/test_*.c)
SCRIPTS := $(wildcard test_*.sh cli/test_*.sh docs/test_*.sh)
IN_FLOAT := $(addprefix float/test_,real_graphs random_graphs random_spectra large_spectra rounding)
IN_FLOAT += float/test_attribute_spectra
IN_FLOAT += float/test_points float/test_points_options
IN_FLOAT += $(addprefix float/test_,attributes ceiling rules previous)
USE_COMMAND := cli/% docs/test_command%
CHOSEN := $(filter-out $(EXCEPT),$(filter $(or $(ONLY),%),$(SOURCES:.c=) $(IN_FLOAT) $(SCRIPTS)))
PROGRAMS := $(addprefix $(OUT)/,$(filter-out %.sh,$(CHOSEN)))
RESULTS := $(CHOSEN:%=$(OUT)/%.result)

HEADERS := ../fairsmw.h check.h $(wildcard support/*.h)
COMMAND_HEADERS := $(wildcard ../examples/cli/*.h ../examples/cli/*/*.h fuzz/*.h)
COMMAND_SOURCES := $(wildcard ../examples/cli/*.c ../examples/cli/*/*.c)
COMMAND_OBJECTS := $(COMMAND_SOURCES:../examples/cli/%.c=$(OUT)/command/%.o)
helpers = $(patsubst %.c,%.o,$(filter-out $(SOURCES),$(wildcard $1/*.c)))

export FAIRSMW = $(OUT)/fairsmw
export FAIRSMW_ROOT = $(abspath ..)
export CC CFLAGS LDFLAGS RUNNER

# Two jobs in sync, with each + below, keep "Leaving directory" from following the totals.
MAKEFLAGS += --no-builtin-rules $(if $(filter output-sync,$(.FEATURES)),--output-sync=line -j2)

.PHONY: check programs clean FORCE
.SECONDARY:
$(V).SILENT:

check: $(RESULTS)
	+sh totals.sh $^

$(RESULTS): FORCE
	+sh run.sh $(OUT) $(@:$(OUT)/%.result=%)

$(PROGRAMS:=.result): %.result: %
$(filter $(addprefix $(OUT)/,$(USE_COMMAND)),$(RESULTS)): $(FAIRSMW)

programs: $(PROGRAMS) $(if $(filter $(USE_COMMAND),$(CHOSEN)),$(FAIRSMW))

clean:
	rm -rf $(OUT)

$(PROGRAMS): %: %.o
	$(LINK)

$(filter-out $(OUT)/float/%,$(PROGRAMS)): $(addprefix $(OUT)/,$(call helpers,support))
$(filter $(OUT)/float/%,$(PROGRAMS)): $(addprefix $(OUT)/float/,$(call helpers,support))
$(filter $(OUT)/cli/%,$(PROGRAMS)): $(addprefix $(OUT)/,$(call helpers,cli))
$(OUT)/test_clustering $(filter $(OUT)/test_rounding%,$(PROGRAMS)): $(OUT)/command/planted.o

$(FAIRSMW): $(COMMAND_OBJECTS)
	$(LINK)

# A fuzz target takes the library, or the command less its main. libFuzzer comes through CFLAGS.
$(OUT)/fuzz/fuzz_library: $(OUT)/fuzz/fuzz_library.o $(addprefix $(OUT)/,$(call helpers,support))
	$(LINK)

$(OUT)/fuzz/fuzz_%: $(OUT)/fuzz/fuzz_%.o $(filter-out %/main.o,$(COMMAND_OBJECTS))
	$(LINK)

$(OUT)/%/library.o: override CFLAGS += $(LIBRARY_FLAGS)

# It holds a copy of the library, and runs too little of it to repay optimising.
$(OUT)/test_switches.o: override CFLAGS += -O0

$(OUT)/test_textbook.o: ../examples/0_textbook.c

$(OUT)/%.o: %.c $(HEADERS) $(COMMAND_HEADERS)
	mkdir -p $(@D)
	$(COMPILE) -c -o $@ $<

$(OUT)/float/%.o: %.c $(HEADERS)
	mkdir -p $(@D)
	$(COMPILE) -DFAIRSMW_FLOAT -c -o $@ $<

$(OUT)/command/%.o: ../examples/cli/%.c ../fairsmw.h $(COMMAND_HEADERS)
	mkdir -p $(@D)
	$(COMPILE) -c -o $@ $<
