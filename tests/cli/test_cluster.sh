#!/bin/sh
# cluster: the labels, the floors, the summary and the report.
. "$FAIRSMW_ROOT/tests/cli/lib.sh"

planted() { exits 0 generate edges.csv groups.csv truth.csv "$@"; }
run() {
    wanted=$1
    shift
    exits "$wanted" cluster edges.csv groups.csv --report report.json "$@"
}

test_labels_follow_the_order_of_groups() {
    sample
    sort -r groups.csv -o groups.csv
    mv plain.csv edges.csv
    run 0 -k 2
    equal "$(tr '\n' ' ' <out)" "id,cluster 9,0 8,0 7,0 6,1 5,1 4,1 3,1 2,1 12,0 11,0 10,0 1,1 "
    mv out printed
    run 0 -k 2 -o labels.csv --quiet
    same labels.csv printed
    equal "$(cat out err)" ""
}

test_summary() {
    sample
    exits 0 cluster plain.csv groups.csv -k 2
    says "12 nodes, 18 edges, 2 groups" \
        "cluster  size  F  M  balance  proportionality  cut/volume" \
        "      0     6  3  3    1.000            1.000      0.1111" "    all    12  6  6" \
        "Average balance 1.000, proportionality 1.000, Ncut 0.2222." "The floors are met"
}

test_report() {
    sample
    exits 0 cluster plain.csv groups.csv -k 2 --method sc --report report.json
    equal "$(reported nodes) $(reported edges) $(reported cluster_sizes)" "12 18 6 6"
    equal "$(reported average_balance) $(reported proportionality)" "1 1"
    near "$(reported ncut)" 2/9 1e-16
    near "$(reported eigenvalues | cut -d' ' -f1)" 0 1e-12
    holds "$(reported residual) <= 1e-8 && $(reported products) > 0 && $(reported restarts) >= 0"
    holds "$(reported read) > 0 && $(reported embed) > 0 && $(reported round) > 0"
    has report.json '"warnings": []'
}

# Columns of unit length, at right angles to each other and to the groups' indicator.
test_embedding_at_full_precision() {
    sample
    run 0 -k 2 --method fairsc --embedding embedding.csv
    equal "$(sed 1q embedding.csv)" id,x1,x2
    equal "$(grep -c 'nan\|inf' embedding.csv)" 0
    sum() { awk -F, "NR > 1 { s += $1 } END { printf \"%.17f\", s }" embedding.csv; }
    near "$(sum '$3 * $3')" 1 1e-13
    near "$(sum '$2 * $3')" 0 1e-13
    near "$(sum '$3 * ($1 % 2 - 0.5)')" 0 1e-12
}

test_fair_methods_find_what_plain_clustering_misses() {
    planted -n 1000
    for method in sym rw aff fairsc sfairsc; do
        run 0 -k 2 --method $method --rounding kmeans --truth truth.csv
        equal "$method $(reported error_rate)" "$method 0"
    done
    run 0 -k 2 --method sc --rounding kmeans --truth truth.csv
    holds "$(reported error_rate) > 0.45"
    says "k-means rounding does not enforce them"
}

test_fair_rounding_is_the_default_and_meets_the_floors() {
    planted -n 400 --degree 20
    run 0 -k 2 --method sc
    holds "$(reported proportionality) >= 0.8"
    run 0 -k 3 --proportionality 0.95 --min-size 130 --effort 1
    holds "$(reported proportionality) >= 0.95 && $(reported cluster_sizes | cut -d' ' -f3) >= 130"
    run 0 -k 2 --method sc --proportionality off --min-size off
    holds "$(reported proportionality) < 0.2"
    says "Both floors are off."
}

test_report_says_when_a_floor_holds_a_cluster() {
    awk 'BEGIN { for (i = 0; i < 20; i++) for (j = 0; j < i; j++) if (i < 18 || j == 18) print i, j }' >edges.csv
    awk 'BEGIN { for (i = 0; i < 20; i++) print i, i % 2 }' >groups.csv
    run 0 -k 2 --min-size 2 --proportionality off
    equal "$(reported cluster_sizes)" "18 2"
    run 0 -k 2 --min-size 4 --proportionality off
    equal "$(reported cluster_sizes) $(reported held_by_min_size)" "16 4 true"
    says "The floor on size is what holds cluster 1 at its size."
    run 0 -k 2 --min-size off --proportionality off
    equal "$(reported held_by_min_size)" false
}

test_falling_short_names_the_group_and_still_writes() {
    planted -n 200 -k 5 --degree 12
    sed '2,4s/,.*/,Rare/' groups.csv >edited && mv edited groups.csv
    run 3 -k 5 -o labels.csv --quiet
    says "warning:" "group 'Rare' has 3 members for 5 clusters"
    has report.json "'Rare' has 3 members for 5 clusters"
    equal "$(reported floors_met) $(grep -c ',[0-4]$' labels.csv)" "false 200"
    run 3 -k 2 --min-size 101 --proportionality off
    says "floor 101"
}

test_not_converging_is_no_success() {
    awk 'BEGIN { for (i = 1; i < 2000; i++) print i - 1, i }' >edges.csv
    awk 'BEGIN { for (i = 0; i < 2000; i++) print i, i % 2 }' >groups.csv
    run 3 -k 3 --max-products 20 --rounding kmeans
    says "warning:" --max-products
    equal "$(reported converged) $(grep -c ',[0-2]$' out)" "false 2000"
}

test_tolerance_bounds_the_residual() {
    planted -n 1000 --degree 6
    run 0 -k 3 --rounding kmeans --tol 1e-2
    loose=$(reported products)
    run 0 -k 3 --rounding kmeans --tol 1e-12
    holds "$(reported residual) <= 1e-12 && $(reported products) > $loose"
}

test_page_does_not_change_the_labels() {
    planted -n 300 --degree 8
    run 0 -k 3
    mv out expected
    run 0 -k 3 --html page.html
    same out expected
}

test_settings_reach_the_library() {
    planted -n 300 --degree 8
    run 0 -k 3 --embedding first.csv
    run 0 -k 3 --embedding second.csv --seed 1
    check "the seed changes nothing" [ "$(cat first.csv)" != "$(cat second.csv)" ]
    run 0 -k 3 --kernel portable --embedding first.csv
    run 0 -k 3 --kernel portable --embedding second.csv --low-memory
    equal "$(reported kernel) $(reported low_memory)" '"portable" true'
    check "--low-memory changes nothing" [ "$(cat first.csv)" != "$(cat second.csv)" ]
}

test_least_and_most_clusters() {
    sample
    run 0 -k 1
    equal "$(reported cluster_sizes)" 12
    run 0 -k 11 --rounding kmeans
    equal "$(reported cluster_sizes)" "2 1 1 1 1 1 1 1 1 1 1"
    run 1 -k 12
    says "-k 12 is too many: 12 nodes in 2 groups allow at most 11"
}

test_no_edges_and_no_groups() {
    sample
    echo source,target >none.csv
    clusters none.csv groups.csv
    says "there are no edges"
    nodes 'print i ",NA"' >unknown.csv
    clusters edges.csv unknown.csv --html page.html
    says "there is no known group"
}

run_tests
