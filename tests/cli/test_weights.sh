#!/bin/sh
# What the numbers of a graph mean: repeats, loops, distances and Laplacians.
. "$FAIRSMW_ROOT/tests/cli/lib.sh"

test_repeats() {
    four
    lines contacts '1 2' '2 1' '1 2' '3 4' '2 3' '3 4'
    weighs 3 contacts four
    says "3 of the 6 edges listed repeat a pair" "--repeats sum"
    weighs 6 contacts four --repeats sum
    says "their weights are added up"
    equal "$(reported edges) $(reported repeats)" '3 "sum"'
    lines konect '% sym positive' '1 2 2 100' '1 2 3 200' '3 4 0.5 300'
    weighs 5.5 konect four --repeats sum
    no_warning
    weighs 3.5 konect four --repeats max
    no_warning
    weighs 3 konect four --repeats sum --weight-column none
    lines huge '1 2 1e308' '2 1 1e308'
    refuses "add up to too large a number" huge four --repeats sum
}

test_symmetric_matrix_repeats_nothing() {
    four
    lines dense 0,2,0,0 2,0,1,0 0,1,0,4 0,0,4,0
    lines metis '4 3 1' '2 2' '1 2 3 1' '2 1 4 4' '3 4'
    for graph in dense metis; do
        weighs 7 $graph four --repeats sum
        lacks err repeat
        weighs 7 $graph four
        lacks err repeat
    done
}

test_node_with_only_a_loop_is_isolated() {
    four
    lines graph '1 2' '2 3' '1 3' '4 4'
    counts "4 4" graph four
    says "1 self-loop, as at '4'" "warning: graph: 1 of the 4 nodes has no edge"
    equal "$(reported isolated_nodes)" 1
}

# distances AWK prints the matrix of the sample's nodes as points at x, with AWK for each cell d.
distances() {
    nodes 'for (j = 1; j <= 12; j++) { d = x(i) - x(j); if (d < 0) d = -d; '"$1"'
        printf "%s%s", d, j < 12 ? "," : "\n" } } }
        function x(i) { { return i + 100 * (i > 6)'
}

test_distances() {
    sample
    nodes 'print i "," (i > 6)' >truth
    distances '' >full
    clusters full groups.csv
    says "warning: full: the weights fill all but the diagonal" "--weights distance"
    clusters full groups.csv --weights similarity
    no_warning
    set -- groups.csv --weights distance --neighbors 2 --truth truth
    reference full "$@"
    no_warning
    equal "$(reported error_rate) $(reported edges) $(reported neighbors)" "0 15 2"
    distances 'if (j > i) d = 0' >triangle
    reads_alike triangle "$@"
    distances 'd *= 1024' >scaled
    reads_alike scaled "$@"
    { echo a,b,distance && awk -F, '{ for (j = 1; j < NR; j++) print NR "," j "," $j }' full; } >list
    reads_alike list "$@"
    clusters list groups.csv
    says "the weights are titled as distances"
    { echo '%%MatrixMarket matrix array real general' && echo 12 12 && tr , '\n' <full; } >array
    reads_alike array "$@"
}

test_weight_of_a_distance() {
    lines people 1,x 2,x 3,x
    lines line 0,1,3 1,0,2 3,2,0
    weighs "(exp(-1) + exp(-2))" line people --format matrix --weights distance --neighbors 1
}

test_distance_of_zero() {
    four
    lines twins 0,0,5,6 0,0,5,6 5,5,0,1 6,6,1,0
    counts "4 4" twins four --weights distance --neighbors 1
    equal "$(sed 1d out | cut -d, -f2 | tr -d '\n')" 0011
    lines sparse 0,1,0,0 1,0,9,0 0,9,0,2 0,0,2,0
    counts "4 3" sparse four --weights distance
    says "for 3 pairs, 0 is taken as no distance given"
    lines similar 1,0.9,0.1,0.2 0.9,1,0.3,0.1 0.1,0.3,1,0.8 0.2,0.1,0.8,1
    counts "4 6" similar four --weights distance
    says "warning: similar: 4 nodes are at a distance from themselves"
}

test_laplacian_is_named_and_its_advice_works() {
    sample
    degree='d = 0; for (j = 1; j <= 12; j++) d += W[i, j]'
    nodes "$degree"'; for (j = 1; j <= 12; j++) printf "%s%s", i == j ? d : 0 - W[i, j], j < 12 ? "," : "\n"' >dense
    { nodes "$degree; print i, i, d" && edges 'print b, a, -w'; } >triplets
    { echo '%%MatrixMarket matrix coordinate real symmetric' && echo 12 12 30 && cat triplets; } >sparse
    { echo '%%MatrixMarket matrix array real general' && echo 12 12 && tr , '\n' <dense; } >array
    awk '{ print $1, $2, -$3 }' triplets >negated
    reference edges.csv groups.csv
    for graph in dense sparse array triplets negated; do
        refuses "those of a Laplacian; give --weights laplacian" $graph groups.csv
        reads_alike $graph groups.csv --weights laplacian
    done
    refuses "this is no Laplacian" edges.csv groups.csv --weights laplacian
    reference plain.csv groups.csv
    for graph in dense sparse; do reads_alike $graph groups.csv --weight-column none; done
}

test_advice_on_other_negative_weights_works() {
    four
    lines signed 0,1,0,0 1,0,-1,0 0,-1,0,2 0,0,2,0
    refuses "signed:2: the weight '-1' is negative; correct it, or give --weight-column none" signed four
    weighs 3 signed four --weight-column none
}

run_tests
