#!/bin/sh
# The verdict says exactly what was checked, alike in the summary, the report and the page.
. "$FAIRSMW_ROOT/tests/cli/lib.sh"

# judged STATUS OUTCOME ARGUMENT...
judged() {
    expected_status=$1 outcome=$2
    shift 2
    exits "$expected_status" "$@" --report report.json --html page.html
    sed "s/&#39;/'/g" page.html >page.txt
    equal "$(reported outcome)" "\"$outcome\""
    says "Verdict: $outcome."
    case $outcome in
    passes) has page.html Passes ;;
    "falls short") has page.html "Falls short" && lacks page.html Passes ;;
    *) has page.html "not judged" && lacks page.html Passes ;;
    esac
}

# checked yes|no|- SENTENCE
checked() {
    case $1 in
    yes) set -- "$2" "  yes  " true "aria-label='met'>&#10003;" ;;
    no) set -- "$2" "  NO   " false "aria-label='missed'>&#10007;" ;;
    *) set -- "$2" "  -    " null "aria-label='not checked'>&ndash;" ;;
    esac
    says "$2$1"
    has report.json "{\"met\": $3, \"text\": \"$1"
    has page.txt "$4</b><bdi>$1"
}

one_warning() {
    equal "$(grep -c warning: err)" 1
    grep warning: err >warning
    has warning "$@"
}

# labels AWK gives each sample node i its cluster.
labels() { { echo id,cluster && nodes "print i \",\" ($1)"; } >labels.csv; }

# The sample's halves mirror sex, while only one has lefthanders. Node 12's hand is unknown.
pupils() {
    sample
    { echo id,sex,hand && nodes 'print i "," g "," (i < 5 ? "left" : i < 12 ? "right" : "")'; } >pupils.csv
}

test_a_pass_names_its_bounds() {
    sample
    labels 'i > 5'
    judged 0 passes audit plain.csv groups.csv labels.csv
    checked yes "Every cluster has at least 2 nodes (the smallest has 5)."
    checked yes "By 'group', every group's share of every cluster is between 80% and 125% of its share of the whole (found: 80.0% to 120.0%)."
    no_warning
    judged 3 "falls short" audit plain.csv groups.csv labels.csv --proportionality 0.9 --min-size 8
    checked no "Not every cluster has at least 8 nodes: cluster '0' has 5, and 1 more misses the bound too."
    checked no "By 'group', not every group's share of every cluster is between 90% and 111.1% of"
}

test_no_floor_no_pass() {
    sample
    labels 'i % 2'
    for size in 2 off; do
        judged 0 "not judged" audit plain.csv groups.csv labels.csv --proportionality off --min-size $size
        checked - "By 'group', shares were not checked, as the floor on proportionality is off. A group's share of a cluster runs from 0.0% to 200.0%"
    done
    checked - "No least size was checked"
    judged 3 "falls short" audit plain.csv groups.csv labels.csv --proportionality off --min-size 7
    judged 0 "not judged" cluster plain.csv groups.csv -k 2 --proportionality off
    lacks page.html "Fair clustering"
}

test_one_group_no_pass() {
    sample
    nodes 'print i ",F"' >groups.csv
    judged 0 "not judged" cluster plain.csv groups.csv -k 2
    checked - "By 'column 2', there are not two known groups"
}

test_kmeans_falls_short_without_failing() {
    sample
    judged 0 "falls short" cluster plain.csv groups.csv -k 2 --rounding kmeans --min-size 7
}

test_nodes_left_out_are_shown_by_group() {
    sample
    printf '%s\n' 13,F 14,F 15,NA >>groups.csv
    labels 'i > 6'
    printf '%s\n' 13, 14, 15, >>labels.csv
    for run in "audit plain.csv groups.csv labels.csv" "cluster plain.csv groups.csv -k 2 --largest-component"; do
        judged 0 passes $run
        checked - "3 of the 15 nodes have no cluster, and no part in any figure: 2 of the 8 nodes in group 'F', the only node in no known group."
        has report.json '{"attribute": "group", "group": "F", "listed": 8, "left_out": 2}' \
            '"group": null, "listed": 1, "left_out": 1}'
        sed -n '/<section/,/<\/section/p' page.html >box
        has box "<bdi>F</bdi><td>8<td>2<td>25.0%" "met by the nodes that have a cluster"
    done
}

test_a_group_left_out_wholly_falls_short() {
    sample
    printf '%s\n' 13,X 14,X >>groups.csv
    labels 'i > 6'
    printf '%s\n' 13, 14, >>labels.csv
    cause="A whole group is left out, so no cluster mirrors it: 2 of the 2 nodes in group 'X'."
    judged 3 "falls short" audit plain.csv groups.csv labels.csv
    checked no "$cause"
    equal "$(reported floors_met) $(reported proportionality_met)" "false false"
    for options in "" "--rounding kmeans" "--proportionality off"; do
        judged 3 "falls short" cluster plain.csv groups.csv -k 2 --largest-component \
            --count-from 1 $options
        one_warning "$cause"
        equal "$(grep -c ',[01]$' out)" 12
    done
}

test_balance_stands_beside_that_of_a_perfect_mirror() {
    sample
    nodes 'print i "," (i % 3 ? "a" : "b")' >groups.csv
    labels 'i > 6'
    judged 0 passes audit plain.csv groups.csv labels.csv
    equal "$(reported average_balance) $(reported whole_balance)" "0.5 0.5"
    says "a perfect mirror has a balance of 0.500"
    has page.html "a perfect mirror of these groups has 0.500"
}

test_each_attribute_is_judged() {
    pupils
    labels 'i > 6'
    judged 3 "falls short" audit plain.csv pupils.csv labels.csv --attributes sex,hand
    checked yes "By 'sex', every group's share"
    checked no "By 'hand', not every group's share of every cluster is between 80% and 125% of its share of the whole (found: 0.0% to 183.4%). Group 'hand: left' is 0.0% of cluster '1' (0 of 5) and 36.4% of the whole. Shares leave out 1 node of unknown group."
    one_warning "Group 'hand: left' is 0.0% of cluster '1'"
    equal "$(reported group_counts), $(reported unknown_nodes)" "3 3 4 2 3 3 0 5, 1"
    has report.json '"sex", "groups": ["F", "M"], "first_group": 0, "unknown_nodes": 0, "proportionality": 1, "average_balance": 1,' \
        '"hand", "groups": ["left", "right"], "first_group": 2, "unknown_nodes": 1, "proportionality": 0, "average_balance": 0.25,'
    says "cluster  size  left  right  (unknown)" "      1     6     0      5          1"
    has page.html "Make-up of each cluster, by <bdi>hand" "<h3>By <bdi>sex"
}

test_attributes_reach_the_library() {
    pupils
    judged 0 passes cluster plain.csv pupils.csv -k 2 --attributes sex,hand -o labels.csv
    equal "$(sed -n '2,5s/.*,//p' labels.csv | sort | tr -d '\n')" 0011
    judged 0 passes audit plain.csv pupils.csv labels.csv --attributes sex,hand
    exits 1 cluster plain.csv pupils.csv -k 11 --attributes sex,hand
    says "allow at most 10"
}

test_an_attribute_without_groups_is_not_checked() {
    sample
    { echo id,blank,sex && nodes 'print i ",," g'; } >pupils.csv
    judged 0 passes cluster plain.csv pupils.csv -k 2 --attributes blank,sex
    checked - "By 'blank', there are not two known groups"
    one_warning "no known group in 'blank'"
    equal "$(reported group_counts)" "0 3 3 0 3 3"
}

test_crossed_columns_that_fall_short_suggest_attributes() {
    pupils
    judged 3 "falls short" cluster plain.csv pupils.csv -k 3 --group-column sex,hand -o labels.csv
    one_warning --attributes
    judged 3 "falls short" audit plain.csv pupils.csv labels.csv --group-column sex,hand
    one_warning --attributes
    exits 3 cluster plain.csv pupils.csv -k 5 --group-column hand
    lacks err --attributes
}

test_ceiling() {
    sample
    labels 'i > 4'
    judged 0 passes audit plain.csv groups.csv labels.csv --max-size 8
    checked yes "Every cluster has at most 8 nodes (the largest has 8)."
    judged 3 "falls short" audit plain.csv groups.csv labels.csv --max-size 7
    checked no "Not every cluster has at most 7 nodes: cluster '1' has 8."
    one_warning "at most 7 nodes"
    equal "$(reported max_size) $(reported max_size_met) $(reported floors_met)" "7 false true"
    has page.html "<td class=below>&#10007; 8<"
    judged 0 passes cluster plain.csv groups.csv -k 3 --max-size 4
    equal "$(reported cluster_sizes)" "4 4 4"
}

test_broken_rules_are_named_by_id_and_line() {
    sample
    labels 'i > 6 ? "east" : "west"'
    lines rules.csv rule,id,other together,1,2 apart,3,4 apart,3,9 fix,12,west apart,7,8
    judged 3 "falls short" audit plain.csv groups.csv labels.csv --rules rules.csv --min-size 7
    checked yes "Every rule that two nodes share a cluster is kept (1 in all)."
    checked no "Of 3 rules that two nodes are in different clusters, 2 are broken: apart '3' and '4' (line 3), apart '7' and '8' (line 6)."
    checked no "Of 1 rule that a node is in a given cluster, 1 is broken: fix '12' in cluster 'west' (line 5)."
    one_warning "apart '3' and '4' (line 3)"
    lacks warning floor
    has report.json '{"rule": "apart", "id": "7", "other": "8", "line": 6}' \
        '{"rule": "fix", "id": "12", "other": "west", "line": 5}' '{"together": 1, "apart": 3, "fix": 1}'
    equal "$(reported rules_met) $(grep -c '"line"' report.json)" "false 3"
}

test_rules_reach_the_library() {
    sample
    lines rules.csv rule,id,other together,1,12 apart,3,4 fix,1,1
    judged 0 passes cluster plain.csv groups.csv -k 2 --rules rules.csv
    equal "$(grep -c -x -e 1,1 -e 12,1 out) $(grep -c -x -e 3,0 -e 4,0 out)" "2 1"
    has report.json '"broken_rules": []'
}

# No two clusters keep a ring of five apart, though no single rule contradicts another.
test_rules_that_cannot_be_met_fall_short() {
    sample
    lines rules.csv rule,id,other apart,1,2 apart,2,3 apart,3,4 apart,4,5 apart,5,1
    judged 3 "falls short" cluster plain.csv groups.csv -k 2 --rules rules.csv
    one_warning "1 is broken: apart '" "(line "
    equal "$(grep -c ',[01]$' out)" 12
}

test_moves_are_counted() {
    sample
    labels 'i < 7'
    sed '/^12,/d' labels.csv >before.csv
    judged 0 passes cluster plain.csv groups.csv -k 2 --previous before.csv
    same out labels.csv
    checked yes "0 of the 11 nodes with an earlier cluster have left it, and 1 is new. The limit is 0,"
    equal "$(reported moves) $(reported new_nodes) $(reported embed) $(reported solved_nodes)" "0 1 0 0"
    labels 'i % 2'
    judged 0 passes cluster plain.csv groups.csv -k 2 --previous labels.csv --max-moves 0
    equal "$(reported moves)" "$(grep -cvxFf labels.csv out)"
    holds "$(reported moves) > 0"
}

test_audit_judges_moves_where_none_was_needed() {
    sample
    labels 'i % 2' && mv labels.csv unfair.csv
    labels 'i > 4' && mv labels.csv fair.csv
    labels 'i > 6'
    set -- audit plain.csv groups.csv labels.csv --previous
    judged 0 passes "$@" fair.csv
    checked - "2 of the 12 nodes with an earlier cluster have left it."
    judged 0 passes "$@" fair.csv --max-moves 2
    checked yes "2 of the 12"
    judged 3 "falls short" "$@" fair.csv --max-moves 1
    checked no "2 of the 12 nodes with an earlier cluster have left it. The limit is 1, beyond what the floors and rules need, and they needed none."
    judged 0 passes "$@" unfair.csv --max-moves 1
    checked - "6 of the 12"
}

run_tests
