#!/bin/sh
# Matrix Market, METIS and adjacency matrices as CSV.
. "$FAIRSMW_ROOT/tests/cli/lib.sh"

banner='%%MatrixMarket matrix'

# rows SEPARATOR AWK prints the matrix, each row after what AWK makes of its number i.
rows() {
    nodes "s = $2; for (j = 1; j <= 12; j++) s = s (j > 1 ? \"$1\" : \"\") (W[i, j] + 0); print s"
}

# neighbours AWK prints METIS's lines, with what AWK makes of each neighbour j.
neighbours() {
    nodes "s = \"\"; for (j = 1; j <= 12; j++) if (W[i, j]) s = s \" \" $1; print s"
}

test_matrix_market() {
    sample
    reference edges.csv groups.csv
    { printf '%s\n' "$banner coordinate real symmetric" %remark '12 12 18' && edges 'print b, a, w'; } >a
    reads_alike a groups.csv
    { echo "$banner coordinate real general" && echo 12 12 36; } >b
    edges 'print a, b, w; printf "%d %d %.15e\n", b, a, w' >>b
    reads_alike b groups.csv
    no_warning
    { echo "$banner array real general" && echo 12 12 && rows '\n' '""'; } >c
    reads_alike c groups.csv
    { echo "$banner array real symmetric" && echo 12 12; } >d
    nodes 'for (j = i; j <= 12; j++) print W[i, j] + 0' >>d
    reads_alike d groups.csv
    reference plain.csv groups.csv
    { echo "$banner coordinate pattern symmetric" && echo 12 12 18 && edges 'print b, a'; } >e
    reads_alike e groups.csv
    { echo "$banner coordinate integer general" && echo 12 12 18 && edges 'print a, b, 1'; } >f
    reads_alike f groups.csv
    reads_alike a groups.csv --weight-column none
}

test_matrix_market_meets_any_groups_file() {
    sample
    reference plain.csv groups.csv
    { echo "$banner coordinate pattern symmetric" && echo 12 12 18 && edges 'print b, a'; } >a
    nodes 'print g' >bare
    reads_alike a bare
    no_warning
    nodes 'print name[i] "," g' >named
    reads_alike a named
    says "a:2: its nodes are taken to come in the order of named"
    nodes 'print i - 1 "," g' >from_zero
    reads_alike a from_zero
    says "warning: a:2: this file counts from 1 and from_zero from 0"
    reads_alike a from_zero --count-from 1
    no_warning
}

test_matrix_market_claims_are_checked() {
    sample
    try() {
        { echo "$banner $1" && echo "$2" && edges 'print b, a'; } >bad
        refuses "$3" bad groups.csv
    }
    try 'coordinate pattern general' '12 12 19' "bad:2: this claims 19 entries but the file holds 18"
    try 'coordinate pattern general' '12 12 17' "bad:2: this claims 17 entries"
    try 'coordinate pattern general' '12 12 999999999999' "more than the file holds"
    try 'coordinate pattern general' '12 13 18' "must be square"
    try 'coordinate pattern general' '4000000000 4000000000 18' "more than the limit"
    try 'coordinate pattern general' '11 11 18' "has 11 nodes but groups.csv lists 12"
    try 'coordinate real general' '12 12 18' "bad:3: '2 1' has 2 cells"
    try 'coordinate complex general' '12 12 18' "word 4 of the Matrix Market banner"
    try 'array real general' '1000000000 1000000000' "more than the file holds"
    try 'coordinate pattern general' '900000000 900000000 18' "bad:2: this claims 900000000 nodes"
    clusters bad groups.csv --unlisted unknown
    equal "$(reported nodes)" 12
    printf '%%%%MatrixMarket_matrix coordinate pattern general\n12 12 1\n1 2\n' >damaged
    refuses "damaged:1: word 1 of the Matrix Market banner" damaged groups.csv
    printf '%s\n' "$banner coordinate pattern general" '12 12 1' '0 2' >zero
    refuses "zero:3: '0' is no node from 1 to 12" zero groups.csv
}

test_metis() {
    sample
    reference plain.csv groups.csv
    { echo % remark && echo 12 18 && neighbours j; } >a
    reads_alike a groups.csv
    no_warning
    { echo 12 18 010 2 && neighbours j | sed 's/^/1 0/'; } >b
    reads_alike b groups.csv
    reference edges.csv groups.csv
    { echo 12 18 1 && neighbours 'j " " W[i, j]'; } >c
    reads_alike c groups.csv --format metis
    edges 'print a, b, 4 * w' >whole
    reference whole groups.csv
    { echo 12 18 111 && neighbours 'j " " 4 * W[i, j]' | sed 's/^/7 7/'; } >d
    reads_alike d groups.csv
}

# A comment among the lines sends the file through the careful passes.
test_metis_is_read_alike_quickly_and_carefully() {
    sample
    sort -r groups.csv >shuffled
    for people in groups.csv shuffled; do
        { echo 12 18 1 && neighbours 'j " " 4 * W[i, j]'; } >quick
        awk '1; NR == 2 { print "% remark" }' quick >careful
        reference careful $people
        reads_alike quick $people
    done
    sed '2s/2 10/2 11/' quick >uneven
    clusters uneven groups.csv
    says "has the weights 10 and 11"
    { cat quick && echo 1 2; } >longer
    refuses "but 13 lines follow" longer groups.csv
}

test_metis_empty_line_is_a_node() {
    printf '%s\n' F M F M F M >groups
    printf '%s\n' '6 4' '3 4' '' '1 4' '1 3 5' 4 >graph
    clusters graph groups
    equal "$(reported nodes) $(reported edges) $(reported isolated_nodes)" "6 4 2"
}

test_metis_claims_are_checked() {
    sample
    try() {
        { echo "$1" && neighbours j | sed "$2"; } >bad
        refuses "$3" bad groups.csv --format metis
    }
    try '12 19' '' "bad:1: as a METIS header this claims 19 edges"
    try '900000000 18' '' "claims 900000000 nodes, but 12 lines follow"
    try '4000000000 18' '' "more than the limit"
    try '12 18' '1s/6/13/' "bad:2: '13' is no node from 1 to 12"
    try '12 18' '1s/6/7/' "in the line of only one of its nodes"
    try 'twelve 18' '' "begins with its numbers of nodes and edges"
}

test_matrix_with_and_without_labels() {
    sample
    reference edges.csv groups.csv
    for separator in , ';' '\t' ' ' ', '; do
        rows "$separator" '""' >bare
        reads_alike bare groups.csv
        no_warning
    done
    { echo ,1,2,3,4,5,6,7,8,9,10,11,12 && rows , 'i ","' | sort -r; } >framed
    reads_alike framed groups.csv
    { echo 1,2,3,4,5,6,7,8,9,10,11,12 && rows , '""'; } >above
    reads_alike above groups.csv
    { nodes 'printf "%sV%d", (i > 1 ? "," : ""), i' && echo && rows , '""'; } >from_r
    reads_alike from_r groups.csv
    { printf '""' && nodes 'printf ",\"V%d\"", i' && echo && rows , 'i ","'; } >from_r
    reads_alike from_r groups.csv
    nodes 'print name[i] "," g' >named
    rows , 'name[i] ","' >beside
    reads_alike beside named
    { echo Friendships && nodes 'printf ",%s", name[i]' && echo && cat beside; } >titled
    reads_alike titled named
    sed 's/,0,/,,/g' framed >sparse
    reads_alike sparse groups.csv
    rows ';' '""' | tr . , >european
    reads_alike european groups.csv
    no_warning
}

test_matrix_doubts_are_voiced() {
    sample
    rows , '""' >matrix
    sed '1s/0$/9/' matrix >directed
    clusters directed groups.csv
    says "warning: directed:1: the matrix is not symmetric"
    nodes 'print 13 - i "," g' >backwards
    clusters matrix backwards
    says "warning: matrix:1: the matrix has no labels"
    sed 9q matrix >short
    refuses "short:1: as a matrix this has 12 columns but 9 rows" short groups.csv
    sed '5s/,0$//' matrix >ragged
    refuses "ragged:5: the row has 11 cells" ragged groups.csv
    { echo ,1,2,3,4,5,6,7,8,9,10,11,11 && rows , 'i ","'; } >twice
    refuses "twice:1: the label '11' comes twice" twice groups.csv
}

test_format_settles_an_ambiguous_layout() {
    printf '%s\n' 0,x 1,x 2,x >three
    printf '%s\n' 0,1,1 1,0,2 1,2,0 >square
    refuses "square:1: this reads both as a matrix and as an edge list; give --format" square three
    clusters square three --format matrix
    equal "$(reported edges)" 3
    clusters square three --format edges
    equal "$(reported edges)" 1
    printf '%s\n' 1,x 2,x 3,x 4,x >four
    printf '%s\n' '4 4' '2 4' '1 3' '2 4' '1 3' >ring
    refuses "ring:1: this reads both as a METIS graph and as an edge list" ring four
    clusters ring four --format metis
    equal "$(reported edges)" 4
    clusters ring four --format edges
    equal "$(reported edges)" 3
    printf '%s\n' a,x b,x c,x d,x >named
    clusters ring named
    says "a METIS graph"
    printf '%s\n' 0,1,2 0,2,1 2,0,1 1,1,0 >titled
    clusters titled three
    says "a matrix of 3 by 3, labelled"
}

test_matrix_market_from_scipy_and_fortran() {
    sample
    reference edges.csv groups.csv
    { echo "$banner coordinate real symmetric" && echo 12 12 18; } >fortran
    edges 'printf "%d %d %.8E\n", b, a, w' | tr E D >>fortran
    reads_alike fortran groups.csv
    reference plain.csv groups.csv
    { echo "$banner coordinate unsigned-integer symmetric" && echo 12 12 18; } >unsigned
    edges 'print b, a, 1' >>unsigned
    reads_alike unsigned groups.csv
}

test_metis_headers_that_graphchk_accepts() {
    four
    lines path '4 3 010 0' '1 2' '1 1 3' '1 2 4' '1 3'
    counts "4 3" path four
    says "a METIS graph"
    lines ring '4 4 % ring' '2 4' '1 3 % the second' '2 4' '1 3'
    counts "4 4" ring four
    says "a METIS graph"
}

test_matrix_of_truths() {
    sample
    reference plain.csv groups.csv
    for words in True/False TRUE/FALSE T/F yes/no; do
        rows , '""' | sed "s|[0-9.]*[1-9][0-9.]*|${words%/*}|g; s|0|${words#*/}|g" >bare
        reads_alike bare groups.csv
        no_warning
        { echo ,1,2,3,4,5,6,7,8,9,10,11,12 && awk '{ print NR "," $0 }' bare; } >framed
        reads_alike framed groups.csv
    done
    four
    lines small False,True,False,False True,False,True,False False,True,False,True False,False,True,False
    counts "4 3" small four
}

test_columns_in_another_order() {
    lines three 1,x 2,y 3,x
    for top in ,3,1,2 id,3,1,2 3,1,2 0,3,1,2; do
        lines matrix $top 1,0,0,5 2,2,5,0 3,0,0,2
        weighs 7 matrix three
        equal "$(reported edges)" 2
        no_warning
    done
    sample
    reference edges.csv groups.csv
    rows , '""' | awk -F, '{ s = $12; for (j = 1; j < 12; j++) s = s "," $j; print s }' >turned
    { echo 12,1,2,3,4,5,6,7,8,9,10,11 && cat turned; } >above
    reads_alike above groups.csv
    says "the rows are taken in the order of groups.csv"
    rows , 'i ","' | sort -r >beside
    reads_alike beside groups.csv
    no_warning
}

run_tests
