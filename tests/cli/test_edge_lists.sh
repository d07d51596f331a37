#!/bin/sh
# Edge lists, as people and programs write them.
. "$FAIRSMW_ROOT/tests/cli/lib.sh"

test_delimiters_with_and_without_header() {
    sample
    reference edges.csv groups.csv
    for delimiter in ',' ';' '\t' ' ' '|' ', ' '   ' ' ; '; do
        edges "print a \"$delimiter\" b \"$delimiter\" w" >bare
        reads_alike bare groups.csv
        no_warning
        awk "NR == 1 { print \"from${delimiter}to${delimiter}weight\" } 1" bare >titled
        reads_alike titled groups.csv
        no_warning
    done
}

test_order_direction_and_repeats_do_not_matter() {
    sample
    reference edges.csv groups.csv
    edges 'print b, a, w' | sort -r >reversed
    reads_alike reversed groups.csv
    edges 'print a, b, w; print b, a, w; print a, b, w; print a, (a + 5) % 12 + 1, 0' >repeated
    reads_alike repeated groups.csv
    no_warning
    equal "$(reported edges)" 18
}

test_larger_of_two_weights_is_kept() {
    sample
    reference edges.csv groups.csv
    echo 2,1,0.5 >>edges.csv
    reads_alike edges.csv groups.csv
    says "between '2' and '1' has the weights 0.5 and 2.5"
    has report.json "the larger is kept"
}

test_self_loop_is_one_edge() {
    sample
    echo 4,4 >>plain.csv
    clusters plain.csv groups.csv
    equal "$(reported edges)" 19
}

test_snap_and_konect() {
    sample
    reference plain.csv groups.csv
    printf '# Undirected graph: a, b; c\n# Nodes: 12 Edges: 18\n# FromNodeId\tToNodeId\n' >snap
    edges 'print a "\t" b' >>snap
    reads_alike snap groups.csv
    no_warning
    { printf '%% sym unweighted\n%% 18 12 12\n' && edges 'print a, b " "'; } >konect
    reads_alike konect groups.csv
    no_warning
    reference edges.csv groups.csv
    { echo '% sym posweighted' && edges 'print a, b, w, 1200000000 + NR'; } >timed
    reads_alike timed groups.csv
    no_warning
}

test_comments_anywhere() {
    sample
    reference plain.csv groups.csv
    edges 'print a, b, "# row", NR; if (NR % 5 == 0) print "#checked so far\n% yes"' >remarks
    reads_alike remarks groups.csv
    no_warning
}

test_networkx() {
    sample
    reference plain.csv groups.csv
    edges 'print a, b, "{}"' >empty
    reads_alike empty groups.csv
    reference edges.csv groups.csv
    edges 'print a, b, w == 1 ? "{}" : "{\047weight\047: " w "}"' >weighted
    reads_alike weighted groups.csv
    no_warning
    edges 'print a, b, "{\047old_weight\047: 9, \047weight\047: np.float64(" w "), \047x\047: 1}"' >rich
    reads_alike rich groups.csv
    edges 'print a "," b ",{\047kind\047: \047weight\047, \047cost\047: " w "}"' >keyed
    reads_alike keyed groups.csv --weight-column cost
    refuses "no edge has that key" keyed groups.csv --weight-column price
}

test_gephi() {
    sample
    reference edges.csv groups.csv
    echo Source,Target,Type,Id,Label,Weight >gephi.csv
    edges 'print a "," b ",Undirected," NR "," (NR % 2 ? "" : "\"x, y\"") "," w' >>gephi.csv
    reads_alike gephi.csv groups.csv
    no_warning
}

test_pandas_and_r() {
    sample
    reference plain.csv groups.csv
    for header in ,source,target ,0,1 '"","V1","V2"'; do
        { echo "$header" && edges 'print NR "," a "," b'; } >indexed
        reads_alike indexed groups.csv
    done
    { echo '"from" "to"' && edges 'print "\"" NR "\"", a, b'; } >from_r
    reads_alike from_r groups.csv
}

test_columns_in_any_order() {
    sample
    reference edges.csv groups.csv
    { echo weight,target,source && edges 'print w "," b "," a'; } >titled
    reads_alike titled groups.csv
    edges 'print 1400000000 + NR, a, b, "x", w' >untitled
    reads_alike untitled groups.csv --edge-columns 2,3 --weight-column 5
    refuses "no such column among 'weight' 'target' 'source'" titled groups.csv --weight-column cost
}

test_standard_input() {
    sample
    reference edges.csv groups.csv
    : >./-
    reads_alike - groups.csv <edges.csv
    reads_alike edges.csv - <groups.csv
    echo 1,13 >stranger
    refuses "standard input:1: node '13'" - groups.csv <stranger
}

test_third_column_that_may_be_a_time() {
    sample
    reference plain.csv groups.csv
    for time in '1400000000 + NR * 7919 % 100' '2020 - NR % 5' '20240100 + NR % 7' '20 * NR' \
        '45000.5 + NR % 7'; do
        edges "print a, b, $time" >timed
        clusters timed groups.csv
        says "timed:1: column 3 is taken as the weight but may be a time" "--weight-column none"
    done
    reads_alike timed groups.csv --weight-column none
    no_warning
    clusters timed groups.csv --weight-column 3
    no_warning
    { echo from to value && cat timed; } >vague
    clusters vague groups.csv
    says "vague:2: column 3 is taken as the weight but may be a time"
    { echo from to timestamp && cat timed; } >titled
    reads_alike titled groups.csv
    says "titled:1: column 3 'timestamp' seems to be a time and is ignored"
    edges 'print a, b, "2024-01-" NR' >dated
    reads_alike dated groups.csv
    says "dated:1: column 3 holds no weights"
}

test_bad_weights_name_their_line() {
    sample
    for weight in -1 NaN inf 1e999 heavy '#DIV/0!' 0x10; do
        { cat edges.csv && echo "4,9,$weight"; } >bad
        refuses "bad:20: the weight '$weight'" bad groups.csv
    done
}

test_damaged_rows_name_their_line() {
    sample
    for row in 4 4, 4,9,1,7 '"4,9'; do
        { cat plain.csv && echo "$row" && echo 5,8; } >bad
        refuses bad:20: bad groups.csv
    done
    { echo ,3 && edges 'print a "," b'; } >first
    refuses "first:1: an edge lacks one of its nodes" first groups.csv
    echo 4,9, >>edges.csv
    clusters edges.csv groups.csv
    says "edges.csv:20: the edge has no weight"
}

test_line_of_sizes_is_no_edge() {
    sample
    { echo 12 18 && edges 'print a, b'; } >counted
    refuses "counted:1: '12 18' may count the nodes and edges" counted groups.csv
    { echo 12 12 18 && edges 'print a, b, w'; } >bannerless
    refuses "bannerless:1: '12 12 18' may count" bannerless groups.csv
    nodes 'print 13 - i, (23 - i) % 12 + 1' >ring
    clusters ring groups.csv
    says "ring:1: '12 11' may count"
    equal "$(reported edges)" 12
}

test_other_formats_are_named() {
    sample
    echo '<?xml version="1.0"?><graphml/>' >graph.xml
    refuses "looks like XML" graph.xml groups.csv
    printf '\037\213\010\0' >graph.gz
    refuses "gzip -dc" graph.gz groups.csv
    printf 'PK\003\004\024\0' >groups.xlsx
    refuses "save the sheet as CSV" edges.csv groups.xlsx
    refuses "give GRAPH first" groups.csv edges.csv
}

test_nested_dictionaries() {
    four
    lines graph "1 2 {'meta': {'weight': 9}, 'weight': 2}" "2 3 {'meta': {'weight': 9}}" \
        "3 4 {'a': \"it's }, 'weight': 7 # {\", 'b': [1, {'c': (2, 3)}], 'weight': '0.5'} # seen" \
        "1 4 {'size': '5 \"', 'weight': Decimal('0.25')}"
    weighs 3.75 graph four
    no_warning
    lines quoted source,target,data "1,2,\"{'meta': {'weight': 9}, 'weight': 2}\"" '3,4,{"weight": 3}'
    weighs 5 quoted four
    lines nested "1 2 {'meta': {'cost': 9}}"
    refuses "no edge has that key" nested four --weight-column cost
    lines open "1 2 {'weight': 2}" "3 4 {'weight': 2"
    refuses "open:2: the dictionary" open four
}

test_tabs_and_spaces_mixed() {
    sample
    reference edges.csv groups.csv
    for rows in 'print a " " b "\t" w "\t" 1095183096 + NR' 'print a "\t" b " " w' \
        'print a "\t" b "\t" w " " 1095183096 + NR'; do
        { echo '% sym positive' && edges "$rows"; } >mixed
        reads_alike mixed groups.csv
        no_warning
    done
}

test_rows_that_name_several_friends() {
    four
    for header in student,friend1,friend2 'id,Choice 1,Choice 2' 'who,best friend,second friend' \
        pupil,friend_a,friend_b; do
        lines survey "$header" 1,2,3 2,1,4 3,4,1 4,3,2
        weighs 4 survey four
        says "an adjacency list of 4 rows"
        no_warning
    done
    lines both name,sex,age,friend1,friend2,friend3 Ann,F,9,Bo,Cy, Bo,M,9,Ann,NA, Cy,F,8,Di,, Di,M,9,,,
    counts "4 3" both both --group-column sex
    says "1 of them with no neighbour"
    no_warning
    lines bare Ann,Bo,Cy Bo,Ann,Di Cy,Di,Ann Di,Cy,Bo
    counts "4 4" bare both --group-column sex
    lines chosen who,age,x,y 1,9,2,3 2,9,1,4
    counts "4 3" chosen four --edge-columns who,x,y
    lines weighted a,b,cost 1,2,3 2,3,4 3,4,1 4,1,2
    weighs 10 weighted four
}

test_the_pupil_may_follow_the_friends() {
    four
    lines survey friend1,friend2,student 2,3,1 ,,2 4,,3 ,,4
    counts "4 3" survey four
    says "nodes from column 3 'student'"
    lines contacts id,person1,person2 1,2,3 2,3,4
    counts "4 2" contacts four --edge-columns 2,3
}

test_friends_listed_in_one_cell() {
    four
    for list in '"2,3"' '2;3' '"2, 3"' '2|3' '2 3' '"[2, 3]"' "\"['2', '3']\""; do
        lines survey id,friends "1,$list" 2,1 3, "4,$list"
        counts "4 4" survey four
        no_warning
    done
    lines form 'time,name,sex,friends' '9:00,Ann Lee,F,"Bo, Cy"' '9:05,Bo,M,Ann Lee' 9:10,Cy,F,none \
        '9:15,Di,M,"Ann Lee, Bo, Cy"'
    counts "4 5" form form --group-column sex --id-column name
    lines slip id,friends '1,2;3' '2,3;4' '3,1;5' '4,1;2'
    refuses "slip:4: node '5' is not in four" slip four
    lines commas 'a;b;cost' '1;2;3,4' '2;3;1,2' '3;4;2,1'
    weighs 6.7 commas four
}

test_ids_from_a_word_processor() {
    lines people id,group "O'Neil,a" 'Ann Lee,b' Mary-Jo,a Di,b
    printf 'source,target\nO’Neil,Ann\302\240Lee\nMary–Jo,Di\n' >graph
    counts "4 2" graph people
    has out "O'Neil," Mary-Jo,
    lines graph source,target Mary-Jo,DI
    refuses "node 'DI' is not in people, which has 'Di'" graph people
    four
    printf '1\302\2402\n3\302\2404\n' >pasted
    counts "4 2" pasted four
}

test_adjacency_list_is_named_and_read_on_request() {
    sample
    reference plain.csv groups.csv
    for first in i 'i ":"'; do
        nodes "s = $first"'; for (j = i; j <= 12; j++) if (W[i, j]) s = s " " j; print s' >list
        refuses "this looks like an adjacency list" list groups.csv
        reads_alike list groups.csv --format adjacency
    done
}

test_ends_are_found_by_their_ids() {
    sample
    reference plain.csv groups.csv
    role='(a % 2 ? "F" : "M") "\t" (b % 2 ? "F" : "M")'
    for rows in 'print 20 * NR "\t" a "\t" b "\t" '"$role" 'print 1400000000 + NR, a, b' \
        'print "2024-03-01,09:" 10 + NR "," a "," b' 'print 100 * NR, a, b, 1, 2' 'print a, "knows", b' \
        'if (NR == 1) print "time,i,j"; print NR % 12 + 1 "," a "," b'; do
        edges "$rows" >contacts
        reads_alike contacts groups.csv
        says "hold the ids of groups.csv"
        no_warning
    done
    edges 'print a + 100, b, 1 + NR % 2' >strangers
    refuses "node '101' is not in groups.csv" strangers groups.csv
}

test_ids_that_hold_spaces() {
    lines people 'Ann Lee,a' 'Ben Ng,b' Cy,a 'Di van Dam,b'
    for row in 'Ann Lee Ben Ng' 'Cy Di van Dam 2'; do
        lines graph "$row" "$row"
        refuses "holds spaces, which also split this file's cells" graph people
    done
    lines graph '"Ann Lee" "Ben Ng"' 'Cy "Di van Dam"'
    counts "4 2" graph people
}

test_formats_that_are_not_read_are_named() {
    four
    named() {
        format=$1
        shift
        lines graph "$@"
        refuses "this looks like $format" graph four
    }
    named "Graphviz's DOT" '/* by igraph */' 'graph {' '1 -- 2;' '}'
    named "Graphviz's DOT" '// ties' 'strict digraph "my ties"' '{ 1 -> 2 }'
    named "Graphviz's DOT" 'graph G{1--2}'
    named LGL '# 1' '2 1.5' 3 '# 2' 4
    named LGL '# 1' '2 3' '# 3' '4 1'
    named "LEDA's" '#header' LEDA.GRAPH void void -2 4
    named "DIMACS's" 'c a ring' 'p edge 4 2' 'e 1 2' 'e 3 4'
    named "UCINET's" 'dl n=4 format=edgelist1' data: '1 2'
    named "NetworkX's multiline" '# GMT' '1 2' '2 {}' '3 {}'
    named JSON '{"nodes": [], "links": []}'
    named "a web page" '<!DOCTYPE html>' '<html lang=en>'
}

run_tests
