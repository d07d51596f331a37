#!/bin/sh
# GROUPS, and how the graph's ids meet it.
. "$FAIRSMW_ROOT/tests/cli/lib.sh"

ids() { sed '1d; s/,[^,]*$//' out | tr '\n' ' '; }

test_layouts() {
    sample
    reference edges.csv groups.csv
    for rows in 'print i "," g' 'print i "\t" g' 'print i, g' 'print i "; " g' 'print i "," i % 2' \
        'if (i == 1) print "Nummer;Geschlecht"; print i ";" g' \
        'if (i == 1) print "group,id"; print g "," i' \
        'if (i == 1) print ",0"; print i "," g' \
        'if (i == 1) print ",id,group,age"; print i - 1 "," i "," g "," 30' \
        'if (i == 1) print "Class of 2024\n\n,,\n,id,sex"; print "," i "," g'; do
        nodes "$rows" >layout
        reads_alike edges.csv layout
        no_warning
    done
    echo 0,1 >margin_edges
    printf '%s\n' ,0,1 ,1,0 ,2,0 ,3,1 >margin
    clusters margin_edges margin
    equal "$(ids)" "0 1 2 3 "
}

test_one_group_a_line() {
    sample
    reference edges.csv groups.csv
    edges 'print a - 1, b - 1, w' >from_zero
    for rows in 'print g' 'if (i == 1) print "gender"; print g' 'print i % 2' \
        'print i % 2 ? "North America" : "South Asia"' \
        'if (i == 1) print "region"; print i % 2 ? "North America" : "South America"'; do
        nodes "$rows" >lines
        reads_alike from_zero lines
        no_warning
    done
    equal "$(ids)" "0 1 2 3 4 5 6 7 8 9 10 11 "
    reads_alike from_zero lines --group-column region
    reads_alike edges.csv lines
    says "warning: edges.csv:14: the graph has a node 12 and no node 0" "--count-from 1"
    equal "$(ids)" "1 2 3 4 5 6 7 8 9 10 11 12 "
    nodes 'print i == 5 ? "" : g' >gap
    clusters from_zero gap --proportionality off
    says "warning: gap:5: each line is a node"
    equal "$(reported unknown_nodes)" 1
}

test_wide_table() {
    sample
    reference edges.csv groups.csv
    { echo id,Site,Sex,Age && nodes 'print i "," (i % 4 < 2 ? "N" : "S") "," g "," 20 + i'; } >wide
    refuses "wide:1: which of the 4 columns is meant? Give --group-column and one of 'id' 'Site'" \
        edges.csv wide
    for column in Sex sex 3; do reads_alike edges.csv wide --group-column $column; done
    sed '1s/^/# /' wide >from_numpy
    reads_alike edges.csv from_numpy --group-column Sex
    clusters edges.csv wide --group-column Sex,2 --proportionality off
    equal "$(reported group_names)" '"F / N" "F / S" "M / N" "M / S"'
    equal "$(reported group_sizes)" "3 3 3 3"
    refuses "--group-column 'Race': there is no such column" edges.csv wide --group-column Race
}

test_id_column() {
    sample
    reference edges.csv groups.csv
    edges 'print name[a] "," name[b] "," w' >named
    { echo joined,sex,name && nodes 'print "2024-01-" i "," g "," name[i]'; } >last
    reads_alike named last --group-column sex
    { echo id,alias,sex && nodes 'print i "," name[i] "," g'; } >both
    refuses "is not in both, whose --id-column is column 1 'id'" named both --group-column sex
    reads_alike named both --group-column sex --id-column alias
    exits 2 cluster named both -k 2 --group-column sex --id-column 3
    says "name the same column"
    { echo login,name,sex && nodes 'print name[i] ",Person " i "," g'; } >logins
    reads_alike named logins --group-column sex
    reads_alike edges.csv logins --group-column sex --id-column none --count-from 1
}

test_unknown_spellings_are_counted() {
    sample
    nodes 'print i "," (i == 1 ? "" : i < 4 ? "NA" : i == 4 ? "Unknown" : g)' >some
    clusters edges.csv some
    says "4 nodes of unknown group: 1 empty, 2 'NA', 1 'Unknown'"
    equal "$(reported unknown_nodes) $(reported group_sizes)" "4 4 4"
    equal "$(grep -c ',[01]$' out)" 12
    nodes 'print i "," (i > 10 ? "?" : i % 2 ? "NA" : "EU")' >regions
    clusters edges.csv regions --unknown '?'
    equal "$(reported group_names) $(reported unknown_nodes)" '"EU" "NA" 2'
    clusters edges.csv regions --unknown '' --proportionality off
    says "warning: regions:11: '?' counts as a group"
}

test_case_and_spaces_make_no_new_group() {
    sample
    reference edges.csv groups.csv
    nodes 'print i "," (i == 3 ? "SÜD" : i == 5 ? "\" Süd \"" : i % 2 ? "Süd" : "Nord")' >mixed
    reads_alike edges.csv mixed
    says "mixed:3: 'SÜD' is taken as the same group as 'Süd'" "mixed:5: ' Süd ' is taken"
    equal "$(reported group_names)" '"Nord" "Süd"'
}

test_id_listed_twice() {
    sample
    reference edges.csv groups.csv
    echo 3,F >>groups.csv
    reads_alike edges.csv groups.csv
    says "warning: groups.csv:14: the id '3' comes twice"
    echo 3,M >>groups.csv
    refuses "groups.csv:15: the id '3' is given two groups, 'F' and 'M'; remove" edges.csv groups.csv
}

test_node_missing_from_groups() {
    sample
    reference edges.csv groups.csv
    printf '%s\n' 3,zed,1 amy,9,1 >>edges.csv
    refuses "edges.csv:20: node 'zed' is not in groups.csv; add it there" edges.csv groups.csv
    reads_alike edges.csv groups.csv --unlisted drop
    says "warning: edges.csv:20: groups.csv lacks 2 nodes"
    clusters edges.csv groups.csv --unlisted unknown
    equal "$(ids)$(reported unknown_nodes)" "1 2 3 4 5 6 7 8 9 10 11 12 amy zed 2"
}

test_strangers_above_the_edges_are_voiced() {
    sample
    { printf '%s\n' amy,zed bob,zed && edges 'print a "," b'; } >strangers
    clusters strangers groups.csv
    says "warning: strangers:1: 'amy,zed' is passed over"
}

test_counting_from_zero_and_from_one() {
    sample
    reference edges.csv groups.csv
    edges 'print a - 1, b - 1, w' >edges0
    nodes 'print i - 1 "," g' >groups0
    refuses "edges0:1: node '0' is not in groups.csv, whose ids run from 1 to 12" edges0 groups.csv
    says "give --count-from 0"
    reads_alike edges0 groups.csv --count-from 0
    refuses "edges.csv:14: node '12' is not in groups0" edges.csv groups0
    reads_alike edges.csv groups0 --count-from 1
    grep -v 12, edges.csv >last_alone
    clusters last_alone groups0
    says "warning: groups0:1: ids count from 0 and node 0 has no edge; give --count-from 1"
}

test_ids_come_back_as_given() {
    sample
    reference edges.csv groups.csv
    for id in 'name[@]' '@ * 1000' '"900719925474099300" @' '"1234567890123456789012345" @' \
        '"00" @' '(-@)' '@ ".5"' '"[" @ "]"' '13 - @'; do
        of() { echo "($id)" | sed "s/@/$1/"; }
        { echo source,target,weight && edges "print $(of a) \",\" $(of b) \",\" w"; } >graph
        nodes "print $(of i) \",\" g" >people
        reads_alike graph people
        no_warning
        equal "$(ids | tr -d '"')" "$(nodes "printf \"%s \", $(of i)")"
    done
}

test_integers_of_every_length() {
    sample
    reference plain.csv groups.csv
    list='split("0 7 07 10 99 123 4560 78901 234567 9999999 10000000 123456789", id, " ")'
    edges "$list"'; print id[a] "," id[b]' >graph
    nodes "$list"'; print id[i] "," g' >people
    reads_alike graph people
    no_warning
}

test_spellings_of_a_number_are_one_node() {
    sample
    reference edges.csv groups.csv
    edges 'printf "%.18e %d.0 %s\n", a, b, w' >floats
    reads_alike floats groups.csv
    nodes 'printf "%.2e,%s\n", i, g' >float_groups
    reads_alike edges.csv float_groups
    has out 1.20e+01,
}

test_ids_listed_apart_are_never_merged() {
    printf '%s\n' 1,F 01,M 1.0,F 1e0,M 9007199254740992,F 9007199254740993,M a,F A,M >people
    printf '%s\n' 1,01 1.0,1e0 9007199254740992,9007199254740993 a,A >graph
    clusters graph people
    equal "$(reported nodes) $(reported edges) $(reported isolated_nodes)" "8 4 0"
    echo 001,a >>graph
    refuses "graph:5: '001' could be any of several ids" graph people
}

test_header_in_doubt() {
    edges 'print name[a] "," name[b]' >graph
    { echo Nobody,Else && nodes 'print name[i] "," g'; } >people
    clusters graph people
    says "warning: people:1: 'Nobody,Else' is taken as the header; --header"
    clusters graph people --header yes
    no_warning
    clusters graph people --header no --proportionality off
    equal "$(reported nodes)" 13
}

test_largest_component() {
    sample
    reference edges.csv groups.csv
    cp out connected
    { echo id,group && echo x,NA && sed 1d groups.csv && echo y,M && echo z,F; } >more
    echo x,y,1 >>edges.csv
    clusters edges.csv more --largest-component
    equal "$(grep ',$' out | tr '\n' ' ')" "x, y, z, "
    grep -v ',$' out >kept
    same kept connected
    has embedding.csv x,,
    equal "$(reported nodes) $(reported nodes_left_out) $(reported group_names)" '12 3 "F" "M"'
    mv out labels.csv
    exits 0 audit edges.csv more labels.csv
    says "3 of the 15 nodes have no cluster"
}

test_typed_spellings_are_one_group() {
    lines graph '1 2' '2 3' '3 4'
    lines people id,group "1,don't know" 2,F '3,Don’t know.' 4,Ｆ
    exits 0 cluster graph people -k 1 --report report.json
    equal "$(reported group_sizes)" "2 2"
    says "warning: people:5: 'Ｆ' is taken as the same group as 'F'"
}

run_tests
