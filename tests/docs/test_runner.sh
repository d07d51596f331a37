#!/bin/sh
# page.sh must pass a right page and catch each way in which a page can be wrong.
cd "$FAIRSMW_SCRATCH" || exit 1
unset FAIRSMW_DATA MAKEFLAGS

# expect NAME VERDICTS LINE..., where ~~~ stands for a fence
expect() {
    name=$1 wanted=$2
    shift 2
    printf '%s\n' "$@" | tr '~' '\140' >page.md
    got=$(sh "$FAIRSMW_ROOT/tests/docs/page.sh" page.md page "$FAIRSMW_SCRATCH/$name" |
        awk '/^[^ ]/ { printf "%s%s", gap, $1; gap = " " }')
    if [ "$got" = "$wanted" ]; then echo "ok $name"; else echo "FAIL $name: $got, not $wanted"; fi
}

expect exit_status "ok FAIL ok FAIL" '~~~sh' true false 'false # exits 1' 'true # exits 3' '~~~'
expect bad_syntax "FAIL ok" '~~~sh' 'echo (' true '~~~'
expect long_commands "ok ok" '~~~sh' 'cat >a <<EOF' false EOF "grep \\" 'false a' '~~~'
expect one_shell "ok ok" '~~~sh' 'export FRUIT=pear' 'env | grep FRUIT=pear' '~~~'
expect files_and_output "ok ok FAIL" '<!-- file: b -->' '~~~text' apple '~~~' \
    '~~~sh' 'cat b' '~~~' \
    '<!-- output -->' '~~~text' apple ... '~~~' '<!-- output -->' '~~~text' pear '~~~'
expect programs "ok FAIL FAIL" '~~~c' 'int main(void) { return 0; }' '~~~' \
    '~~~c' 'int main(void) { return 1; }' '~~~' '~~~c' 'int main(void) { int unused; }' '~~~'
expect excerpts "ok FAIL" '~~~c' '#include <stdint.h>' '~~~' '~~~c' 'no_such_call();' '~~~'
expect skipped_targets "skip FAIL" '~~~sh' 'make -C examples embedded' \
    'make -C examples embedded-typo' '~~~'
expect missing_data "skip skip" '~~~sh' "ls \$FAIRSMW_DATA/x" '~~~' \
    '<!-- output -->' '~~~text' x '~~~'
expect unmarked_blocks "FAIL FAIL" '~~~' false '~~~' '~~~bash' false '~~~'
