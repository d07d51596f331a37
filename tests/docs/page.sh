#!/bin/sh
# Runs one Markdown page from the current directory, and prints ok, FAIL or skip for each piece.
# Usage: page.sh PAGE NAME WORK_DIRECTORY
#
#   sh block         each command must exit 0, or N if it ends on `# exits N`
#   c with main      must compile without a warning and exit 0
#   other code       every line must stand in one file of the project that is itself built or run
#   <!-- file: F --> before a block saves it as F, for later commands
#   <!-- output -->  before a block: its lines, but for `...`, must be in the last block's output
#
# The commands share this shell, so that cd and export last. Hence the prefix on its variables.
doc_here=$(cd "$(dirname "$0")" && pwd)
doc_name=$2 doc_work=$3 doc_compiler=${CC:-cc}
doc_log=$doc_work/log doc_output=$doc_work/output doc_last_block=0 doc_skipped=

# shellcheck disable=SC2086,SC2317 # the pages call it, and CC may hold several words
cc() { command $doc_compiler "$@"; }
# shellcheck disable=SC2317 # no page gets more rights than the suite has
sudo() { "$@"; }

verdict() {
    if [ "$1" -eq 0 ]; then
        echo "ok $doc_title"
    else
        tail -n 20 "$doc_log" | sed 's/^/    /'
        echo "FAIL $doc_title"
    fi
}

skip() {
    echo "skip $doc_title: $1"
    doc_skipped=yes
}

reason_to_skip() {
    if [ -z "${FAIRSMW_DATA:-}" ] && grep -q '[$]{*FAIRSMW_DATA' "$doc_work/block-$doc_block"; then
        echo "FAIRSMW_DATA is not set"
        return
    fi
    grep -v '^#' "$doc_here/elsewhere.txt" | while read -r pattern reason; do
        if sed 's/ *#.*//; s/^\([A-Z_]*=[^ ]* \)*//; q' "$doc_piece" | grep -E -q "$pattern"; then
            echo "$reason"
            break
        fi
    done
}

# Looks up the targets of a `make -C FOLDER ...` that is not run, in make's own list of its rules.
make_targets_exist() (
    # shellcheck disable=SC2046 # split into words
    set -- $(sed 's/ *#.*//; q' "$doc_piece")
    [ "$1 ${2:-}" = "make -C" ] || exit 0
    [ -f "$FAIRSMW_ROOT/$3/Makefile" ] || { echo "$3 has no Makefile" && exit 1; }
    rules=$(make -C "$FAIRSMW_ROOT/$3" -p -q no-such-target 2>/dev/null)
    shift 3
    for word; do
        case $word in *=* | -*) continue ;; esac
        printf '%s\n' "$rules" | grep -q "^$word:" || { echo "no target $word" && exit 1; }
    done
)

run_command() {
    start_output
    doc_reason=$(reason_to_skip)
    if [ -n "$doc_reason" ]; then
        if make_targets_exist >"$doc_log"; then skip "$doc_reason"; else verdict 1; fi
        return
    fi
    doc_wanted=$(sed -n 's/.*# exits \([0-9]*\).*/\1/p' "$doc_piece")
    # shellcheck disable=SC1090
    command . "$doc_piece" >"$doc_log" 2>&1 </dev/null
    doc_status=$?
    cat "$doc_log" >>"$doc_output"
    echo "exit status $doc_status" >>"$doc_log"
    verdict $((doc_status != ${doc_wanted:-0}))
}

run_program() {
    start_output
    cp "$doc_piece" "$doc_piece.c"
    cc -std=c99 -Wall -Wextra -pedantic -Werror -I"$FAIRSMW_ROOT" -o "$doc_work/program" \
        "$doc_piece.c" -lm >"$doc_log" 2>&1 && "$doc_work/program" >"$doc_log" 2>&1
    verdict $?
    cat "$doc_log" >>"$doc_output"
}

# Prints the lines of the piece that are no part of any line of a file, and fails if there are any.
all_lines_in() {
    sed 's/^ *//; /^\.\.\.$/d; /^$/d' "$doc_piece" | while IFS= read -r line; do
        grep -q -F -e "$line" "$1" || printf 'missing: %s\n' "$line"
    done | awk '{ print } END { exit NR > 0 }'
}

check_excerpt() {
    for doc_file in "$FAIRSMW_ROOT"/fairsmw.h "$FAIRSMW_ROOT"/examples/*.c \
        "$FAIRSMW_ROOT"/examples/*/*.c "$FAIRSMW_ROOT"/examples/*/*.py \
        "$FAIRSMW_ROOT"/tests/install/*; do
        all_lines_in "$doc_file" >/dev/null && verdict 0 && return
    done
    echo "no file of the project holds all these lines" >"$doc_log"
    verdict 1
}

check_output() {
    [ -z "$doc_skipped" ] || { skip "follows a skipped command" && return; }
    cp "$doc_output" "$doc_log"
    all_lines_in "$doc_output" >>"$doc_log"
    verdict $?
}

start_output() {
    [ "$doc_block" = "$doc_last_block" ] && return
    : >"$doc_output"
    doc_last_block=$doc_block doc_skipped=
}

mkdir -p "$doc_work" &&
    awk -v directory="$doc_work" -f "$doc_here/blocks.awk" "$1" >"$doc_work/index" || exit 1

while read -r doc_line doc_block doc_language doc_mark <&3; do
    doc_piece=$doc_work/$doc_line
    doc_title="$doc_name:$doc_line $(sed 's/^ *//; q' "$doc_piece" | cut -c 1-60)"
    case $doc_mark in
    "") ;;
    output) check_output && continue ;;
    *) cp "$doc_work/block-$doc_block" "$doc_mark" ;;
    esac
    case $doc_language in
    sh) run_command ;;
    c) if grep -q '^int main' "$doc_piece"; then run_program; else check_excerpt; fi ;;
    cmake | python) check_excerpt ;;
    text | csv | json) ;;
    *) echo "a block marked $doc_language would go unchecked" >"$doc_log" && verdict 1 ;;
    esac
done 3<"$doc_work/index"
