# Usage: awk -f verdicts.awk LEFT_OUT RESULT...
# Prints each verdict but the "ok" ones, then the totals. A check that LEFT_OUT lists counts as
# skipped. An entry that has no reason, or that names no check, counts as failed.

function failure(text) {
    printf "%s", details
    print "FAIL " text
    failed++
}

FILENAME == ARGV[1] {
    if ($0 ~ /^[ \t]*(#|$)/) next
    entry = $1 " " $2
    if (NF < 3) failure(entry ": it is left out with no reason")
    $1 = $2 = ""
    reason[entry] = substr($0, 3)
    next
}

FNR == 1 {
    file = FILENAME
    sub(/^\.\//, "", file)
    sub(/\.result$/, "", file)
    details = ""
}

!/^(ok|FAIL|skip) / {
    details = details "    " $0 "\n"
    next
}

{
    verdict = $1
    name = $2
    sub(/:$/, "", name)
    entry = file " " name
    rest = file substr($0, length(verdict) + 1)
    if (entry in reason && rest !~ /^[^ ]* with /) { # "with exit status": the later tests never ran
        matched[entry] = 1
        print "skip " entry ": " reason[entry] (verdict == "ok" ? " (though it passes here)" : "")
        skipped++
    } else if (verdict == "FAIL") {
        failure(rest)
    } else if (verdict == "skip") {
        print "skip " rest
        skipped++
    } else {
        passed++
    }
    details = ""
}

END {
    details = ""
    for (entry in reason)
        if (!(entry in matched)) failure(entry ": it is left out, but there is no such check")
    printf "%d passed, %d failed, %d skipped\n", passed, failed, skipped
    exit failed > 0 || passed == 0
}
