# The harness for the command's tests. A script defines functions named test_* and ends with
# run_tests. Each runs in an empty directory of its own, and ends at the first check that fails.
LC_ALL=C
export LC_ALL

fail() {
    echo "$*"
    [ ! -s err ] || sed 's/^/| /; 12q' err
    exit 1
}

# check WHAT COMMAND...
check() {
    what=$1
    shift
    : >"$verdict.checked"
    "$@" || fail "$what"
}

skip() {
    echo "$*" >"$verdict.skipped"
    exit 0
}

needs_data() {
    [ -d "${FAIRSMW_DATA:-}" ] || skip "FAIRSMW_DATA is not set"
}

# in_python 'MODULE,...' SCRIPT ARGUMENT... runs one of this folder's scripts.
in_python() {
    python=${PYTHON:-/usr/bin/python3}
    "$python" -c "import $1" 2>/dev/null || skip "$python cannot import $1"
    script=$FAIRSMW_ROOT/tests/cli/$2
    shift 2
    check "$script $*" "$python" -B "$script" "$@"
}

# lines FILE LINE...
lines() {
    file=$1
    shift
    printf '%s\n' "$@" >"$file"
}

# exits STATUS ARGUMENT... leaves what the command prints in the files out and err.
exits() {
    wanted=$1
    shift
    $RUNNER "$FAIRSMW" "$@" >out 2>err
    status=$?
    check "fairsmw $*: exit status $status, not $wanted" [ "$status" -eq "$wanted" ]
}

# has FILE TEXT...
has() {
    file=$1
    shift
    for text; do check "$file lacks: $text" grep -qF -e "$text" "$file"; done
}

lacks() {
    check "$1 has: $2" [ "$(grep -cF -e "$2" "$1")" = 0 ]
}

says() { has err "$@"; }
no_warning() { lacks err warning; }
equal() { check "got '$1', not '$2'" [ "$1" = "$2" ]; }
same() { check "$1 and $2 differ" cmp -s "$1" "$2"; }

# awk would take a word such as null or nan for a variable, and so for 0.
holds() {
    check "a word is no number: $1" \
        [ "$(echo " $1 " | grep -cE '[^0-9A-Za-z_.][A-Za-z_]+[^A-Za-z_(]')" = 0 ]
    check "not so: $1" awk "BEGIN { exit !($1) }"
}

near() { holds "($1) - ($2) <= $3 && ($2) - ($1) <= $3"; }

# The value of a key in report.json, without the brackets and commas of a list; or "absent".
reported() {
    { sed -n "s/^ *\"$1\": //p" report.json && echo absent; } | sed 's/,$//; /^\[/s/[][,]//g; 1q'
}

# Twelve nodes in two loose rings, as rows of "from to weight" that count from 1.
sample_edges() {
    printf '%s\n' '1 2 2.5' '2 3 1' '3 4 3' '4 5 0.25' '5 6 2' '1 6 1250.5' '1 3 1' '2 5 4' \
        '7 8 2' '8 9 1.5' '9 10 1' '10 11 3' '11 12 2' '7 12 1' '8 11 5' '7 9 1' '6 7 0.5' '3 10 1'
}

# edges AWK and nodes AWK print a row for each sample edge (a, b, w) or node (i, its group g).
# W[i, j] is the whole matrix, and name[i] an id in words.
sample_awk='BEGIN { split("Zoë,José,Ann Lee,O'\''Neil,Müller,f,g,h,i,j,k,Œuvre", name, ",") }
    { a = $1; b = $2; W[a, b] = W[b, a] = w = $3 }'
edges() { sample_edges | awk "$sample_awk { $1 }"; }
nodes() {
    sample_edges | awk "$sample_awk"' END { for (i = 1; i <= 12; i++) {
        g = i % 2 ? "F" : "M"; '"$1"' } }'
}

# Writes the sample as edges.csv, plain.csv (without weights) and groups.csv.
sample() {
    { echo source,target,weight && edges 'print a "," b "," w'; } >edges.csv
    { echo source,target && edges 'print a "," b'; } >plain.csv
    { echo id,group && nodes 'print i "," g'; } >groups.csv
}

# clusters ARGUMENT... with every digit of the result, less the ids, left in the file result.
clusters() {
    exits 0 cluster "$@" -k 2 --embedding embedding.csv --report report.json
    {
        sed 's/.*,//' out
        awk -F, '{ print $(NF - 1), $NF }' embedding.csv
        reported cluster_volumes
    } >result
}

# reference ARGUMENT... clusters one input; reads_alike ARGUMENT... must then give its result.
reference() {
    clusters "$@"
    mv result expected
}

reads_alike() {
    clusters "$@"
    check "$* is read otherwise" cmp -s result expected
}

# Four nodes in two groups, as the file four.
four() { lines four id,group 1,a 2,b 3,a 4,b; }

# counts 'NODES EDGES' ARGUMENT... clusters, with no floor to fall short of.
counts() {
    sizes=$1
    shift
    clusters "$@" --proportionality off
    equal "$(reported nodes) $(reported edges)" "$sizes"
}

# weighs TOTAL ARGUMENT... leaves all in one cluster, and checks the sum of the edges' weights.
weighs() {
    total=$1
    shift
    exits 0 cluster "$@" -k 1 --report report.json
    near "$(reported cluster_volumes) / 2" "$total" "1e-12 * $total"
}

# refuses TEXT ARGUMENT... clusters, and must fail with that text and print no labels.
refuses() {
    cause=$1
    shift
    exits 1 cluster "$@" -k 2
    says "$cause"
    check "labels were printed" [ ! -s out ]
}

run_tests() {
    for name in $(sed -n 's/^test_\([A-Za-z0-9_]*\) *().*/\1/p' "$0"); do
        case $name in *"${FAIRSMW_TEST:-}"*) ;; *) continue ;; esac
        verdict=$FAIRSMW_SCRATCH/$name
        mkdir "$verdict" || exit 2
        if ! (cd "$verdict" && "test_$name"); then
            echo "FAIL $name"
        elif [ -e "$verdict.skipped" ]; then
            echo "skip $name: $(cat "$verdict.skipped")"
        elif [ -e "$verdict.checked" ]; then
            echo "ok $name"
        else
            echo "FAIL $name: it checks nothing"
        fi
    done
}
