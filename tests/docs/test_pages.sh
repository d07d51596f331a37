#!/bin/sh
# Runs README.md and the user's guide, as page.sh describes, in a copy of the sources.
copy=$FAIRSMW_SCRATCH/checkout
mkdir -p "$copy/examples" "$FAIRSMW_SCRATCH/home" && cp "$FAIRSMW_ROOT/fairsmw.h" "$copy" || exit 1
for entry in "$FAIRSMW_ROOT"/examples/*; do
    [ "${entry##*/}" = build ] || cp -R "$entry" "$copy/examples" || exit 1
done

# A reader has none of this suite's settings, and whatever a page installs stays in the scratch.
unset MAKEFLAGS MFLAGS MAKELEVEL BUILD CPPFLAGS LDFLAGS PREFIX
export CFLAGS=-O0 # the quickest to build
export HOME="$FAIRSMW_SCRATCH/home" DESTDIR="$FAIRSMW_SCRATCH/root"
export PATH="$copy/examples/build:$PATH"
[ -z "${FAIRSMW_DATA:-}" ] || FAIRSMW_DATA=$(cd "$FAIRSMW_DATA" && pwd) || exit 1
cd "$copy" || exit 1

for page in README.md examples/README.md; do
    sh "$FAIRSMW_ROOT/tests/docs/page.sh" "$FAIRSMW_ROOT/$page" "$page" "$FAIRSMW_SCRATCH/$page" ||
        echo "FAIL $page was not run to its end"
done

if awk '/^```c$/ { inside = 1 } inside && /^```$/ { exit } inside' "$FAIRSMW_ROOT/README.md" |
    grep -q '^int main'; then
    echo "ok the first c block of README.md is a whole program"
else
    echo "FAIL the first c block of README.md is a whole program"
fi
