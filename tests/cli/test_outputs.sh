#!/bin/sh
# Where outputs land: descriptors, closed streams, links, and files that are there already.
. "$FAIRSMW_ROOT/tests/cli/lib.sh"

# The caller redirects it.
cluster() { $RUNNER "$FAIRSMW" cluster edges.csv groups.csv -k 2 "$@"; }

# Leaves the sample, with its labels in the file labels.
prepare() {
    sample
    exits 0 cluster edges.csv groups.csv -k 2 -o labels
}

holds_a_report() {
    equal "$(grep -c -x -e '{' -e '}' -e '  "report_version": 1,' "$1")" 3
}

no_drafts() { equal "$(find . -name '.fairsmw-*')" ""; }
listing() { ls -ln "$1" | awk '{ print substr($1, 1, 10), $3, $4 }'; }

test_report_shares_standard_error() {
    prepare
    ln -s /dev/stderr link
    for name in /dev/stderr /dev/fd/2 link log; do
        cluster --report $name --rounding kmeans --min-size 2 >out 2>log
        equal $? 0
        holds_a_report log
        has log "fairsmw: warning: --rounding kmeans" "12 nodes, 18 edges"
    done
}

test_report_shares_standard_output() {
    prepare
    for name in /dev/stdout /dev/fd/1 both; do
        { echo before && cluster --report $name 2>err && echo after; } >both
        holds_a_report both
        equal "$(sed '/^{$/,/^}$/d' both)" "$(echo before && cat labels && echo after)"
    done
}

test_any_descriptor_keeps_its_position() {
    prepare
    { echo before >&3 && cluster -o /dev/fd/3 2>err && echo after >&3; } 3>third
    equal "$(cat third)" "$(echo before && cat labels && echo after)"
}

# The labels' draft is the first file opened, so it has the number 3.
test_descriptor_must_be_given_for_writing() {
    prepare
    cp labels before
    refuses "/dev/fd/3: cannot write it" edges.csv groups.csv -o labels --report /dev/fd/3 3>&-
    refuses "/dev/fd/3: cannot write it" edges.csv groups.csv --report /dev/fd/3 3<labels
    same labels before
}

test_input_is_no_output_under_any_name() {
    sample
    cp groups.csv before
    ln groups.csv hard.csv
    ln -s groups.csv soft.csv
    for name in groups.csv hard.csv soft.csv; do
        exits 2 cluster edges.csv - -k 2 -o $name <groups.csv
        says "'$name' is an input"
        exits 2 cluster edges.csv groups.csv -k 2 --html $name
    done
    exits 2 audit edges.csv before - --report groups.csv <groups.csv
    for name in - /dev/stdout; do
        cluster -o $name >>groups.csv 2>err
        equal $? 2
        says "'groups.csv' is an input"
    done
    same groups.csv before
    exits 0 cluster edges.csv - -k 2 -o before <groups.csv
}

test_closed_standard_error() {
    prepare
    set -- --rounding kmeans --min-size 2
    cluster "$@" -o expected 2>err
    says warning
    cluster "$@" -o written 2>&-
    equal $? 0
    same written expected
    cluster "$@" -o written --report report.json --embedding embedding.csv <&- >&- 2>&-
    equal "$? $(sed 1q report.json) $(sed 1q embedding.csv)" "0 { id,x1,x2"
}

test_closed_standard_input_or_output_is_an_error() {
    sample
    cluster --report report.json >&- 2>err
    equal $? 1
    says "standard output: cannot write it"
    check "a report was left" [ ! -e report.json ]
    refuses "standard input: cannot read it" edges.csv - -o labels <&-
}

test_dangling_links_are_followed() {
    prepare
    mkdir near far
    ln -s ../far/second near/first
    ln -s "$PWD/far/third" far/second
    exits 2 cluster edges.csv groups.csv -k 2 -o near/first --report far/third
    says "is named as two outputs"
    exits 0 cluster edges.csv groups.csv -k 2 -o near/first
    same far/third labels
    equal "$(find near far -type l | xargs)" "near/first far/second"
    ln -s absent/file lost
    ln -s loop loop
    for name in lost loop; do
        refuses "$name: cannot write it" edges.csv groups.csv -o $name
        check "the link is gone" [ -L $name ]
    done
}

test_longest_names() {
    prepare
    long=$(printf '%0240d' 0)
    exits 0 cluster edges.csv groups.csv -k 2 -o "a$long" --report "b$long"
    same "a$long" labels
    holds_a_report "b$long"
}

test_owner_and_group_are_kept() {
    prepare
    echo old >theirs
    chmod 640 theirs
    chown 1234:5678 theirs 2>/dev/null || skip "needs the right to give a file away"
    exits 0 cluster edges.csv groups.csv -k 2 -o theirs
    same theirs labels
    equal "$(listing theirs)" "-rw-r----- 1234 5678"
}

# From here on the command runs as a user does, who cannot give a file away.
without_chown() {
    echo old | tee "$@" >/dev/null
    chmod 660 "$@"
    RUNNER="setpriv --bounding-set -chown --inh-caps -chown $RUNNER"
    { chown 1234:5678 "$@" && $RUNNER "$FAIRSMW" --version; } >/dev/null 2>&1 ||
        skip "needs root and util-linux's setpriv"
}

test_group_is_kept_by_one_outside_it() {
    prepare
    without_chown theirs
    exits 0 cluster edges.csv groups.csv -k 2 -o theirs
    same theirs labels
    equal "$(listing theirs)" "-rw-rw---- 1234 5678"
    no_drafts
}

test_access_lists_are_kept() {
    prepare
    touch listed unlisted
    chmod 600 listed
    setfacl -m u:1234:rw listed 2>/dev/null || skip "needs setfacl, and a file system for it"
    setfacl -d -m u:4321:r .
    getfacl -n listed unlisted >before
    exits 0 cluster edges.csv groups.csv -k 2 -o listed --report unlisted
    getfacl -n listed unlisted >after
    same before after
}

# blocked NAME: the graph is a pipe, and a folder takes that output's place while the command waits.
blocked() {
    mkfifo pipe
    { rm -f "$1" && mkdir "$1" && cat edges.csv; } >pipe &
    refuses "$1: cannot write it" pipe groups.csv -o first --embedding new --report third --html last
    wait
    rm pipe
    check "the folder is gone" rmdir "$1"
    echo old >"$1"
    equal "$(cat first third last | xargs)" "old old old"
    no_drafts
}

test_outputs_are_replaced_all_or_none() {
    prepare
    echo old | tee first third >last
    for name in first third last; do
        blocked $name
        check "a new file was left" [ ! -e new ]
    done
    exits 0 cluster edges.csv groups.csv -k 2 -o first --report third --html last
    same first labels
    no_drafts
}

test_files_of_others_are_restored_too() {
    sample
    without_chown first third
    blocked last
    equal "$(listing first)" "-rw-rw---- 1234 5678"
}

run_tests
