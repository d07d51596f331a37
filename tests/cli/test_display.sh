#!/bin/sh
# The page and the terminal, and users' text staying text in them, in JSON and in CSV.
. "$FAIRSMW_ROOT/tests/cli/lib.sh"

count() { grep -c -e "$1" page.html; }
all_finite() { equal "$(count '[ =>Mv-]\(nan\|inf\)\([^a-y]\|$\)')" 0; }

odd_names() {
    set -- '=1+1' "'=2" '@SUM(A1)' '+3' '-4+5' '-6' '"a,""b"""' '#tag' '" padded "' "'plain" \
        "$(printf '"two\nlines"')" "$(printf 'bell\007')"
    for id; do
        i=$((${i:-0} + 1))
        group='<script>alert(1)</script>'
        [ $((i % 2)) = 0 ] || group=$(printf '"\033[2J'\''""\\&"')
        printf '%s,%s\n' "$id" "$group"
    done >groups.csv
    edges 'print a, b' >edges.csv
}

# on_terminal COMMAND leaves in the file screen what a shell command shows there.
on_terminal() {
    script -qec true /dev/null >/dev/null 2>&1 || skip "needs util-linux's script, for a terminal"
    script -qec "$1" /dev/null >screen
}

test_page_has_every_part() {
    exits 0 generate edges.csv groups.csv -n 300 -k 3 --degree 20
    exits 0 cluster edges.csv groups.csv -k 3 --html page.html -o labels.csv
    has page.html Passes "The floors are met" "Make-up of each cluster" "By cluster" "By group" \
        "The gap between eigenvalues 3 and 4" "<th>method<td><bdi>sym"
    equal "$(count 'class=bar>') $(count '^<path class=c') $(count '^<circle')" "4 600 4"
    equal "$(count '<script\|src=\|href=\|url(')" 0
    all_finite
    exits 3 audit edges.csv groups.csv groups.csv --html page.html
    has page.html "Falls short" "class=below" "By cluster" "The gap between eigenvalues 2 and 3"
}

test_page_samples_a_large_graph() {
    exits 0 generate edges.csv groups.csv -n 6000 --groups 12 --degree 30
    exits 0 cluster edges.csv groups.csv -k 2 --html page.html
    has page.html "sample of 4000 of the 6000 nodes" "other groups"
    equal "$(count '^<path class=c')" 8000
}

test_page_of_the_smallest_graphs() {
    printf '%s\n' 0,a 1,b >groups.csv
    for edges in 0,1 source,target; do
        echo $edges >edges.csv
        exits 0 cluster edges.csv groups.csv -k 1 --html page.html
        has page.html "</html>"
        all_finite
    done
}

# page_of_a_ring WEIGHT OPTION...: each half of the ring has half of its weight cut.
page_of_a_ring() {
    printf '%s\n' 1,a 2,b 3,a 4,b >groups.csv
    printf "%s,$1\n" 1,2 2,3 3,4 4,1 >edges.csv
    shift
    exits 0 cluster edges.csv groups.csv -k 2 --html page.html --report report.json "$@"
    equal "$(count '<td>0.5000$') $(grep -c ' 0.5000 ' err)" "2 2"
    equal "$(reported cluster_cut_shares), $(reported ncut) $(reported weight_kept)" "0.5 0.5, 1 0.5"
    cat err report.json >>page.html
    all_finite
}

test_page_at_the_ends_of_the_number_range() {
    for weight in 1.7e308 1e308 6e307 5e-324; do page_of_a_ring $weight; done
    for method in aff fairsc; do
        page_of_a_ring 1 --method $method
        grep -o 'cy=[^ ]*' page.html >expected
        for weight in 1e307 1e-290; do
            page_of_a_ring $weight --method $method
            equal "$(grep -o 'cy=[^ ]*' page.html)" "$(cat expected)"
        done
    done
}

# The coarse grid has fewer nodes than there are groups. A missing eigenvalue would show as the shift.
test_page_draws_no_eigenvalue_that_was_not_found() {
    awk 'BEGIN { for (i = 0; i < 22500; i++) { if (i % 150) print i - 1, i; if (i >= 150) print i - 150, i } }' >edges.csv
    awk 'BEGIN { for (i = 0; i < 22500; i++) print i, (x = (75 * x + 74) % 65537) % 1400 }' >groups.csv
    exits 0 cluster edges.csv groups.csv -k 1 --html page.html
    lacks page.html ': 2</title>'
}

test_an_overflow_is_no_lack_of_memory() {
    four
    printf '%s,1e308\n' 1,2 2,3 3,4 4,1 >edges.csv
    for method in aff fairsc; do
        refuses overflow edges.csv four --method $method --report report.json
        lacks err memory
    done
}

test_clusters_and_groups_have_different_colours() {
    exits 0 generate edges.csv groups.csv -n 1200 -k 8 --groups 8 --degree 20
    exits 0 cluster edges.csv groups.csv -k 8 --html page.html
    colours_by() {
        sed -n "/by $1'>/,/<.svg>/s/^<path class=\(c[0-9]*\).*/\1/p" page.html | sort -u |
            while read -r class; do sed -n "s/^\.$class{[^#]*\(#[0-9a-f]*\).*/\1/p" page.html; done | sort -u
    }
    colours_by cluster >of_clusters
    colours_by group >of_groups
    holds "$(wc -l <of_clusters) >= 8 && $(wc -l <of_groups) >= 8"
    equal "$(comm -12 of_clusters of_groups)" ""
}

# Of 1,200 clusters, only the last two are unfair.
test_the_worst_of_many_clusters_come_first() {
    awk 'BEGIN { for (i = 1; i < 2400; i++) print i - 1, i }' >edges.csv
    awk 'BEGIN { for (i = 0; i < 2400; i++) print i, (i < 2396 ? i % 2 : i < 2398) }' >groups.csv
    awk 'BEGIN { for (i = 0; i < 2400; i++) print i, int(i / 2) }' >labels.csv
    exits 3 audit edges.csv groups.csv labels.csv --html page.html
    sed '/<details/,/<.details>/d' page.html >unfolded
    equal "$(grep -c 'class=bar>' unfolded)" 11
    has unfolded "<th><bdi>1198</bdi>" "<th><bdi>1199</bdi>" "class=flag d='M1198 2h1v6h-1zM1199 2h1v6h-1z'"
    has page.html "the JSON report has all 1200"
}

test_names_stay_text() {
    odd_names
    mv edges.csv '<i>.csv'
    clusters '<i>.csv' groups.csv --count-from 1 --html page.html
    equal "$(count '<script\|<i>.csv')" 0
    has page.html '&#60;script&#62;alert(1)' '\u001b[2J&#39;&#34;\&#38;'
    has report.json '"\u001b[2J'\''\"\\&"'
    says '\u001b[2J'
    equal "$(cat err report.json page.html | tr -cd '\033\007')" ""
}

test_titles_rules_and_omissions_stay_text() {
    mark=$(printf '<q>\007')
    nodes 'print "'"$mark"'" i "," g "," (i < 12 ? g : "'"$mark"'")' >rows
    { echo "id,sex,$mark" && cat rows; } >groups.csv
    edges 'print "'"$mark"'" a ",'"$mark"'" b' >edges.csv
    nodes 'print "'"$mark"'" i "," (i < 7 ? "'"$mark"'" : i < 12 ? "b" : "")' >labels.csv
    lines rules.csv rule,id,other "apart,${mark}1,${mark}2" "fix,${mark}7,$mark"
    exits 3 audit edges.csv groups.csv labels.csv --attributes "sex,$mark" --rules rules.csv \
        --report report.json --html page.html
    says "1 is broken" "A whole group is left out"
    lacks page.html '<q>'
    equal "$(cat err report.json page.html | tr -cd '\007')" ""
}

test_formulas_are_made_safe_and_read_back() {
    odd_names
    clusters edges.csv groups.csv --count-from 1
    equal "$(sed 's/,[01]$//; 1d; 11q' out | tr '\n' ' ')" \
        "'=1+1 ''=2 '@SUM(A1) '+3 '-4+5 -6 \"a,\"\"b\"\"\" \"#tag\" \" padded \" 'plain "
    has embedding.csv "'=1+1,"
    mv out labels.csv
    ncut=$(reported ncut)
    exits 0 audit edges.csv groups.csv labels.csv --count-from 1 --report report.json
    equal "$(reported nodes) $(reported ncut)" "12 $ncut"
}

test_labels_cannot_steer_a_terminal() {
    odd_names
    on_terminal "$RUNNER '$FAIRSMW' cluster edges.csv groups.csv --count-from 1 -k 2"
    has screen 'bell\u0007'
}

# The graph comes late, which makes the run a long one.
test_progress_shows_only_on_a_terminal() {
    sample
    slow="{ sleep 1; cat edges.csv; } | $RUNNER '$FAIRSMW' cluster - groups.csv -k 2"
    on_terminal "$slow & $slow 2>err; wait"
    has screen "reading edges: "
    says "The floors are met"
    lacks err "reading edges: "
}

test_progress_names_the_way_around_the_exact_solve() {
    sample
    slow="{ sleep 1; cat edges.csv; } | $RUNNER '$FAIRSMW' cluster - groups.csv -k 2 --report report.json"
    on_terminal "$slow --embedding embedding.csv"
    has screen "exact eigenvectors for --embedding: "
    lacks screen --spectrum
    on_terminal "$slow"
    has screen "eigenvalues for the report (--spectrum off skips them): "
}

run_tests
