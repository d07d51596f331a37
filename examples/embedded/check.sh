#!/bin/sh
# Runs the firmware, which checks its labels, workspace and stack, then checks what was linked.
# Usage: check.sh FIRMWARE LIBRARY_OBJECT
set -eu
firmware=$1 library=$2
tools=${ARM:-arm-none-eabi-}
status=0

fail() {
    echo "FAILED: $1"
    status=1
}

at_most() {
    echo "$1: $2 (at most $3)"
    [ "$2" -le "$3" ] || fail "$1"
}

# The firmware's own code needs none of these, so any that is linked is the library's doing.
none_linked() {
    found=$(echo "$symbols" | awk '{ print $NF }' | grep -E "$2" | sort -u | paste -s -d ' ' -)
    echo "$1 symbols: ${found:-none}"
    [ -z "$found" ] || fail "$1 symbols"
}

timeout 300 "${QEMU:-qemu-system-arm}" -machine mps2-an386 -display none -monitor none \
    -serial none -semihosting -kernel "$firmware" 2>&1 || fail "the run"

linked=$("${tools}size" -A "$firmware" | awk '$1 == ".library" { print $2 }')
[ "${linked:-0}" -gt 0 ] || fail "the firmware has no section of library code"
at_most "library code and constants, bytes" "${linked:-0}" 49152
at_most "library static data, bytes" "$("${tools}size" "$library" | awk 'NR == 2 { print $2 + $3 }')" 0

# The object counts too, for the sake of the public functions that this firmware leaves out.
symbols=$("${tools}nm" "$firmware" && "${tools}nm" --undefined-only "$library")
none_linked heap '^_*(malloc|calloc|realloc|free|memalign|aligned_alloc|sbrk)(_r)?$'
none_linked stdio 'printf|scanf|^_*(f?puts|f?putc|putchar|f?write|fopen|fflush|sinit)(_r)?$'
none_linked double-precision '^__aeabi_(c?d|.*2d$)|^(sqrt|exp|log|pow|fabs|floor|ceil|cos|acos)$'

"${tools}size" "$firmware" |
    awk 'NR == 2 { print "whole firmware, bytes: " $1 + $2 " of flash, " $2 + $3 " of RAM" }'
exit "$status"
