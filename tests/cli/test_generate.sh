#!/bin/sh
# generate: planted graphs.
. "$FAIRSMW_ROOT/tests/cli/lib.sh"

test_blocks_are_equal_and_edges_simple() {
    exits 0 generate edges.csv groups.csv truth.csv -n 600 -k 3 --groups 4 --degree 10
    equal "$(sed 1q edges.csv) $(sed 1q groups.csv) $(sed 1q truth.csv)" "source,target id,group id,cluster"
    exits 0 audit edges.csv groups.csv truth.csv --report report.json
    equal "$(reported group_counts)" "50 50 50 50 50 50 50 50 50 50 50 50"
    equal "$(reported edges)" "$(awk -F, 'NR > 1 && $1 != $2 { n++ } END { print n }' edges.csv)"
    near "$(reported edges)" 3000 220
}

# Each count is within four standard deviations of its pairs times its probability.
test_edges_come_with_their_probabilities() {
    exits 0 generate edges.csv groups.csv truth.csv -n 400 --probabilities 0.4,0.2,0.1,0.05
    set -- $(awk -F, 'FNR == 1 { file++; next } file == 1 { g[$1] = $2 } file == 2 { c[$1] = $2 }
        file == 3 { n[2 * (g[$1] == g[$2]) + (c[$1] == c[$2])]++ }
        END { print n[3], n[2], n[1], n[0] }' groups.csv truth.csv edges.csv)
    near "$1" "19800 * 0.4" 276
    near "$2" "20000 * 0.2" 227
    near "$3" "20000 * 0.1" 170
    near "$4" "20000 * 0.05" 124
    exits 0 generate edges.csv groups.csv -n 13 --probabilities 1,1,1,1
    says "78 edges"
}

test_seed_decides_the_graph() {
    exits 0 generate first groups -n 100 --seed 5
    exits 0 generate - groups -n 100 --seed 5
    same out first
    exits 0 generate - groups -n 100 --seed 6
    check "the seed changes nothing" [ "$(cat out)" != "$(cat first)" ]
}

test_impossible_models() {
    exits 2 generate a b -n 5 -k 3
    says "need at least 6 nodes"
    exits 2 generate a b -n 10 --degree 10
    says "cannot have a mean degree of 10"
    exits 2 generate a b --probabilities 0.5,0.2,2,0
    says "--probabilities takes four numbers"
    equal "$(ls -A | tr '\n' ' ')" "err out "
}

run_tests
