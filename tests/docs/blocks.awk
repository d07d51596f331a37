# Splits a Markdown page into pieces: one for each fenced block, or for each command of an sh block.
# A piece goes to the file `directory`/LINE, and "LINE BLOCK_LINE LANGUAGE MARK" is printed for it.
# The whole of each block also goes to `directory`/block-BLOCK_LINE.

function start(line) {
    close(piece)
    piece = directory "/" line
    printf "" > piece
    print line, block, language, mark
}

# A command goes on after a backslash or a pipe, and through its here-document.
function add_to_command() {
    if (!unfinished && end_word == "") {
        if ($0 ~ /^[ \t]*(#|$)/) return
        start(NR)
    }
    print > piece
    if (end_word != "") {
        if ($0 == end_word) end_word = ""
        return
    }
    unfinished = $0 ~ /(\\|\||&&)$/
    if (match($0, /<<[ ]*['"]?[A-Z]+/)) {
        end_word = substr($0, RSTART, RLENGTH)
        gsub(/[^A-Z]/, "", end_word)
    }
}

block && /^ *```$/ { close(whole); block = 0; mark = ""; next }

block {
    print > whole
    if (language == "sh") add_to_command()
    else print > piece
    next
}

/^ *```/ {
    block = NR
    whole = directory "/block-" NR
    language = $0
    gsub(/[` ]/, "", language)
    if (language == "") language = "unnamed"
    if (language != "sh") start(NR)
    next
}

{ mark = "" }
/^<!-- (output|file: [^ ]+) -->$/ { mark = $(NF - 1) }
