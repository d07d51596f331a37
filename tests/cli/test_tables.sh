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
    equal "$(reported edges)" 3 # two pairs and their link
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

test_ids_stay_out_even_if_they_repeat() {
    table sex,x,y 'print g "," x "," y' >rows.csv
    reference_table rows.csv
    for title in id_student uid ID_number EmployeeNumber patient_nbr userid 'Case No.' id student 'Respondent #' idno Matrikelnummer; do
        table "$title,sex,x,y" 'print 1000 + i * 7 % 20 "," g "," x "," y' >repeats.csv
        table_reads_alike repeats.csv
        says "column 1 '$title': ids, left out of the distance" "ids from the row numbers"
        table "sex,x,y,$title" 'print g "," x "," y "," 1000 + i * 7 % 61' >unique.csv
        table_reads_alike unique.csv
        says "ids from column 4"
    done
    for title in number_of_visits NumberOfStudents paid valid has_id; do
        table "sex,x,$title" 'print g "," x "," ("'$title'" == "has_id" ? y % 2 : y)' >measured.csv
        clusters_table measured.csv
        says "column 3 '$title': numbers"
    done
}

test_id_that_repeats_only_far_down() {
    awk 'BEGIN { print "user_id,sex,x"; for (i = 0; i < 1500; i++) print i % 1400 "," i % 2 "," i }' >rows.csv
    exits 0 cluster --table rows.csv --group-column sex -k 1
    says "rows.csv:1402: column 1 'user_id' repeats or is empty in 100 rows" "'user_id': ids, left out"
    equal "$(tail -n 1 out)" 1499,0
    refuses "the id '0' comes twice" --table rows.csv --group-column sex --id-column user_id
}

test_question_mark_is_missing() {
    table sex,x,job 'print (i == 9 ? "" : g) "," x "," (i % 7 ? "job" c : "")' >empty.csv
    reference_table empty.csv
    for gap in '?' ' ?' N/A null; do
        table sex,x,job 'print (i == 9 ? "?" : g) "," x "," (i % 7 ? "job" c : "'"$gap"'")' >gaps.csv
        table_reads_alike gaps.csv
        says "3 words, one-hot; 9 missing" "1 node of unknown group: 1 '?'"
        no_warning
    done
    table sex,x,pain 'print g "," x "," (c ? "level" c : "None")' >answers.csv
    clusters_table answers.csv
    says "3 words, one-hot"
    table sex,x,y 'print g "," x "," (i < 3 ? -99 : y)' >coded.csv
    clusters_table coded.csv --unknown -99
    says "column 3 'y': numbers, standardised; 3 missing"
}

# dated AWK writes the sample with a day d of month m in 2024, which is day n since 1970.
dated() {
    table when,sex,x 'm = 1 + i % 4; d = 1 + int(i / 4) * 2 - (i > 55); split("0 31 60 91", before, " ")
        split("January February March April", month, " "); n = 19722 + before[m] + d
        '"$1"'; print "," g "," x' >dated.csv
}

test_dates_are_numbers() {
    dated 'printf "%d", n'
    reference_table dated.csv
    for format in '"2024-%02d-%02d", m, d' '"%d/%d/2024", d, m' '"%02d/%02d/24", m, d' \
        '"%02d.%02d.2024", d, m' '"%d %.3s 2024", d, month[m]' '"\"%s %d, 2024\"", month[m], d' \
        '"%02d-%.3s-24", d, month[m]' '"2024/%d/%d 12:00 AM", m, d' \
        '"2024-%02d-%02dT%02d:00:00+%02d:00", m, d, y, y'; do
        dated "printf $format"
        table_reads_alike dated.csv
        says "column 1 'when': dates"
        no_warning
    done
}

test_dates_in_doubt() {
    table when,sex 'print 1 + c "/" 1 + y % 12 "/2024," g' >doubtful.csv
    table when,sex 'print "2024-" 1 + c "-" 1 + y % 12 "," g' >plain.csv
    clusters_table doubtful.csv
    says "warning: doubtful.csv:3: '2/6/2024' can be read in two ways" --dates
    reference_table plain.csv
    table_reads_alike doubtful.csv --dates month-first
    no_warning
    lines both.csv when,sex 13/01/2024,F 14/01/2024,M 01/15/2024,F
    refuses "both.csv:4: the date '01/15/2024'" --table both.csv --group-column sex
    lines slip.csv when,sex 2023-02-27,F 2023-02-28,M 2023-02-29,F 2024-02-29,M
    clusters_table slip.csv
    says "holds dates, so '2023-02-29' counts as missing"
}

test_other_spellings_of_a_cell() {
    table sex,x,job 'print g "," x ",job" c' >rows.csv
    reference_table rows.csv
    sed '2s/0\.5,job0/０．５,ｊｏｂ０/; 3s/$/./' rows.csv >typed.csv
    table_reads_alike typed.csv
    no_warning
    awk '1; NR == 1 { print ",cm," }' rows.csv >units.csv
    table_reads_alike units.csv
    says "warning: units.csv:2: ',cm,' is passed over as a row of units"
    clusters_table units.csv --header yes
    equal "$(reported nodes)" 61
}

run_tests
