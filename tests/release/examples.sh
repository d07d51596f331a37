#!/bin/sh
# The release's examples, built with today's header. Run in that tree's tests/.
# shellcheck disable=SC2317 # the checks are called by name
cd ../examples || exit 2
build=$FAIRSMW_SCRATCH

made() { make -s BUILD="$build" CFLAGS='-O0 -Wall -Wextra -Werror' "$@"; }

# try NAME COMMAND...
try() {
    name=$1
    shift
    if "$@" >"$build/log" 2>&1; then echo "ok $name"; else
        tail -n 20 "$build/log" | sed 's/^/| /'
        echo "FAIL $name"
    fi
}

program() { made "$build/$1" && "$build/$1" >"$build/printed" && [ -s "$build/printed" ]; }

command_clusters() {
    made command && "$build/fairsmw" generate "$build/edges" "$build/groups" -n 300 &&
        "$build/fairsmw" cluster "$build/edges" "$build/groups" -k 2
}

# Every check of the release's firmware, but that of the whole object's size.
firmware_runs() {
    made embedded-check 2>&1 | tee "$build/firmware.log"
    grep -q '^whole firmware' "$build/firmware.log" &&
        ! grep '^FAILED' "$build/firmware.log" | grep -qv 'library code and constants'
}

for file in [0-9]_*.c demo.c picture.c; do try "${file%.c}" program "${file%.c}"; done
try command command_clusters
try cluster_csr made python
try firmware firmware_runs
try firmware_object_size made embedded-check
