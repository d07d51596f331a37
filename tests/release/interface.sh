#!/bin/sh
# Constants and offsets are as in the release, and no call asks for more memory than it did there.
# shellcheck disable=SC2086 # a compiler with its flags; a runner that may be empty
cd "$FAIRSMW_SCRATCH" || exit 2

# compare NAME COMPILER [RUNNER]
compare() {
    for tree in "$FAIRSMW_RELEASE" "$FAIRSMW_ROOT"; do
        [ ! -e today ] || mv today release
        $2 -std=c99 -DFAIRSMW_STATIC -I"$tree" -o print "$FAIRSMW_ROOT/tests/release/interface.c" \
            -lm && $3 ./print >today || exit 2
    done
    # A size of 0 is a refusal, which only the release may give. Sizes pass 2^53, so compare digits.
    paste release today | awk -v name="$1" '
        function above(a, b) { return length(a) == length(b) ? a "" > b "" : length(a) > length(b) }
        { is_size = $1 != "constants" && $1 != "layout" }
        is_size && $3 == 0 { next }
        { compared[$1]++ }
        $2 != $5 || (is_size ? $6 == 0 || above($6, $3) : $6 != $3) {
            if (++wrong[$1] <= 4) shown[$1] = shown[$1] $2 " was " $3 " and is " $6 "\n"
        }
        END {
            split("constants layout workspace edges_buffer points_buffer", kinds)
            for (i = 1; (kind = kinds[i]) != ""; i++)
                printf "%s%s %s_%s: %d of %d differ for the worse\n", shown[kind],
                    wrong[kind] || !compared[kind] ? "FAIL" : "ok", kind, name, wrong[kind],
                    compared[kind]
        }'
    rm release today
}

compare double "$CC"
compare float "$CC -DFAIRSMW_FLOAT"
compare float_32_bit "i686-linux-gnu-gcc -static -DFAIRSMW_FLOAT" qemu-i386
