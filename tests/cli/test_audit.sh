#!/bin/sh
# audit: anyone's labels.
. "$FAIRSMW_ROOT/tests/cli/lib.sh"

test_scores_worked_by_hand() {
    sample
    { echo id,cluster && nodes 'print i "," (i < 4 ? "west" : "east")'; } >labels.csv
    exits 3 audit plain.csv groups.csv labels.csv --report report.json
    equal "$(reported cluster_names) $(reported cluster_sizes)" '"east" "west" 9 3'
    equal "$(reported group_counts), $(reported cluster_cuts)" "4 5 2 1, 4 4"
    near "$(reported ncut)" "4/26 + 4/10" 1e-15
    near "$(reported average_balance)" "(4/5 + 1/2) / 2" 1e-15
    near "$(reported proportionality)" 2/3 1e-15
    says "Group 'M' is 33.3% of cluster 'west' (1 of 3) and 50.0% of the whole."
    check "something was printed" [ ! -s out ]
    exits 0 audit plain.csv groups.csv labels.csv --proportionality 0.6
    exits 3 audit plain.csv groups.csv labels.csv --proportionality 0.6 --min-size 4 --quiet
    says "smallest cluster 3 (floor 4)"
}

test_agrees_with_cluster() {
    exits 0 generate edges.csv groups.csv -n 300 -k 3 --groups 3 --degree 9
    exits 0 cluster edges.csv groups.csv -k 3 -o labels.csv --report report.json
    figures() { echo "$(reported ncut) $(reported proportionality) $(reported group_counts)"; }
    clustered=$(figures)
    exits 0 audit edges.csv groups.csv - --report report.json <labels.csv
    equal "$(figures)" "$clustered"
}

test_layouts_of_labels() {
    sample
    for rows in 'print (i > 6)' 'print 13 - i, (i > 6)' 'print i "," (i > 6) (i % 2 ? ".0" : "")' \
        'if (i == 1) print "Id,Label,modularity_class"; print i ",node" i "," (i > 6)' \
        'if (i == 1) print ",0"; print i "," (i > 6 ? -1 : 7)'; do
        nodes "$rows" >labels
        exits 0 audit plain.csv groups.csv labels --report report.json
        near "$(reported ncut)" 2/9 1e-15
    done
    { echo id,first,second && nodes 'print i "," i % 2 "," (i > 6)'; } >two
    exits 1 audit plain.csv groups.csv two
    says "two:1:" --label-column
    exits 0 audit plain.csv groups.csv two --label-column second
}

test_error_rate_under_the_best_matching() {
    sample
    nodes 'print i "," (i > 6)' >labels
    nodes 'print i "," (i > 3 ? "a" : "b")' >truth
    exits 0 audit plain.csv groups.csv labels --truth truth --report report.json
    equal "$(reported error_rate)" 0.25
}

test_bad_labels() {
    sample
    try() {
        nodes "$1" >bad
        exits 1 audit plain.csv groups.csv bad
        says "$2"
    }
    try 'if (i != 5) print i "," (i > 6)' "bad: there is no row for the id '5'"
    try 'print i + 1 "," (i > 6)' "bad:12: the id '13' is not in groups.csv"
    try 'print i "," (i > 6); if (i == 9) print "2,1"' "bad:10: the id '2' is given two clusters"
    try 'print i % 2; print 0' "bad:13: there are more labels than the 12 nodes"
    try 'print i ",NA"' "no node has a cluster"
}

test_labels_without_ids_follow_the_numbers_of_the_graph() {
    lines people id,group 1,a 3,b 2,a 4,b
    lines graph '4 3' 2 '1 3' '2 4' 3
    lines parts 0 0 1 1
    exits 3 audit graph people parts --report report.json
    equal "$(reported group_counts), $(reported cluster_cuts)" "2 0 0 2, 1 1"
    says "line i for the graph's node i"
    lacks err "the labels have no ids"
    lines matrix '%%MatrixMarket matrix coordinate pattern symmetric' '4 4 3' '2 1' '3 2' '4 3'
    exits 3 audit matrix people parts
    says "warning: parts: the labels have no ids, and are taken in the order of the graph's nodes"
    lines list 1,2 2,3 3,4
    exits 0 audit list people parts
    says "warning: parts: the labels have no ids, and are taken in the order of people"
    cp parts graph.part.2
    exits 3 audit list people graph.part.2
    lines fewer id,group 4,b 1,a 3,b
    exits 3 audit graph fewer parts --format metis --unlisted drop --report report.json
    equal "$(reported group_counts)" "1 0 0 2"
}

test_full_width_formulas_are_made_safe_and_come_back() {
    lines people id,group ＝1,a ＋2,b －3,a ＠4,b
    lines graph ＝1,＋2 －3,＠4
    exits 0 cluster graph people -k 2 -o labels
    has labels "'＝1," "'＋2," "'－3," "'＠4,"
    exits 0 audit graph people labels
    exits 0 cluster graph people -k 2 --previous labels --report report.json
    equal "$(reported moves) $(reported new_nodes)" "0 0"
    same out labels
}

test_stray_word_among_numbered_clusters() {
    sample
    nodes 'print i "," (i == 1 ? "０" : i == 2 ? "#REF!" : i > 6)' >labels
    exits 3 audit plain.csv groups.csv labels --report report.json
    says "warning: labels: '#REF!' counts as a cluster of one"
    equal "$(reported cluster_sizes)" "5 6 1"
}

run_tests
