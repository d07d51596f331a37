#!/bin/sh
# Reading --attributes, --rules and --previous, and refusing what cannot hold.
. "$FAIRSMW_ROOT/tests/cli/lib.sh"

# The sample, with its people by name and three attributes of which one has unknowns.
pupils() {
    edges 'print name[a] "," name[b]' | sed '1i\
source,target' >friends
    nodes 'if (i == 1) print "id,sex,help,tongue"
        print name[i] "," g "," (i % 3 ? "no" : "yes") "," (i % 6 < 2 ? "" : i % 6 < 4 ? "no" : "en")' >pupils
    nodes 'if (i == 1) print "id,cluster"; print name[i] "," (i > 6)' >halves
}

# placed CLUSTER... checks the labels that were printed, in order.
placed() { equal "$(sed '1d; s/.*,//' out | xargs)" "$*"; }

loosely() {
    status=$1
    shift
    exits "$status" cluster "$@" -k 2 --proportionality off --min-size off
}

# contradict TEXT ROW... must be refused by both commands, with that text.
contradict() {
    text=$1
    shift
    lines rules rule,id,other "$@"
    refuses "$text" plain.csv groups.csv --rules rules --max-size 6
    nodes 'print i "," (i > 6)' >halves
    exits 1 audit plain.csv groups.csv halves --rules rules --max-size 6
    says "$text"
}

test_each_attribute_has_its_own_groups_and_unknowns() {
    pupils
    exits 0 audit friends pupils halves --attributes sex,help,4 --report report.json
    equal "$(reported group_sizes)" "6 6 8 4 4 4"
    says "4 nodes of unknown tongue: 4 empty"
    no_warning
    nodes 'if (i == 1) print "id,cluster"; print name[i] "," (i % 4 < 2)' >by_fours
    exits 0 audit friends pupils by_fours --attributes sex,help
    nodes 'if (i == 1) print "id,cluster"; print name[i] "," (i % 6 == 0 || i % 6 == 3)' >by_help
    exits 0 audit friends pupils by_help --attributes sex
    exits 3 audit friends pupils by_help --attributes sex,help
}

test_one_attribute_is_a_group_column() {
    pupils
    reference friends pupils --group-column sex
    reads_alike friends pupils --attributes sex
}

test_an_attribute_with_no_known_group() {
    pupils
    sed '1s/id,/id,blank,/; 2,$s/,/,,/' pupils >gaps
    exits 0 audit friends gaps halves --attributes blank,sex,help
    nodes 'print name[i] "," (g == "F")' >by_sex
    exits 3 audit friends gaps by_sex --attributes blank,sex,help
    says "sex: "
}

test_attributes_of_tables_and_of_graphs_that_carry_them() {
    nodes 'if (i == 1) print "sex,help,x"; print g "," (i % 3 ? "no" : "yes") "," i + 20 * (i > 6)' >table
    exits 0 cluster --table table --attributes sex,help -k 2 --neighbors 3
    says "'sex': groups, left out" "'help': groups, left out"
    {
        echo 'graph ['
        nodes 'print "node [ id", i, "sex \"" g "\" help", (i % 3 == 0), "]"'
        edges 'print "edge [ source", a, "target", b, "]"'
        echo ']'
    } >graph
    exits 0 cluster graph --attributes sex,help -k 2 -o labels
    exits 0 audit graph labels --attributes sex,help --report report.json
    equal "$(reported group_sizes)" "6 6 8 4"
}

test_limits_on_attributes() {
    sample
    nodes 's = i; for (a = 1; a <= 33; a++) s = s "," g; print s' >wide
    list=$(awk 'BEGIN { for (a = 2; a <= 33; a++) printf "%s%d", (a > 2 ? "," : ""), a }')
    nodes 'print i "," (i > 6)' >halves
    exits 0 audit plain.csv wide halves --attributes "$list"
    exits 2 audit plain.csv wide halves --attributes "$list,34"
    says "more than the limit of 32"
    awk 'BEGIN { for (i = 1; i <= 2049; i++) print i ",a" i ",b" i }' >many
    refuses "4098 groups in all" plain.csv many --attributes 2,3 --header no
}

test_mistakes_with_the_options() {
    pupils
    misused() {
        cause=$1
        shift
        exits 2 cluster friends pupils -k 2 "$@"
        says "$cause"
    }
    misused "but not both" --attributes sex,help --group-column sex
    misused "names 'sex' twice" --attributes sex,sex
    misused "--id-column and --attributes name the same" --attributes id,sex --id-column id
    misused "--max-moves needs --previous" --max-moves 0
    misused "--label-column needs --previous" --label-column 2
    misused "--min-size 7 is above --max-size 6" --min-size 7 --max-size 6
    misused "kmeans takes no" --rounding kmeans --rules halves
    misused "only one of the files can be -" --rules - --previous -
    misused "is an input" --rules halves -o ./halves
    cp halves before
    misused "write a new file, then rename it" --previous halves -o ./halves
    same halves before
    refuses "--attributes 'age': there is no such column among" friends pupils --attributes sex,age
}

# The rules below leave one way to place the twelve.
test_rules_however_they_were_saved() {
    sample
    {
        printf '%s\n' fix,1,1 apart,1,2 fix,12,0
        nodes 'if (i > 2 && i < 12) print "together," i "," i - 2'
    } >bare
    { echo rule,id,other && cat bare; } >titled
    saved() {
        "$@" <titled >rules
        loosely 0 plain.csv groups.csv --rules rules
        placed 1 0 1 0 1 0 1 0 1 0 1 0
        says "12 rules: 9 together, 1 apart, 2 fix"
        no_warning
    }
    saved cat
    saved sed 1d
    for delimiter in ';' '\t' ' ' '|'; do saved tr , "$delimiter"; done
    saved tr a-z A-Z
    saved sed 's/together/must-link/; s/apart/cannot-link/; 2s/1$/1.0/'
    saved awk '{ gsub(/[^,]+/, "\"&\""); printf "%s\r\n", $0 }'
    saved awk 'NR == 1 { print "Rules for 2025\n" } 1; NR == 3 { print "# apart,1,3\n,,\nrule,id,other" }'
    saved awk '{ print (NR > 1 ? NR - 2 : "") "," $0 "," (NR > 1 ? "asked for" : "why") }'
    saved awk -F , '{ print $3 "," $1 "," $2 }'
    saved awk -F , 'NR > 1 { print $2 "," $1 "," $3 }'
    saved awk -F , 'NR > 1 { print $2 "," $3 "," $1 }'
    lines rules rule,id,other
    loosely 0 plain.csv groups.csv --rules rules
    says "0 rules"
}

test_no_rule_is_lost_in_silence() {
    sample
    bad() {
        cause=$1
        shift
        lines rules "$@"
        refuses "$cause" plain.csv groups.csv --rules rules
    }
    bad "rules:1: 'togther,1,2' is no rule" togther,1,2 apart,3,4
    bad "rules:3: 'near,x,y' is no rule" rule,id,other apart,3,4 near,x,y
    bad "rules:2: the id '13' is not in groups.csv" apart,3,4 together,1,13
    bad "rules:1: 'apart,3,' needs two ids" apart,3, apart,1,2
    bad "rules:2: 'fix,3' needs an id and a cluster" apart,1,2 fix,3
    bad "rules:1: '3' is one cell too many" together,1,2,3
    bad "rules:1: the cluster '2' is out of range: the 2 clusters run from '0' to '1'" fix,1,2
    bad "the cluster '-1' is out of range" fix,1,-1
    bad "there is no rule" one,two,three
    lines rules Regel,Kind,anderes apart,1,2
    loosely 0 plain.csv groups.csv --rules rules
    says "warning: rules:1: 'Regel,Kind,anderes' is no rule"
    lines rules rule,id,other,third together,1,2,3
    loosely 0 plain.csv groups.csv --rules rules
    says "warning: rules:2: '3' under 'third' is taken as a remark"
}

test_contradictions_name_their_rules_and_lines() {
    sample
    contradict "rules:3: two nodes cannot be both together and apart: together '1' and '2' (line 2), apart '2' and '1' (line 3);" \
        together,1,2 apart,2,1
    contradict "apart: apart '1' and '4' (line 2), together '3' and '4' (line 3), together '1' and '3' (line 6);" \
        apart,1,4 together,3,4 together,1,2 together,2,3 together,1,3 together,4,5
    contradict "apart from itself: apart '5' and '5' (line 2); change or remove this rule" apart,5,5
    contradict "two clusters: fix '1' in cluster '0' (line 2), fix '1' in cluster '1' (line 4);" \
        fix,1,0 fix,2,1 fix,1,1
    contradict "two clusters: fix '1' in cluster '0' (line 2), fix '3' in cluster '1' (line 3), together '1' and '2' (line 4), together '2' and '3' (line 5);" \
        fix,1,0 fix,3,1 together,1,2 together,2,3
    contradict "fixed in one cluster: fix '1' in cluster '1' (line 2), together '1' and '2' (line 3), apart '2' and '3' (line 4), fix '3' in cluster '1' (line 5);" \
        fix,1,1 together,1,2 apart,2,3 fix,3,1
    contradict "rules:7: 7 nodes must share a cluster, but --max-size is 6: together '1' and '2' (line 2)," \
        together,1,2 together,2,3 together,3,4 together,4,5 together,5,6 together,6,7 together,8,9
    contradict "7 nodes must share a cluster" fix,1,0 fix,2,0 fix,3,0 fix,4,0 fix,5,0 fix,12,1 together,6,7 fix,7,0
    says "together '6' and '7' (line 8), fix '7' in cluster '0' (line 9);"
    lacks err "'12'"
    nodes 'print "fix," i ",0"' >all_in_one
    contradict "(line 9), and those on lines 10, 11, 12, 13;" $(nodes 'if (i > 1) print "together," i - 1 "," i') apart,1,12
    refuses "2 clusters of --max-size 5 cannot hold 12 nodes; it takes --max-size 6 or 3 clusters" plain.csv groups.csv --max-size 5
    exits 1 audit plain.csv groups.csv halves --max-size 5
    says "cannot hold 12 nodes"
    refuses "empty" plain.csv groups.csv --rules all_in_one
}

test_rules_that_just_fit_are_no_contradiction() {
    sample
    nodes 'if (i > 2) print "together," i "," i - 2; print "together," i "," i' >rules
    printf '%s\n' fix,1,0 fix,3,0 apart,1,2 apart,2,1 >>rules
    loosely 0 plain.csv groups.csv --rules rules --max-size 6
    placed 0 1 0 1 0 1 0 1 0 1 0 1
}

test_a_chain_holds_through_a_node_that_is_left_out() {
    sample
    printf '%s\n' 13,F 14,M >>groups.csv
    lines rules together,1,13 together,13,12 fix,13,1 apart,14,2 apart,13,2
    loosely 0 plain.csv groups.csv --rules rules --largest-component
    says "warning: rules: 5 rules name a node that is left out"
    equal "$(grep -E '^(1|2|12|13),' out | xargs)" "1,1 2,0 12,1 13,"
    nodes 'print i "," (i > 6)' | sed '1s/0$/1/; $a\
13,\
14,' >labels
    exits 0 audit plain.csv groups.csv labels --rules rules --proportionality off
    sed '12s/1$/0/' labels >split
    exits 3 audit plain.csv groups.csv split --rules rules --proportionality off
}

test_audit_takes_clusters_by_their_names() {
    pupils
    sed 's/,0$/,Oak/; s/,1$/,Elm/' halves >classes
    lines rules 'fix,Zoë,oak' 'apart,O’Neil,Œuvre' 'fix,k,Elm'
    exits 0 audit friends pupils classes --group-column sex --rules rules
    lines rules 'fix,Zoë,Elm'
    exits 3 audit friends pupils classes --group-column sex --rules rules
    sed 's/,1$/,2/; s/,0$/,1/' halves >from_one
    lines rules 'fix,Zoë,1' 'fix,k,2'
    exits 0 audit friends pupils from_one --group-column sex --rules rules
}

test_previous_labels_keep_their_numbers() {
    sample
    nodes 'if (i == 1) print "id,cluster"; print i "," (i <= 4 || i > 8)' >before
    exits 0 cluster plain.csv groups.csv -k 2 --previous before --max-moves 0
    same out before
    sed '1d; s/.*,//' before >lines
    exits 0 cluster plain.csv groups.csv -k 2 --previous - --max-moves 0 <lines
    same out before
    nodes 'if (i == 1) print "sex,x,class"; print g "," i "," (i <= 4 || i > 8)' >table
    exits 0 cluster --table table --group-column sex -k 2 --previous table --label-column class --max-moves 0
    placed 1 1 1 1 0 0 0 0 1 1 1 1
    says "'class': labels, left out"
}

test_nodes_come_and_go() {
    sample
    nodes 'if (i != 2 && i != 9) print i "," (i == 11 ? "" : i <= 6)' >before
    printf '%s\n' 40,7 41,0 >>before
    exits 0 cluster plain.csv groups.csv -k 2 --previous before --max-moves 0
    placed 1 1 1 1 1 1 0 0 0 0 0 0
    says "before:11: 2 ids are no longer in groups.csv" "3 nodes are new"
    no_warning
    pupils
    sed 's/^Zoë/ZOË/' halves >before
    exits 0 cluster friends pupils --group-column sex -k 2 --previous before
    says "warning: before:2: 1 id is no longer in pupils, which has 'Zoë'"
}

test_previous_labels_that_cannot_be_used() {
    sample
    bad() {
        nodes "$2" >before
        refuses "$1" plain.csv groups.csv --previous before
    }
    bad "before:7: the cluster '2' is out of range" 'print i "," 1 + (i > 6)'
    bad "before:1: the cluster '-1' is out of range" 'print i "," (i > 1) - 1'
    bad "no node of groups.csv has a cluster here" 'print 100 + i ",0"'
    bad "there is no row for the id '12'" 'if (i < 12) print (i > 6)'
    bad "the id '1' is given two clusters" 'print i ",0"; if (i == 12) print "1,1"'
}

test_random_rules_in_random_dialects() {
    in_python sys contradictions.py
}

run_tests
