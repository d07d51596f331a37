#!/bin/sh
# What the report and the page add to the labels: eigenpairs, pieces, and what repeats the run.
. "$FAIRSMW_ROOT/tests/cli/lib.sh"

planted() { exits 0 generate edges.csv groups.csv "$@"; }
run() { exits 0 cluster edges.csv groups.csv -k 3 "$@"; }

test_labels_do_not_depend_on_the_outputs() {
    planted -n 3000 --degree 5
    run -o before.csv --seed 1
    for options in "" "--tol 1e-3" "--rounding kmeans" "--previous before.csv"; do
        run $options --quiet
        mv out expected
        for outputs in "--report report.json" "--report report.json --spectrum off --html page.html" \
            "--embedding embedding.csv"; do
            run $options $outputs
            same out expected
        done
    done
}

test_eigenpairs_are_exact_however_the_labels_came() {
    planted -n 3000 --degree 5
    eigenpairs() { echo "$(reported eigenvalues) $(reported residual) $(reported products)"; }
    run --rounding kmeans --report report.json --embedding expected.csv -o before.csv
    exact=$(eigenpairs)
    equal "$(grep -c '"spectrum": 0,' report.json) $(reported solved_nodes)" "1 3000" # one solve
    for options in "" "--previous before.csv"; do
        run $options --report report.json
        equal "$(eigenpairs)" "$exact"
        run $options --embedding embedding.csv --spectrum off
        same embedding.csv expected.csv
    done
}

test_spectrum_off() {
    planted -n 300
    run --report report.json --spectrum off --html page.html
    equal "[$(reported eigenvalues)] $(reported residual) $(reported products)" "[] null 0"
    has report.json '"spectrum": "off"' '"spectrum": 0,'
    holds "$(reported embed) > 0 && $(reported round) > 0"
    has page.html "from a rough solve, which need not be exact" "The gap between eigenvalues 3 and 4"
    run --report report.json --spectrum off --tol 1e-6
    equal "[$(reported eigenvalues)]" "[]"
    holds "$(reported residual) <= 1e-6"
}

test_a_table_tells_of_its_search() {
    lines rows.csv sex,x F,1 M,1 F,2 M,3 F,101 M,102 F,103 M,104
    exits 0 cluster --table rows.csv --group-column sex -k 2 --neighbors 2 --report report.json
    equal "$(reported neighbor_search)" '{"recall": 1, "distinct_rows": 7, "pieces": 2}'
}

# A path 1 to 6 with a loop at 3, a pair 7 and 8, node 9 with only a loop, and node 10 alone.
test_pieces_worked_by_hand() {
    lines edges.csv source,target,weight 1,2,1 2,3,1 3,4,1 4,5,1 5,6,1 3,3,2 7,8,2 9,9,1
    lines groups.csv id,group 1,a 2,b 3,a 4,b 5,a 6,b 7,a 8,b 9,b 10,a
    lines labels.csv 0 0 1 0 0 0 1 1 1 0
    exits 0 audit edges.csv groups.csv labels.csv --report report.json --html page.html
    equal "$(reported cluster_pieces), $(reported cluster_largest_pieces)" "3 3, 3 2"
    equal "$(reported cluster_stranded_nodes), $(reported stranded_nodes)" "0 1, 1"
    equal "$(reported weight_kept)" 0.8
    for file in err page.html; do has $file "Each cluster is in 3 connected pieces. 1 node is stranded" 80.0%; done
}

test_pieces_agree_with_networkx() {
    in_python networkx pieces.py
}

test_the_cost_of_fairness_is_that_of_a_run_without_floors() {
    planted -n 600 --degree 12
    kept() { awk "BEGIN { printf \"%.1f%%\", 100 * $(reported weight_kept) }"; }
    run --method sc --report report.json --html page.html -o labels.csv
    fair=$(kept)
    exits 0 audit edges.csv groups.csv labels.csv --method sc --html audit.html
    run --method sc --report report.json --proportionality off
    has page.html "Only the floor on size<td>$(kept)"
    run --method sc --report report.json --proportionality off --min-size off --html free.html
    holds "$(kept | tr -d %) > ${fair%\%}"
    for page in page.html audit.html; do
        has $page "keep <b>$fair</b> of the edge weight inside them. With the floors off, fairsmw keeps <b>$(kept)</b>"
    done
    lacks free.html "What fairness cost"
}

sum_of() { sha256sum <"$1" | cut -c1-64; }
needs_sha256sum() { command -v sha256sum >/dev/null || skip "there is no sha256sum"; }

test_every_input_is_hashed_as_it_was_saved() {
    needs_sha256sum
    sample
    { printf '\357\273\277' && sed 's/$/\r/' groups.csv; } >windows.csv
    nodes 'print i "," (i > 6)' >labels.csv
    nodes 'print i "," (i > 5)' >truth.csv
    nodes 'print i "," (i > 4)' >previous.csv
    lines rules.csv rule,id,other apart,1,12
    cat edges.csv | exits 0 audit - windows.csv labels.csv --truth truth.csv --rules rules.csv \
        --previous previous.csv --report report.json --html page.html
    for input in graph:edges groups:windows labels:labels truth:truth rules:rules previous:previous; do
        has report.json "\"${input%:*}\": \"$(sum_of "${input#*:}.csv")\""
        has page.html "$(sum_of "${input#*:}.csv")"
    done
}

# Around the ends of a block, where the padding changes, and over several chunks of a file.
test_hashes_at_every_length() {
    needs_sha256sum
    four
    for size in 54 55 56 57 63 64 65 119 120 128 5000000; do
        { printf '1 2\n3 4\n' && yes '# a remark' | head -c $((size - 8)); } >edges.txt
        exits 0 cluster edges.txt four -k 2 --report report.json
        has report.json "\"graph\": \"$(sum_of edges.txt)\""
    done
}

test_the_command_line_on_the_page_repeats_the_run() {
    planted -n 300 --degree 8
    mv edges.csv "it's \$HOME.csv"
    exits 0 cluster "it's \$HOME.csv" groups.csv -k 3 --seed 5 --unknown '' --report report.json --html page.html
    mv out expected
    has report.json '["fairsmw", "cluster", "it'\''s $HOME.csv", "groups.csv", "-k", "3", "--seed", "5", "--unknown", "", '
    has page.html "With $($RUNNER "$FAIRSMW" --version),"
    fairsmw() { exits 0 "$@"; }
    eval "$(sed -n "s/&#39;/'/g; s/^<pre>\(.*\)<\/pre>/\1/p" page.html)"
    same out expected
}

run_tests
