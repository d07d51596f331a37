#!/bin/sh
# Telling a header from data, and accounting for every row.
. "$FAIRSMW_ROOT/tests/cli/lib.sh"

rows() {
    count=$1
    shift
    exits 0 cluster --table "$@" -k 1 --report report.json
    equal "$(reported nodes)" "$count"
}

test_random_tables_come_back_whole() {
    in_python csv dialects.py tables
}

test_random_graphs_come_back_whole() {
    in_python csv dialects.py graphs
}

test_values_that_read_like_titles() {
    for word in no name id group student type value key; do
        printf '%s\n' F,@,@,@,@ M,yes,@,yes,@ F,yes,yes,@,yes M,@,yes,yes,yes | sed "s/@/$word/g" >bare
        { echo sex,a,b,c,d && cat bare; } >titled
        for options in '--group-column sex' '--group-column 1' '--group-column 1 --header yes'; do
            rows 4 titled $options
            says "header on line 1"
            no_warning
        done
        rows 4 bare --group-column 1
        says "no header"
        no_warning
    done
    lines repeats F,no,no M,yes,no F,no,yes M,yes,yes F,yes,no M,no,yes F,no,no
    rows 7 repeats --group-column 1
    lines copies F,no M,yes F,no M,yes
    rows 4 copies --group-column 1
    lines ring 1,2 2,3 3,4 4,1
    lines roles 1,student 2,member 3,user 4,user
    counts "4 4" ring roles
    no_warning
}

test_titles_that_read_like_values() {
    lines smokers smoker,age smoker,31 never,40 smoker,52 never,28
    rows 4 smokers --group-column 1
    lines years country,sex,2019,2020,2021 A,F,2000,2100,1990 B,M,2050,2010,2030 C,F,1980,2000,2040
    rows 3 years --group-column 2
    lines few 0,1 1,a 2,b 3,a 4,b
    lines ring 1,2 2,3 3,4 4,1
    counts "4 4" ring few
    says "warning: few:1: '0,1' is taken as the header"
}

test_an_option_or_a_named_column_wins() {
    lines table F,no,no M,yes,no F,no,yes M,yes,yes F,yes,no
    rows 4 table --group-column 1 --header yes
    rows 4 table --group-column F
    lines titled sex,x id,group F,1 M,2 F,3
    rows 5 titled --group-column 1 --header no
    rows 4 titled --group-column sex
    lines late Report,May,2024 'made by,HR,' team,x,y a,1,2 b,3,4 a,5,7
    rows 3 late --group-column team
    says "late:1: 'Report,May,2024' is passed over" "late:2: " "header on line 3"
    lines people a,F b,M c,F d,M
    lines graph a,b c,d b,c
    counts "4 2" graph people --edge-header yes
    counts "4 2" graph people --edge-columns a,b
    lines strangers x,y a,b c,d
    refuses "strangers:1: node 'x' is not in people" strangers people --edge-header no
}

test_title_as_wide_as_the_header() {
    sample
    reference plain.csv groups.csv
    { echo Spring,survey && echo Nummer,Geschlecht && nodes 'print i "," g'; } >people
    reads_alike plain.csv people
    says "warning: people:1: 'Spring,survey' is passed over as a title"
}

test_rows_that_begin_like_comments() {
    lines table note,sex,x '# 1 fan,F,1' '# only a remark' '% off,M,2' '#2,F,3' '# a,M,"4' '"' '' \
        '% b,"F' '",5' '#short' note,sex,x plain,M,6
    rows 6 table --group-column sex --id-column note
    has out '"# 1 fan"' '"% off"' '"#2"' '"% b"'
    says "passed over 2 comments, 1 empty row, 1 repeated header" \
        "table:2: 4 rows like a comment, but as wide as the others, and so kept"
    lines header '% done,sex' 10,F 20,M 70,F 90,M
    rows 4 header --group-column sex
    says "column 1 '% done': numbers"
    lines people '# 1,a' '# 2,b' '% 3,a' '% 4,b'
    lines graph '# exported, by hand' '# 1,# 2' '% 3,% 4' '# 2,% 3'
    counts "4 3" graph people
    says "graph: passed over 1 comment"
    lines matrix ',# 1,# 2,% 3,% 4' '# 1,0,1,0,0' '# 2,1,0,1,0' '% 3,0,1,0,1' '% 4,0,0,1,0'
    counts "4 3" matrix people
}

test_header_of_pandas_on_edges() {
    lines people 0,a 1,b 2,a 3,b
    lines floats 0,1,2 0,2,1.0 1,3,1.0 2,3,0.5
    counts "4 3" floats people
    says "warning: floats:1: '0,1,2' is taken as the header"
    lines wholes 0,1,2 0,2,1 1,3,1 2,3,5
    counts "4 4" wholes people
    says "warning: wholes:1: '0,1,2' is taken as an edge"
    counts "4 3" wholes people --edge-header yes
    no_warning
    counts "4 4" floats people --edge-header no
    no_warning
    lines sorted 0,1 0,2 1,3 2,3
    counts "4 4" sorted people
    says "sorted:1: '0,1' is taken as an edge"
    no_warning
    four
    lines from_one 0,1 1,2 3,4 2,3
    counts "4 3" from_one four
}

test_index_of_pandas_beside_the_ids() {
    sample
    reference plain.csv groups.csv
    for header in ,id,sex ,student,sex 'Unnamed: 0,pupil no,sex' index,Nummer,sex '"","id","sex"'; do
        { echo "$header" && nodes 'print i - 1 "," i "," g'; } >people
        reads_alike plain.csv people
        says "ids from column 2" "groups from column 3 'sex'"
    done
    { echo ,name,sex && nodes 'print i "," name[i] "," g'; } >people
    reads_alike plain.csv people --group-column sex
    edges 'print name[a] "," name[b]' >named
    reads_alike named people
    { echo ,id,cluster && nodes 'print i - 1 "," i "," (i > 6)'; } >labels
    exits 0 audit plain.csv groups.csv labels
    says "Ncut 0.2222"
}

test_every_row_of_a_graph_is_accounted_for() {
    four
    lines graph 'Ties in May' source,target,weight 1,2,1 '# remark' '' 2,1,1 2,3,0 source,target,weight \
        3,4,1 4,4,1 4,9,1
    counts "4 3" graph four --unlisted drop
    says "graph:1: 'Ties in May' is passed over" "an edge list of 6 rows under a header" \
        "passed over 1 comment, 1 empty row, 1 repeated header" "1 of its entries has weight 0" \
        "1 of its entries names a node that is dropped" "1 of the 4 edges listed repeats a pair" \
        "1 self-loop, as at '4'"
}

run_tests
