#!/bin/sh
# The thread pool, and reading in parallel: any number of threads gives the same result.
. "$FAIRSMW_ROOT/tests/cli/lib.sh"

test_graph() {
    exits 0 generate edges.csv groups.csv -n 50000 --degree 12
    reference edges.csv groups.csv --threads 1 --seed 7
    reads_alike edges.csv groups.csv --threads 3 --seed 7
}

test_table() {
    awk 'BEGIN { print "sex,x,y,z"
        for (i = 0; i < 3000; i++) print i % 2 "," i % 101 "," i * 7 % 53 "," i * 3 % 29 }' >rows.csv
    reference --table rows.csv --group-column sex --threads 1
    reads_alike --table rows.csv --group-column sex --threads 9
}

# Longer than a chunk and many blocks, with rows that need care spread among the plain ones.
test_long_file_in_parallel() {
    exits 0 generate edges.csv groups.csv -n 3000 --degree 30
    reference edges.csv groups.csv --threads 1
    awk -F, 'NR == 1 { print $0 ",remark"; next }
        NR % 9001 == 0 { print "# remark"; print ""; print $1 ".0,\"" $2 "\",x"; next }
        NR % 13 == 0 && NR < 20000 { printf "%s,\"\n1,2,x\n%900s\n3,4,x\n\"\n", $0, ""; next }
        { printf "%s,%100s\n", $0, "x" }' edges.csv >long.csv
    reads_alike long.csv groups.csv --threads 3
    reads_alike - groups.csv <long.csv
    lines=$(wc -l <long.csv)
    echo 1,3000,x >>long.csv
    refuses "long.csv:$((lines + 1)): node '3000'" long.csv groups.csv --threads 3
}

run_tests
