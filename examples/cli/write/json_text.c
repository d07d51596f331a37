#include "json_text.h"

#include "provenance.h"
#include "text/unicode.h"

#include <math.h>

void close_with(buffer *out, const char *bracket) {
    if (out->size >= 2 && out->bytes[out->size - 2] == ',') out->size -= 2;
    put_format(out, "%s, ", bracket);
}

void open_line(buffer *out, int depth, const char *text) {
    if (out->bytes[out->size - 1] == ' ') out->size--;
    put_format(out, "\n%*s%s", 2 * depth, "", text);
}

void close_lines(buffer *out, int depth) {
    if (out->bytes[out->size - 1] != '[') {
        out->size -= 2;
        open_line(out, depth, "");
    }
    put(out, "], ");
}

void put_key(buffer *out, int depth, const char *key) {
    open_line(out, depth, "");
    put_format(out, "\"%s\": ", key);
}

void put_string(buffer *out, span text) {
    if (!text.at) {
        put(out, "null, ");
        return;
    }
    put_char(out, '"');
    put_escaped(out, text, FOR_JSON);
    put(out, "\", ");
}

void put_number(buffer *out, double x) {
    if (fabs(x) < HUGE_VAL)
        put_exact(out, x);
    else
        put(out, "null");
    put(out, ", ");
}

void number_member(buffer *out, int depth, const char *key, double x) {
    put_key(out, depth, key);
    put_number(out, x);
}

void string_member(buffer *out, int depth, const char *key, span text) {
    put_key(out, depth, key);
    put_string(out, text);
}

void truth_member(buffer *out, int depth, const char *key, int holds) {
    put_key(out, depth, key);
    put(out, holds ? "true, " : "false, ");
}

void open_member(buffer *out, const char *key, const char *bracket) {
    put_key(out, 1, key);
    put(out, bracket);
}

void put_integers(buffer *out, const int32_t *values, int32_t count) {
    put_char(out, '[');
    for (int32_t i = 0; i < count; i++) put_format(out, "%d, ", (int)values[i]);
    close_with(out, "]");
}

void put_names(buffer *out, const names *list) {
    put_char(out, '[');
    for (int32_t i = 0; i < list->count; i++) put_string(out, names_get(list, i));
    close_with(out, "]");
}

void names_member(buffer *out, const char *key, const names *list) {
    put_key(out, 1, key);
    put_names(out, list);
}

void messages_member(buffer *out, const char *key, message_list list) {
    open_member(out, key, "[");
    for (size_t i = 0; i < list.count; i++) {
        open_line(out, 2, "");
        put_string(out, span_of(list.items[i]));
    }
    close_lines(out, 1);
}

void inline_string(buffer *out, const char *key, span text) {
    put_format(out, "\"%s\": ", key);
    put_string(out, text);
}

void inline_number(buffer *out, const char *key, double x) {
    put_format(out, "\"%s\": ", key);
    put_number(out, x);
}
