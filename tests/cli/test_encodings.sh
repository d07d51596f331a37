#!/bin/sh
# The ways in which editors and spreadsheets save the same text.
. "$FAIRSMW_ROOT/tests/cli/lib.sh"

named_sample() {
    { echo source,target,weight && edges 'print name[a] "," name[b] "," w'; } >edges.csv
    { echo id,group && nodes 'print name[i] "," (i % 2 ? "Süd" : "Nord")'; } >groups.csv
    reference edges.csv groups.csv
    mv out labels
}

# saved COMMAND... puts each file in turn through a filter. Ids and groups must come out the same.
saved() {
    "$@" <edges.csv >saved_edges
    "$@" <groups.csv >saved_groups
    reads_alike saved_edges groups.csv
    reads_alike edges.csv saved_groups
    same out labels
    equal "$(reported group_names)" '"Nord" "Süd"'
}

after() { printf "$1" && cat; }

# wide FORMAT MARK writes UTF-16 or UTF-32; the format places the low byte and the high one.
wide() {
    printf "$2"
    printf "$(od -An -v -tu1 | awk -v format="$1" '{
        for (i = 1; i <= NF; i++) {
            if ($i >= 192) { lead = $i - 192; continue }
            code = $i >= 128 ? lead * 64 + $i - 128 : $i
            unit = format
            sub("L", sprintf("%03o", code % 256), unit)
            sub("H", sprintf("%03o", int(code / 256)), unit)
            gsub("/", "\\\\", unit)
            printf "%s", unit
        } }')"
}

windows_1252() {
    sed "$(printf 's/ë/\353/g; s/é/\351/g; s/ü/\374/g; s/Œ/\214/g')"
}

test_unicode_encodings() {
    named_sample
    saved after '\357\273\277'
    saved wide /L/H '\377\376'
    saved wide /H/L '\376\377'
    saved wide /L/H ''
    saved wide /L/H/000/000 '\377\376\0\0'
    no_warning
}

test_windows_1252() {
    named_sample
    saved windows_1252
    says "warning: saved_groups:2: this is not UTF-8, so it is read as Windows-1252"
}

test_accents_as_separate_marks() {
    named_sample
    sed "$(printf 's/é/e\314\201/g; s/ü/u\314\210/g')" edges.csv >decomposed
    reads_alike decomposed groups.csv
}

test_line_ends() {
    named_sample
    saved awk '{ print $0 "\r" }'
    saved tr '\n' '\r'
    saved awk '{ print $0 "\r\r" }'
    saved awk '{ printf "%s%s", (NR > 1 ? "\r\n" : ""), $0 }'
    no_warning
}

test_spreadsheet_habits() {
    named_sample
    saved sed 's/[^,]*/"&"/g'
    saved sed 's/$/,,/'
    saved awk '1; NR % 3 == 0 { print ""; print ",,"; print "  " }'
    saved after 'Staff network, March 2024\n\n'
    saved after 'Staff network,,\nExported by HR,,\n,,\n'
    saved after 'sep=,\n'
    saved awk 'NR == 1 { print "```csv" } 1; END { print "```" }'
    saved awk 'NR == 1 { header = $0 } NR == 6 { print header } 1'
}

test_title_that_looks_like_data() {
    sample
    reference plain.csv groups.csv
    for title in 2024 'Week 3' '2024 survey' '3 classes\nSpring term'; do
        tr , ' ' <plain.csv | after "$title\n" >titled_edges
        tr , ' ' <groups.csv | after "$title\n" >titled_groups
        reads_alike titled_edges titled_groups
        says "titled_edges:1: " "titled_groups:1: "
    done
}

test_decimal_commas() {
    sample
    reference edges.csv groups.csv
    for rows in 'print a ";" b ";" w' 'print a "\t" b "\t" w' 'print a, b, w' \
        'print a "," b ",\"" w "\""' 'sub("1250", "1.250", w); print a ";" b ";" w'; do
        edges 'sub(/\./, ",", w); '"$rows" >european
        reads_alike european groups.csv
        no_warning
    done
    edges 'print a ";" b ";" (NR == 9 ? "2,5" : w)' >mixed
    refuses "mixed:9: the weight '2,5' does not use the decimal point" mixed groups.csv
}

test_number_that_reads_in_two_ways() {
    sample
    edges 'print a ";" b ";" (NR == 2 ? "1,250" : 1)' >doubtful
    edges 'print a, b, NR == 2 ? 1.25 : 1' >small
    edges 'print a, b, NR == 2 ? 1250 : 1' >large
    reference small groups.csv
    reads_alike doubtful groups.csv
    says "warning: doubtful:2: '1,250' can be read in two ways" --decimal
    reference large groups.csv
    reads_alike doubtful groups.csv --decimal point
    no_warning
}

test_weights_keep_every_digit() {
    printf '%s\n' 1,x 2,x >two
    for weight in 0.1 0.30000000000000004 1e-12 123456789012345.6 1.2345678901234567e+100; do
        echo "1 2 $weight" >graph
        clusters graph two
        equal "$(reported cluster_volumes)" "$weight $weight"
    done
}

test_what_is_not_text() {
    sample
    : >empty
    refuses "empty: the file is empty" empty groups.csv
    printf '1,2\n3,\0004\n' >binary
    refuses "binary:2: a NUL byte" binary groups.csv
    printf '\377\3761\000,\0002' >cut
    refuses "cut:1: this UTF-16 text is damaged" cut groups.csv
    refuses "absent: cannot open it" absent groups.csv
    refuses ".: cannot " . groups.csv
    echo id,group >header
    refuses "header: the file has no rows of data" edges.csv header
}

run_tests
