#!/bin/sh
# Limits, full disks, lack of memory and interrupts: a clear end, and nothing lost.
. "$FAIRSMW_ROOT/tests/cli/lib.sh"

precious() {
    mkdir kept
    for name in labels.csv report.json page.html; do echo precious >kept/$name; done
    outputs="-o kept/labels.csv --report kept/report.json --html kept/page.html --embedding kept/new.csv"
}

intact() {
    equal "$(ls -A kept | tr '\n' ' ')$(cat kept/* | tr '\n' ' ')" \
        "labels.csv page.html report.json precious precious precious "
}

test_bad_input_keeps_old_outputs() {
    sample
    precious
    echo 1,99,1 >>edges.csv
    refuses "node '99'" edges.csv groups.csv $outputs
    intact
}

test_unwritable_output_is_found_first() {
    precious
    refuses "absent/page.html: cannot write it" no_graph no_groups $outputs --html absent/page.html
    refuses "kept: cannot write it" no_graph no_groups -o kept
    intact
}

test_outputs_cannot_clash() {
    sample
    cp groups.csv before
    exits 2 cluster edges.csv groups.csv -k 2 -o ./groups.csv
    says "'groups.csv' is an input"
    same groups.csv before
    exits 2 cluster edges.csv groups.csv -k 2 -o both --report ./both
    says "is named as two outputs"
    check "a file was left" [ ! -e both ]
}

test_replacing_keeps_links_and_permissions() {
    sample
    echo old >private.csv
    chmod 600 private.csv
    ln -s private.csv link.csv
    exits 0 cluster edges.csv groups.csv -k 2 -o link.csv
    has private.csv id,cluster
    equal "$(ls -l private.csv | cut -c1-10) $(ls -l link.csv | cut -c1)" "-rw------- l"
}

test_full_disk() {
    exits 0 generate edges.csv groups.csv -n 500 --degree 8
    precious
    if [ -c /dev/full ]; then
        refuses "/dev/full: cannot write it" edges.csv groups.csv $outputs -o /dev/full
        $RUNNER "$FAIRSMW" cluster edges.csv groups.csv -k 2 $outputs -o - >/dev/full 2>err
        equal $? 1
        says "standard output: cannot write it"
    fi
    ulimit -f 16
    refuses "kept/page.html: cannot write it" edges.csv groups.csv $outputs
    exits 1 generate kept/labels.csv kept/report.json
    intact
}

# The limit rises until a run fits, so that memory runs out in one step after another.
test_out_of_memory() {
    within() { (ulimit -v "$1" && shift && $RUNNER "$FAIRSMW" "$@"; exit) >out 2>err; }
    within 8000 --version || skip "this build cannot start in 8 MB of address space"
    exits 0 generate edges.csv groups.csv -n 40000 -k 4 --degree 24
    precious
    for limit in 8000 12000 16000 20000 25000 30000 40000 60000 100000 200000; do
        within $limit cluster edges.csv groups.csv -k 4 --threads 2 -o kept/labels.csv && break
        equal $? 1
        says "error: out of memory"
        intact
    done
    holds "$limit > 8000"
    has kept/labels.csv id,cluster
}

# The graph is a named pipe, so the signal comes while the outputs are open and unfinished.
interrupted_by() {
    sh -c "kill -$1 \$\$" 2>/dev/null && skip "SIG$1 is ignored here"
    sample
    precious
    mkfifo pipe
    { ls -A kept >during && kill -"$1" "$(cat pid)"; } >pipe &
    { sh -c 'echo $$ >pid; exec "$@"' sh $RUNNER "$FAIRSMW" cluster pipe groups.csv -k 2 $outputs; } 2>err
    equal "$(kill -l $?)" "$1"
    has during .fairsmw-
    intact
}

test_ctrl_c_leaves_no_partial_file() {
    interrupted_by INT
}

test_termination_leaves_no_partial_file() {
    interrupted_by TERM
}

test_limits() {
    sample
    awk 'BEGIN { for (i = 0; i < 4097; i++) print i ",g" i % 4096 }' >most
    awk 'BEGIN { for (i = 0; i < 4097; i++) print i ",g" i }' >over
    awk 'BEGIN { for (i = 0; i < 4097; i++) print i % 2 }' >halves
    exits 3 audit edges.csv most halves
    refuses "over:4097: there are more than the limit of 4096 groups" edges.csv over
    awk 'BEGIN { for (i = 0; i < 10001; i++) print i "," i % 2 }' >people
    awk 'BEGIN { for (i = 0; i < 10001; i++) print i "," i }' >singles
    exits 1 audit edges.csv people singles
    says "singles:10001: there are more than the limit of 10000 clusters"
    awk 'BEGIN { for (i = 0; i < 1000000; i++) printf "1,"; print 1 }' >wide
    refuses "wide:1: the row has more than the limit of 1000000 cells" wide groups.csv
}

test_endless_line_is_refused() {
    sample
    { echo 1,2 && tr '\0' 7 </dev/zero; } 2>/dev/null |
        $RUNNER "$FAIRSMW" cluster - groups.csv -k 2 2>err
    equal $? 1
    says "standard input:2: the line is longer than the limit of 64 MiB"
}

run_tests
