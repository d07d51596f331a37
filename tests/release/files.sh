#!/bin/sh
# Builds the release's own command, for files.py.
cd "$FAIRSMW_SCRATCH" || exit 2
make -s -C "$FAIRSMW_RELEASE/examples" command CFLAGS=-O0 || exit 2
/usr/bin/python3 "$FAIRSMW_ROOT/tests/release/files.py" "$FAIRSMW_RELEASE/examples/build/fairsmw" \
    "$FAIRSMW"
