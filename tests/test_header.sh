#!/bin/sh
# The header as a guest in someone's program: what it declares, defines, exports and needs.
# shellcheck disable=SC2317,SC2086 # the checks are called by name; CC may hold several words
header=$FAIRSMW_ROOT/fairsmw.h
cd "$FAIRSMW_SCRATCH" || exit 1
export LC_ALL=C
grep '^#include' "$header" >system.c
printf '#define FAIRSMW_IMPLEMENTATION\n#include "fairsmw.h"\n' >library.c

compile() { $CC -std=c99 -I"$FAIRSMW_ROOT" "$@"; }
refused() { if "$@"; then return 1; fi; }
none() { refused grep .; }
words() { tr -c 'A-Za-z0-9_' '\n' | grep '^[A-Za-z]' | sort -u; }
without_prefix() { sed '/^fairsmw_/d; /^FAIRSMW_/d'; }

# Lists "TYPE NAME" for the library built with the given flags, less what the compiler adds.
symbols() {
    command -v "${NM:=nm}" >/dev/null || exit 77
    compile -c -o library.o "$@" library.c
    "$NM" library.o >table
    grep -q fairsmw_cluster table
    underscore=$(sed -n 's/.* \(_*\)fairsmw_cluster\(_float\)*$/\1/p' table)
    awk '{ print $(NF - 1), $NF }' table | sed "s/ $underscore/ /; / [^A-Za-z]/d" >symbols
}
of_type() { sed -n "s/^[$1] //p" symbols | sort; }

public_functions() { sed -n 's/^FAIRSMW_API [^(]*[ *]\(fairsmw_[a-z_]*\)(.*/\1/p' "$header" | sort; }

included_twice_and_in_two_units() {
    compile -o host "$FAIRSMW_ROOT"/tests/header/*.c -lm
    $RUNNER ./host
}

leaks_no_macro() {
    compile -E -dM system.c | awk '{ print $2 }' | sort -u >before
    for switch in -DFAIRSMW_STATIC -DFAIRSMW_FLOAT -DFAIRSMW_NO_MALLOC -DFAIRSMW_NO_SIMD; do
        compile -E -dM $switch library.c | awk '{ print $2 }' | sort -u >after
        grep -q FAIRSMW_VERSION after
        comm -13 before after | without_prefix | none
    done
}

# Declares each word of a file as a tag and as a variable, which clashes with any leak.
claims_no_name() {
    {
        compile -E -P system.c
        echo auto break case char const continue default "do" double "else" enum extern float "for"
        echo goto "if" inline int long register restrict return short signed sizeof static struct
        echo switch typedef union unsigned void volatile "while"
    } | words >taken
    compile -E -P "$1" | words | without_prefix | comm -23 - taken |
        sed 's/.*/#undef &\
union & { int member; } &;/' | cat "$1" - >claims.c
    compile -w -c -o claims.o claims.c
}

leaks_no_type_tag_or_function() {
    claims_no_name library.c
    for leak in 'struct stray { int x; };' 'enum { stray };'; do
        echo "$leak" | cat library.c - >leaky.c
        refused claims_no_name leaky.c
    done
}

exports_the_public_functions_only() {
    symbols
    public_functions >public
    of_type A-TV-Z | diff public -
}

keeps_no_state() {
    symbols -fno-pie # which would put constant pointers among the data
    of_type bBCdD | none
}

needs_only_memory_and_mathematics() {
    symbols
    of_type U | sed -E '/^(mem(cpy|set|move|cmp)|malloc|free)$/d' |
        sed -E '/^(sqrt|exp|log|fabs|frexp|ldexp|floor|ceil|pow|cos)$/d' | none
}

float_calls_no_double_function() {
    symbols -DFAIRSMW_FLOAT
    of_type U | sed -E '/^(mem.*|malloc|free|.*f)$/d' | none
    compile -DFAIRSMW_FLOAT -E -P system.c | grep -c -w double >before
    compile -DFAIRSMW_FLOAT -E -P library.c | grep -c -w double | diff before -
}

float_has_link_names_of_its_own() {
    symbols -DFAIRSMW_FLOAT
    public_functions | sed 's/$/_float/' | sort >public
    of_type A-TV-Z | diff public -
    compile -c "$FAIRSMW_ROOT"/tests/header/other.c
    refused compile -DFAIRSMW_FLOAT -o host "$FAIRSMW_ROOT"/tests/header/host.c other.o -lm 2>error
    grep fairsmw_cluster error
}

no_malloc_links_no_allocator() {
    symbols -DFAIRSMW_NO_MALLOC
    of_type U | sed -E -n '/alloc|free/p' | none
}

own_allocator_replaces_malloc_and_free() {
    symbols -D'FAIRSMW_MALLOC(size)=((void *)(size))' -D'FAIRSMW_FREE(pointer)=((void)(pointer))'
    of_type U | sed -E -n '/alloc|free/p' | none
}

half_an_allocator_is_refused() {
    compile -E -D'FAIRSMW_MALLOC(size)=0' library.c 2>&1 >/dev/null | grep 'Define both'
    compile -E -D'FAIRSMW_FREE(pointer)=0' library.c 2>&1 >/dev/null | grep 'Define both'
}

static_exports_nothing() {
    echo 'void (*host(void))(void) { return (void (*)(void))fairsmw_cluster; }' >>library.c
    symbols -DFAIRSMW_STATIC
    [ "$(of_type A-TV-Z)" = host ]
}

export_macro_marks_each_public_function() {
    public_functions >public
    compile -E -P -DFAIRSMW_API=EXPORTED library.c |
        sed -n 's/^EXPORTED [^(]*[ *]\(fairsmw_[a-z_]*\)(.*/\1/p' | sort -u | diff public -
    [ -s public ]
}

for check in included_twice_and_in_two_units leaks_no_macro leaks_no_type_tag_or_function \
    exports_the_public_functions_only keeps_no_state needs_only_memory_and_mathematics \
    float_calls_no_double_function float_has_link_names_of_its_own no_malloc_links_no_allocator \
    own_allocator_replaces_malloc_and_free half_an_allocator_is_refused \
    export_macro_marks_each_public_function static_exports_nothing; do
    (set -e && "$check") >log 2>&1
    case $? in
    0) echo "ok $check" ;;
    77) echo "skip $check: there is no nm" ;;
    *) head -n 20 log | sed 's/^/    /' && echo "FAIL $check" ;;
    esac
done
