#include "dictionary.h"

#include "unicode.h"

#include <string.h>

static int is_quote(char c) { return c == '\'' || c == '"'; }

/* The first of the stops outside strings and brackets, or else the end. */
static const char *find_outside(span text, const char *stops) {
    const char *at = text.at;
    char quote = 0;
    for (size_t depth = 0; (size_t)(at - text.at) < text.size && *at != '\n'; at++) {
        if (quote && *at == '\\' && (size_t)(at + 1 - text.at) < text.size && at[1] != '\n')
            at++;
        else if (quote)
            quote = (char)(*at == quote ? 0 : quote);
        else if (depth == 0 && strchr(stops, *at))
            break;
        else if (is_quote(*at))
            quote = *at;
        else if (strchr("{[(", *at))
            depth++;
        else if (strchr("}])", *at) && depth > 0)
            depth--;
    }
    return at;
}

const char *dictionary_end(const char *at) {
    const char *closing = find_outside((span){at + 1, SIZE_MAX}, "}");
    return *closing == '}' ? closing + 1 : NULL;
}

/* Without the call or the quotes around it. */
static span unwrapped(span text) {
    text = trimmed(text);
    const char *opening = text.size > 0 ? memchr(text.at, '(', text.size) : NULL;
    if (opening && !is_quote(text.at[0]) && text.at[text.size - 1] == ')')
        text = trimmed(span_between(opening + 1, text.at + text.size - 1));
    if (text.size > 2 && text.at[0] == 'u' && is_quote(text.at[1]))
        text = (span){text.at + 1, text.size - 1};
    const int has_quotes =
        text.size > 1 && is_quote(*text.at) && text.at[text.size - 1] == *text.at;
    return has_quotes ? (span){text.at + 1, text.size - 2} : text;
}

span dictionary_value(span dictionary, const char *key) {
    const char *const end = dictionary.at + dictionary.size;
    for (const char *at = dictionary.at; at < end && *at != '}';) {
        const char *colon = find_outside(span_between(at + 1, end), ":");
        if (colon == end) break;
        const span name = unwrapped(span_between(at + 1, colon));
        at = find_outside(span_between(colon + 1, end), ",}");
        if (span_equal(name, span_of(key))) return unwrapped(span_between(colon + 1, at));
    }
    return span_of("");
}
