# Installing and the source archive; included by ../Makefile.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
INCLUDEDIR ?= $(PREFIX)/include
MANDIR ?= $(PREFIX)/share/man
PKGCONFIGDIR ?= $(PREFIX)/lib/pkgconfig
CMAKEDIR ?= $(PREFIX)/lib/cmake/fairsmw

VERSION := $(shell sed -n 's/^.define FAIRSMW_VERSION "\(.*\)"/\1/p' ../fairsmw.h)

# pkg-config moves only what is written from ${prefix}. It escapes the new prefix as a shell would,
# so these paths are escaped too, and not quoted. The ||| marks a path's start.
space := $() $()
for_pc = $(subst ',\',$(subst $(space),\ ,$(subst \,/,$1)))
PC_PREFIX = $(call for_pc,$(PREFIX))
PC_INCLUDEDIR = $(call for_pc,$(subst |||,,$(subst |||$(PREFIX)/,$${prefix}/,|||$(INCLUDEDIR))))

# $(call place,MODE,FILE,DIRECTORY)
place = install -d "$(DESTDIR)$3" && install -m $1 $2 "$(DESTDIR)$3/"

# $(call fill,NAME,DIRECTORY) installs packaging/NAME.in with each @VARIABLE@ replaced.
# A value passes through sed and, before that, the shell's double quotes.
FILLED := VERSION INCLUDEDIR CMAKEDIR PC_PREFIX PC_INCLUDEDIR
for_sed = $(subst $$,\$$,$(subst |,\|,$(subst &,\&,$(subst \,\\\\,$1))))
fill = install -d "$(DESTDIR)$2" && \
	sed $(foreach v,$(FILLED),-e "s|@$v@|$(call for_sed,$($v))|") \
	packaging/$1.in >"$(DESTDIR)$2/$1" && chmod 644 "$(DESTDIR)$2/$1"

.PHONY: install uninstall absolute-prefix dist install-check

install: absolute-prefix $(COMMAND)
	@$(call place,755,$(COMMAND),$(BINDIR))
	@$(call place,644,../fairsmw.h,$(INCLUDEDIR))
	@$(call place,644,cli/fairsmw.1,$(MANDIR)/man1)
	@$(call fill,fairsmw.pc,$(PKGCONFIGDIR))
	@$(call fill,fairsmw-config.cmake,$(CMAKEDIR))
	@$(call fill,fairsmw-config-version.cmake,$(CMAKEDIR))
	@echo "Installed fairsmw $(VERSION) under $(DESTDIR)$(PREFIX)"

uninstall: absolute-prefix
	rm -f "$(DESTDIR)$(BINDIR)/fairsmw$(EXE)" "$(DESTDIR)$(INCLUDEDIR)/fairsmw.h"
	rm -f "$(DESTDIR)$(MANDIR)/man1/fairsmw.1" "$(DESTDIR)$(PKGCONFIGDIR)/fairsmw.pc"
	rm -f "$(DESTDIR)$(CMAKEDIR)/fairsmw-config.cmake"
	rm -f "$(DESTDIR)$(CMAKEDIR)/fairsmw-config-version.cmake"
	@rmdir "$(DESTDIR)$(CMAKEDIR)" 2>/dev/null || true

# A relative path would be taken from examples/, and not every shell expands the ~ in PREFIX=~/x.
absolute-prefix:
	@case "$(PREFIX)" in /* | ?:* | "") ;; *) \
		echo "PREFIX must be an absolute path, and $(PREFIX) is not" >&2; exit 1 ;; esac

dist:
	@sh packaging/dist.sh "$(BUILD)" fairsmw-$(VERSION)

install-check: dist
	@CC='$(CC)' sh ../tests/install/run.sh "$(BUILD)/fairsmw-$(VERSION).tar.gz" $(VERSION)
