/* Encodings, escapes, numbers and dates. */
#include "command.h"

#include "text/dates.h"
#include "text/numbers.h"
#include "text/unicode.h"

#include <string.h>

static void require_utf8(span text) {
    while (text.size > 0) REQUIRE(next_code_point(&text) > 0);
}

static void require_inert(span text) {
    buffer page = {0};
    put_escaped(&page, text, FOR_HTML);
    require_utf8(buffer_span(&page));
    REQUIRE(!strpbrk(buffer_span(&page).at, "<>\"'\n\r\033"));
}

/* Where the C library reads the whole of a number too, the two must agree to the bit. */
static void require_exact(span line) {
    buffer copy = {0};
    char *end = NULL, canonical[CANONICAL_BYTES];
    double ours = 0, again = 0;
    if (line.size > 100 || !parse_number(line, '.', &ours)) return;
    put_span(&copy, line);
    const double theirs = strtod(copy.bytes, &end);
    REQUIRE(*end || ours == theirs);
    const size_t size = canonical_number(line, canonical);
    REQUIRE(size == 0 || (parse_number((span){canonical, size}, '.', &again) && again == ours));
}

/* Whatever its order, a date lies between the years 1 and 9999, give or take its zone. */
static void require_in_calendar(span line) {
    double days = 0;
    for (int order = DAY_FIRST; order <= MONTH_FIRST; order++)
        REQUIRE(!parse_date(line, order, &days) || (days > -719170 && days < 2932905));
}

static void read_text(trial *t) {
    require_inert(t->rest);
    const source file = source_from_bytes("file", t->rest);
    REQUIRE(file.bytes[file.size - 1] == '\n' && !strchr(file.bytes, '\r'));
    require_utf8(source_span(&file));
    for (span rest = source_span(&file), line; next_line(&rest, &line);) {
        require_exact(line);
        require_in_calendar(line);
    }
}

FUZZ(read_text)
