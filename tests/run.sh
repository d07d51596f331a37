#!/bin/sh
# Usage: run.sh BUILD NAME
# Runs one test program or script, saves its lines as BUILD/NAME.result, and shows all but the "ok"
# ones. To crash or to report nothing is to fail. RUNNER, if set, starts each binary.
build=$1 name=$2
result=$build/$name.result
unset BUILD ONLY EXCEPT MAKEFLAGS MAKELEVEL MFLAGS # a test that runs make starts afresh
export FAIRSMW_SCRATCH="$build/scratch/$name"
rm -rf "$FAIRSMW_SCRATCH"
mkdir -p "$FAIRSMW_SCRATCH" "${result%/*}" || exit 2

case $name in
*.sh) sh "$name" ;;
*) $RUNNER "$build/$name" ;;
esac >"$result" 2>&1 </dev/null
status=$?

if [ "$status" -gt 1 ] || { [ "$status" -eq 1 ] && ! grep -q '^FAIL ' "$result"; }; then
    printf '\nFAIL with exit status %s\n' "$status" >>"$result"
elif [ -z "$FAIRSMW_TEST" ] && ! grep -q -E '^(ok|FAIL|skip) ' "$result"; then
    printf '\nFAIL with no test run\n' >>"$result"
fi

# In one piece, as another test may be ending too.
printf '%s\n' "$(echo "$name: $(grep -c '^ok ' "$result") ok" && sed '/^ok /d; s/^/  /' "$result")"
