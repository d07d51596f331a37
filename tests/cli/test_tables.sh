#!/bin/sh
# cluster --table: rows in place of a graph.
. "$FAIRSMW_ROOT/tests/cli/lib.sh"

# table HEADER AWK writes 60 rows i of group g. x sets three true clusters c apart, and y is noise.
table() {
    awk 'BEGIN { print "'"$1"'"; for (i = 0; i < 60; i++) {
        c = i % 3; g = i % 2 ? "F" : "M"; x = 100 * c + i * 7 % 11 + 0.5; y = i * 5 % 13
        '"$2"' } }'
}

clusters_table() { clusters --table "$@" --group-column sex; }
reference_table() { reference --table "$@" --group-column sex; }
table_reads_alike() { reads_alike --table "$@" --group-column sex; }

test_finds_the_clusters_and_says_how() {
    table name,sex,x,job,site 'print "p" i "," g "," x ",job" c ",here"' >rows.csv
    table id,cluster 'print "p" i "," c' >truth.csv
    exits 0 cluster --table rows.csv --group-column sex -k 3 --truth truth.csv -o labels.csv
    says "column 1 'name': ids, left out" "column 2 'sex': groups, left out" \
        "column 3 'x': numbers, standardised" "column 4 'job': 3 words, one-hot" \
        "column 5 'site': left out, since it does not vary" "error rate 0.00%"
    has labels.csv p59,
    exits 0 audit --table rows.csv --group-column sex labels.csv
    says "Ncut 0.0000"
}

test_units_do_not_matter() {
    table sex,x,y 'print g "," x "," y' >rows.csv
    reference_table rows.csv
    table sex,x,y 'print g "," x * 1024 "," y / 8' >scaled.csv
    table_reads_alike scaled.csv
    table 'sex;x;y' 'sub(/\./, ",", x); print g ";" x " €;" y "%"' >european.csv
    table_reads_alike european.csv
    no_warning
}

test_one_column_settles_the_decimal_mark_of_another() {
    table sex,x,y 'print g "," x "," (y + 1) * 1024' >rows.csv
    reference_table rows.csv
    table 'sex;x;y' 'sub(/\./, ",", x); printf "%s;%s;%.3f\n", g, x, (y + 1) * 1.024' >european.csv
    table_reads_alike european.csv
    no_warning
}

test_ids_and_groups_stay_out_of_the_distance() {
    table sex,x,y 'print g "," x "," y' >rows.csv
    reference_table rows.csv
    table ,id,x,y,sex,order_id 'print i "," 900 - i "," x "," y "," g "," i * 37 % 61' >ids.csv
    table_reads_alike ids.csv
    says "column 1: other ids, left out" "column 6 'order_id': other ids, left out"
    has out 841,
    table x,y,sex,name 'print x "," y "," g ",p" i' >last.csv
    table_reads_alike last.csv
    has out p59,
    table sex,x,y,z 'print g "," x "," y "," i * i' >extra.csv
    table_reads_alike extra.csv --ignore-column z
    table sex,x,nodes 'print g "," x "," y' >measured.csv
    table_reads_alike measured.csv
}

test_audited_column_stays_out_of_the_distance() {
    table sex,x,office 'print g "," x "," c' >rows.csv
    exits 0 audit --table rows.csv --group-column sex rows.csv --label-column office
    says "column 3 'office': labels, left out"
}

test_missing_cells_take_the_mean() {
    table sex,x,y 'print g "," x "," (i < 4 ? 2 : 1 + 2 * (i % 4 < 2))' >filled.csv
    clusters_table filled.csv
    mv out expected_labels
    table sex,x,y 'split(",NA,?,n/a", gap, ","); print g "," x "," (i < 4 ? gap[i + 1] : 1 + 2 * (i % 4 < 2))' >gaps.csv
    clusters_table gaps.csv
    says "column 3 'y': numbers, standardised; 4 missing, given the mean"
    no_warning
    same out expected_labels
    table sex,x,job 'print g "," (i == 7 ? "about 5" : x) "," (i == 3 ? "" : "job" c)' >slip.csv
    clusters_table slip.csv
    says "warning: slip.csv:9: column 2 'x' holds numbers, so 'about 5' counts as missing" \
        "3 words, one-hot; 1 missing"
}

test_numbers_as_categories() {
    table sex,x,job 'print g "," x ",job" y' >words.csv
    reference_table words.csv
    table sex,x,job 'print g "," x "," y' >codes.csv
    table_reads_alike codes.csv --categorical job
}

test_duplicates_outliers_and_few_rows() {
    table sex,x 'print g "," (i == 0 ? "1e300" : c)' >extreme.csv
    clusters_table extreme.csv
    equal "$(reported isolated_nodes) $(reported converged)" "0 true"
    printf '%s\n' sex,x F,1 M,2 F,8 M,9 >few.csv
    clusters_table few.csv
    says "joined to its 3 nearest"
    clusters_table few.csv --neighbors 1
    equal "$(reported edges)" 2
}

test_numbered_titles_of_pandas() {
    table 0,1,2,3 'print x "," y "," c "," i % 2' >rows.csv
    clusters --table rows.csv --group-column 3
    equal "$(reported nodes) $(reported group_sizes)" "60 30 30"
    says "warning: rows.csv:1: '0,1,2,3' is taken as the header"
}

test_bad_tables() {
    table id,sex 'print i "," g' >bare.csv
    refuses "no column is left to measure distances by" --table bare.csv --group-column sex
    table id,sex,x 'print i % 59 "," g "," x' >twice.csv
    refuses "twice.csv:61: the id '0' comes twice" --table twice.csv --group-column sex
    table sex,x,y 'print g "," x "," y (i == 9 ? ",5" : "")' >ragged.csv
    refuses "ragged.csv:11:" --table ragged.csv --group-column sex
}

run_tests
