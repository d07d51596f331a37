#!/bin/sh
# What the docs cite must exist: the header's names, and the files that they link to.
cd "$FAIRSMW_ROOT" || exit 1

names_in() {
    cat "$@" | tr -c 'A-Za-z0-9_' '\n' | grep -E '^(fairsmw|FAIRSMW)_+[A-Za-z]' | sort -u
}

broken_links_in() {
    folder=$(dirname "$1")
    awk '{ gsub(/\]\(/, "\n](") } 1' "$1" | sed -n 's/^](\([^:#) ]*\)[#)].*/\1/p' |
        while read -r file; do [ -e "$folder/$file" ] || echo "$file"; done
}

none() {
    [ -z "$2" ] && echo "ok $1" && return
    printf '%s\n' "$2" | sed 's/^/    not found: /'
    echo "FAIL $1"
}

# The tests' own variables, such as FAIRSMW_DATA, are known from the code that reads them.
known=$FAIRSMW_SCRATCH/known
names_in fairsmw.h tests/Makefile tests/run.sh tests/support/*.c >"$known"

for page in README.md examples/README.md examples/cli/fairsmw.1 tests/README.md bench/README.md; do
    [ -f "$page" ] || { echo "FAIL $page is missing" && continue; }
    none "names in $page" "$(names_in "$page" | grep -v -x -F -f "$known")"
    case $page in *.md) none "links in $page" "$(broken_links_in "$page")" ;; esac
done
