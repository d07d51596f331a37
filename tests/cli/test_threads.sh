#!/bin/sh
# The thread pool, and reading in parallel: any number of threads gives the same result.
. "$FAIRSMW_ROOT/tests/cli/lib.sh"

# in_parallel THREADS ARGUMENT... must give the reference's result, and really start
# threads. They are counted while the command waits to write the rest of its embedding to a pipe.
in_parallel() {
    threads=$1
    shift
    reads_alike "$@" --threads "$threads"
    [ -d /proc/self/task ] || skip "the results agree, but without /proc no thread can be counted"
    sh -c 'echo $$ >pid; exec "$@"' sh $RUNNER "$FAIRSMW" cluster "$@" -k 2 --threads "$threads" \
        --embedding - -o labels.csv 2>err |
        { read -r _ && ls "/proc/$(cat pid)/task" >tasks && cat >/dev/null; }
    holds "$(wc -l <tasks) >= 3" # an emulator may have one of its own
}

test_graph() {
    exits 0 generate edges.csv groups.csv -n 50000 --degree 12
    reference edges.csv groups.csv --threads 1 --seed 7
    in_parallel 3 edges.csv groups.csv --seed 7
}

test_table() {
    awk 'BEGIN { print "sex,x,y,z"
        for (i = 0; i < 6000; i++) print i % 2 "," i % 101 "," i * 7 % 53 "," i * 3 % 29 }' >rows.csv
    reference --table rows.csv --group-column sex --threads 1
    in_parallel 9 --table rows.csv --group-column sex
}

# Longer than a chunk and many blocks, with rows that need care spread among the plain ones.
test_long_file_in_parallel() {
    exits 0 generate edges.csv groups.csv -n 3000 --degree 30
    reference edges.csv groups.csv --threads 1
    awk -F, 'NR == 1 { print $0 ",remark"; next }
        NR % 9001 == 0 { print "# remark"; print ""; print $1 ".0,\"" $2 "\",x"; next }
        NR % 13 == 0 && NR < 20000 { printf "%s,\"\n1,2,x\n%900s\n3,4,x\n\"\n", $0, ""; next }
        { printf "%s,%100s\n", $0, "x" }' edges.csv >long.csv
    holds "$(wc -c <long.csv) > 2 * 2^21" # the first chunk is read alone
    reads_alike long.csv groups.csv --threads 3
    reads_alike - groups.csv <long.csv
    lines=$(wc -l <long.csv)
    echo 1,3000,x >>long.csv
    refuses "long.csv:$((lines + 1)): node '3000'" long.csv groups.csv --threads 3
}

run_tests
