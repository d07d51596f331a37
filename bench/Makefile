# The benchmarks. README.md describes each target.

BUILD ?= build
CACHE ?= $(BUILD)/cache
CFLAGS ?= -O2
PEER_FLAGS ?= -O3 -march=native -DNDEBUG
EIGEN ?= /usr/include/eigen3
# Debian's python3-* packages serve its own interpreter, which may not be the first on PATH.
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)

export BUILD CACHE MAKE CC CFLAGS CXX PEER_FLAGS

PARTS := machine metis growth quality floors start price attributes attribute-cost rules
PARTS += reruns spectra scipy groups knn hnswlib approximate table-growth table-release reading scaling python embedded
LIBRARIES := $(BUILD)/ours.so $(BUILD)/planted.so
SHARED = $(CC) -I.. $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -shared -fPIC -o $@ $(filter %.c,$^) -lm
PEER = $(CXX) -isystem $(EIGEN) $(PEER_FLAGS)
RUN = @command -v $(PYTHON) >/dev/null || { echo "Install Debian's python3-scipy." >&2; exit 1; }; \
      $(PYTHON) -B run.py

.PHONY: all $(PARTS) huge paper release readme command clean
.DELETE_ON_ERROR:
.NOTPARALLEL: # two parts at once would spoil each other's times

all: $(LIBRARIES) $(BUILD)/spectra.so command
	$(RUN) $(PARTS)

$(PARTS) huge paper release: $(LIBRARIES)
	$(RUN) $@

spectra: $(BUILD)/spectra.so
metis growth table-growth table-release reading scaling huge: command

readme:
	$(PYTHON) -B readme.py

command:
	$(MAKE) -s -C ../examples command BUILD=$(abspath $(BUILD))/examples

$(BUILD)/ours.so: ours.c product.c neighbors.c now.h ../fairsmw.h | $(BUILD)
	$(SHARED)

$(BUILD)/planted.so: ../examples/cli/planted.c ../examples/cli/planted.h | $(BUILD)
	$(SHARED)

# Without the headers there is no driver, and the run names the packages.
$(BUILD)/spectra.so: spectra.cpp | $(BUILD)
	if $(PEER) -E $< >/dev/null 2>&1; then $(PEER) -shared -fPIC -o $@ $<; fi

$(BUILD):
	mkdir -p $@

clean:
	rm -rf $(BUILD)
