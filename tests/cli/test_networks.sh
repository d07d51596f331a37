#!/bin/sh
# GraphML, GEXF, GML and Pajek.
. "$FAIRSMW_ROOT/tests/cli/lib.sh"

# Each prints the sample, with the nodes' names, their groups as sex and a second attribute.
graphml() {
    echo '<?xml version="1.0"?><!-- ties --><graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    echo '<key id="s" for="node" attr.name="sex"><default>F</default></key><key id="a" attr.name="age"/>'
    echo '<key id="w" for="edge" attr.name="weight"><default>1</default></key><graph>'
    edges 'print "<edge source=\"" name[a] "\" target=\"" name[b] "\">" \
        (w == 1 ? "" : "<data key=\"w\"> " w " </data>") "</edge>"'
    nodes 'print "<node id=\"" name[i] "\"><data key=\"a\">" 20 + (i > 6) "</data>" \
        (g == "M" ? "<data key=\"s\"><![CDATA[M]]></data>" : "") "</node>"'
    echo '</graph></graphml>'
}

gexf() {
    echo "<gexf><graph defaultedgetype='directed'><attributes class='node'>"
    echo "<attribute id='0' title='sex'/><attribute id='1' title='age'/></attributes><nodes>"
    nodes 'print "<node id=\"" name[i] "\" label=\"x\"><viz:size value=\"3\"/><attvalues>" \
        "<attvalue for=\"0\" value=\"" g "\"/><attvalue id=\"1\" value=\"" 20 + (i > 6) "\"/>" \
        "</attvalues></node>"'
    echo '</nodes><edges>'
    edges 'print "<edge source=\"" name[a] "\" target=\"" name[b] "\" weight=\"" w "\"/>"'
    echo '</edges></graph></gexf>'
}

gml() {
    echo '# ties' && echo 'Creator "me" graph['
    nodes 'print "node [ label \"" name[i] "\" id " 100 - i " graphics [ x 1 a [ ] ] sex \"" g "\"",
        "age", 20 + (i > 6), "]"' | sed 's/ë/\&euml;/; s/é/\&#233;/; s/Œ/\&#x152;/'
    edges 'print "edge [ source", 100 - a, "target", 100 - b, "value", w, "]"'
    echo ']'
}

pajek() {
    echo '% ties' && echo '*Network ties' && echo '*Vertices 12'
    nodes 'print i, "\"" name[i] "\" 0.1 0.2 box sex", g, "age", 20 + (i > 6)'
    echo '*Arcs :1 "likes"' && edges 'if (NR % 2) print a, b, w, "c Blue"'
    echo '*Edges' && edges 'if (NR % 2 == 0) print a, b, w'
}

test_networkx_reads_back_the_same() {
    in_python networkx peers.py networkx
}

test_igraph_reads_back_the_same() {
    in_python igraph peers.py igraph
}

test_one_file_is_enough() {
    sample
    nodes 'print name[i] "," g' >named
    edges 'print name[a] "," name[b] "," w' >list
    reference list named
    mv out labels
    for format in graphml gexf gml pajek; do
        $format >graph
        reads_alike graph --group-column sex
        same out labels
        no_warning
        reads_alike - --group-column sex <graph
        reads_alike graph named
        reads_alike list graph --group-column sex
        exits 0 audit graph labels --group-column sex
        exits 0 audit graph graph --group-column sex --label-column age
        says "groups from column" "'sex'" "clusters from column"
    done
}

test_attributes_are_columns() {
    graphml >graph.graphml
    refuses "which of the nodes' attributes is meant? Give --group-column and one of 'id' 'sex' 'age'" \
        graph.graphml
    refuses "--group-column 'race': there is no such column" graph.graphml --group-column race
    counts "12 18" graph.graphml --group-column sex,age
    equal "$(reported group_names)" '"F / 20" "F / 21" "M / 20" "M / 21"'
    counts "12 18" graph.graphml --group-column age --unknown 21
    equal "$(reported unknown_nodes)" 6
    refuses "graph.graphml:23: the id '20' comes twice" graph.graphml --group-column sex --id-column age
    counts "12 18" graph.graphml --group-column sex --id-column none
    has out 11,
    sample
    exits 2 cluster edges.csv --group-column sex -k 2
    says "for a table of rows, give --table"
}

test_labels_and_groups_may_use_any_of_the_names() {
    gml >graph.gml
    reference graph.gml --group-column sex
    clusters graph.gml --group-column sex --id-column id
    has out 99, 88,
    mv out by_id
    exits 0 audit graph.gml by_id --group-column sex
    nodes 'print 100 - i "," g' >people
    reads_alike graph.gml people
    says "by their 'id'"
    nodes 'print g' >in_order
    reads_alike graph.gml in_order
    sed 1d people >fewer
    refuses "graph.gml:3: node '99' is not in fewer" graph.gml fewer
    counts "11 15" graph.gml fewer --unlisted drop
    counts "12 18" graph.gml fewer --unlisted unknown
    lines twice.gml 'graph [' 'node [ id 1 label "x" g 1 ]' 'node [ id 2 label "x" g 1 ]' \
        'node [ id 3 label "y" g 1 ] ]'
    counts "3 0" twice.gml --group-column g
    has out 3,
    lines by_label x,a y,a
    refuses "twice.gml:3: 'x' names an earlier node too" twice.gml by_label
}

test_choice_of_weights() {
    lines graph.gml 'graph [ node [ id 1 g 1 ] node [ id 2 g 1 ] node [ id 3 g 1 ]' \
        'edge [ source 1 target 2 weight 2 value 30 cost 5 ] edge [ source 2 target 3 value 9 ] ]'
    weighs 3 graph.gml
    says "weights from 'weight'" "1 of the edges has no weight"
    weighs 6 graph.gml --weight-column cost
    weighs 2 graph.gml --weight-column none
    refuses "no edge has that attribute; there are 'weight' 'value' 'cost'" graph.gml --weight-column x
    sed 's/weight 2/weight -2/' graph.gml >negative.gml
    refuses "negative.gml:2: the weight '-2' is negative" negative.gml
}

test_sections_of_pajek() {
    four
    lines lists '*vertices 4' '*edgeslist' '1 2 3' '*ArcsList' '4 2 3'
    weighs 4 lists four
    lines matrix '*Vertices 4' '*Matrix' '0 2 0 0' '2 0 1 0' '0 1 0 4' '0 0 4 0'
    weighs 7 matrix four --repeats sum
    lines two_modes '*Vertices 4 1' '*Matrix' '1 0 3'
    weighs 4 two_modes four
    lines project.paj '*Network n' '*Vertices 4' '1 "a \"b\" c"' '2 d' '3 e' '4 f' '*Edges' '1 2' '3 4' \
        '*Partition sex' '*Vertices 4' 1 2 1 2
    counts "4 2" project.paj --group-column sex
    has out '"a ""b"" c",'
    lines sex.clu '*Vertices 4' 1 2 1 2
    counts "4 4" lists sex.clu
    no_warning
    sed '$d' matrix >short
    refuses "short:2: this section should hold 16 numbers, but has 12" short four
    lines stranger '*Vertices 4' '*Edges' '1 5'
    refuses "stranger:3: '5' is no vertex from 1 to 4" stranger four
    lines claim '*Vertices 900000000' '*Edges' '1 2'
    refuses "claim:1: this claims 900000000 vertices" claim four
}

# in_graphml TEXT... writes a graph around it, as graph.xml.
in_graphml() { lines graph.xml '<graphml><graph>' "$@" '</graph></graphml>'; }

test_nested_and_second_graphs() {
    four
    in_graphml '<node id="1"><graph><node id="2"/><node id="3"/><edge source="2" target="3"/></graph>' \
        '</node><node id="4"/><edge source="1" target="4"/></graph><graph><node id="5"/>'
    counts "4 2" graph.xml four
    says "warning: graph.xml:3: a second graph begins here"
}

test_damage_is_named() {
    four
    damaged() {
        cause=$1
        shift
        in_graphml "$@"
        refuses "$cause" graph.xml four
    }
    damaged "graph.xml:3: the node '1' is declared on line 2 too" '<node id="1"/>' '<node id="1"/>'
    damaged "graph.xml:2: the node has no id" '<node/>'
    damaged "graph.xml:3: an edge names the node '2'" '<node id="1"/>' '<edge source="1" target="2"/>'
    damaged "graph.xml:2: an edge lacks" '<node id="1"/><edge source="1"/>'
    damaged "graph.xml:2: 'hyperedge' is not read" '<node id="1"/><hyperedge/>'
    damaged "graph.xml:3: this XML is damaged: 'graph' ends where 'node' is open" '<node id="1">'
    damaged "graph.xml:2: this XML is damaged: an attribute's value has no quotes" '<node id=1/>'
    for format in graphml gexf gml; do
        $format | sed '$d' >cut
        refuses "is cut short" cut --group-column sex
    done
    lines graph.gml 'graph [ node [ id 1 ]' 'node [ id ] ]'
    refuses "graph.gml:2: this GML is damaged: ']' stands where a value should" graph.gml four
}

test_no_entity_is_expanded_and_no_file_opened() {
    echo hidden >secret
    for entity in '"plain"' "SYSTEM \"$PWD/secret\""; do
        in_graphml '<node id="1"><data key="g">&e;</data></node>'
        { echo "<!DOCTYPE graphml [ <!-- ] > --> <!ENTITY e $entity> ]>" && cat graph.xml; } >typed.xml
        refuses "typed.xml:3: '&e;' is no built-in or numeric entity" typed.xml
        lacks err hidden
    done
    sed 's/&e;/\&lt;\&#65;\&#x42;\&amp;lt;/' typed.xml >plain.xml
    exits 0 cluster plain.xml -k 1 --report report.json
    equal "$(reported group_names)" '"<AB&lt;"'
    for reference in '&#0;' '&#xD800;' '&#99999999999;' '& '; do
        in_graphml "<node id='$reference'/>"
        refuses "no built-in or numeric entity" graph.xml
    done
}

repeated() { awk -v n="$1" -v text="$2" 'BEGIN { while (n--) printf text, n }'; }

test_limits() {
    four
    in_graphml '<node id="1"/>' "$(repeated 254 '<a>')$(repeated 254 '</a>')"
    counts "4 0" graph.xml four
    in_graphml '<node id="1"/>' "$(repeated 255 '<a>')$(repeated 255 '</a>')"
    refuses "graph.xml:3: the elements nest deeper than the limit of 256" graph.xml four
    lines deep.gml "graph [ node [ id 1 $(repeated 100000 'a [ ')$(repeated 100000 ']') ] ]"
    counts "4 0" deep.gml four
    lines defaults.xml "<graphml><key id='g'><default>$(repeated 50000 x)</default></key><graph>" \
        "$(repeated 5000 '<node id="%d"/>')</graph></graphml>"
    refuses "more than the limit of 64 times the file's size" defaults.xml
}

test_declared_encoding() {
    printf '<?xml version="1.0" encoding="ISO-8859-1"?>\n<graphml><graph><node id="Zo\353">' >latin.xml
    echo '<data key="g">a</data></node><node id="b"><data key="g">b</data></node></graph></graphml>' >>latin.xml
    exits 0 cluster latin.xml -k 1
    has out Zoë,0
    lacks err UTF-8
}

run_tests
