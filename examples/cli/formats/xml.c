#include "xml.h"

#include "text/entities.h"

#include <string.h>

#define SPACES " \t\n"

static NO_RETURN void refuse(const xml *x, const char *at, const char *what) {
    fail_at(place_of(x->file, *at ? at : at - 1), "this XML is %s: %s",
            *at ? "damaged" : "cut short", what);
}

static int begins(const char *at, const char *prefix) {
    return !strncmp(at, prefix, strlen(prefix));
}

static const char *after(const xml *x, const char *at, const char *closing) {
    const span rest = span_between(at, x->file->bytes + x->file->size);
    const char *end = span_find(rest, span_of(closing));
    if (!end) refuse(x, at, "a comment, a quote or the like is not closed");
    return end + strlen(closing);
}

/* What a DOCTYPE declares between its brackets is passed over with it. */
static const char *skip_declaration(const xml *x, const char *at) {
    for (int in_brackets = 0; *at != '>' || in_brackets;) {
        if (!*at) refuse(x, at, "the DOCTYPE is not closed");
        if (*at == '[' || *at == ']') in_brackets = *at == '[';
        at = *at == '"'           ? after(x, at + 1, "\"")
             : *at == '\''        ? after(x, at + 1, "'")
             : begins(at, "<!--") ? after(x, at + 4, "-->")
                                  : at + 1;
    }
    return at + 1;
}

static void decode(const xml *x, span text, buffer *out) {
    const char *unknown = put_without_entities(out, text, 0);
    if (unknown)
        fail_at(
            place_of(x->file, unknown),
            "%s is no built-in or numeric entity, and no other is expanded; write the text out, "
            "or &amp; for &",
            quoted((span){unknown, 1 + strcspn(unknown + 1, "<&\"'" SPACES)}));
}

static span take_name(const xml *x, const char **at) {
    const span name = {*at, strcspn(*at, SPACES "<>/=\"'")};
    if (name.size == 0) refuse(x, *at, "a name is missing");
    *at += name.size;
    *at += strspn(*at, SPACES);
    return name;
}

static const char *take_attribute(xml *x, const char *at) {
    const span name = take_name(x, &at);
    if (*at != '=') refuse(x, at, "an attribute has no value");
    at += 1 + strspn(at + 1, SPACES);
    if (*at != '"' && *at != '\'') refuse(x, at, "an attribute's value has no quotes");
    const char *end = after(x, at + 1, *at == '"' ? "\"" : "'");
    MAKE_ROOM(x->attributes, x->attribute_count);
    x->attributes[x->attribute_count++] = (xml_attribute_span){name, span_between(at + 1, end - 1)};
    return end + strspn(end, SPACES);
}

static void open_element(xml *x) {
    const char *at = x->at + 1;
    x->line = move_to(&x->counted, x->at);
    if (x->depth == MAX_XML_DEPTH)
        fail_at((place){x->file->name, x->line}, "the elements nest deeper than the limit of %d",
                MAX_XML_DEPTH);
    x->name = x->open[x->depth++] = take_name(x, &at);
    const char *colon = memchr(x->name.at, ':', x->name.size);
    if (colon) x->name = span_between(colon + 1, x->name.at + x->name.size);
    for (x->attribute_count = 0; *at != '>' && !begins(at, "/>");) at = take_attribute(x, at);
    x->is_empty = *at == '/';
    x->at = at + 1 + x->is_empty;
}

static void close_element(xml *x) {
    const char *at = x->at + 2;
    const span name = take_name(x, &at);
    if (*at != '>') refuse(x, at, "a tag is not closed");
    if (x->depth == 0 || !span_equal(name, x->open[x->depth - 1]))
        fail_at(place_of(x->file, x->at), "this XML is damaged: %s ends where %s is open",
                quoted(name), x->depth > 0 ? quoted(x->open[x->depth - 1]) : "nothing");
    x->depth--;
    x->at = at + 1;
}

/* Takes the text up to the next tag, into the buffer if there is one, and then that tag. Returns 1
   if it opens an element, -1 at the end of the file, and else 0. */
static int step(xml *x, buffer *text) {
    if (x->is_empty) {
        x->is_empty = 0;
        x->depth--;
        return 0;
    }
    const span before = {x->at, strcspn(x->at, "<")};
    const char *at = x->at += before.size;
    if (text) decode(x, before, text);
    if (!*at && x->depth > 0) refuse(x, at, "an element is not closed");
    if (!*at) return -1;
    if (at[1] == '/') {
        close_element(x);
    } else if (at[1] == '?') {
        x->at = after(x, at + 2, "?>");
    } else if (at[1] != '!') {
        open_element(x);
        return 1;
    } else if (begins(at, "<![CDATA[")) {
        x->at = after(x, at + 9, "]]>");
        if (text) put_span(text, span_between(at + 9, x->at - 3));
    } else {
        x->at = begins(at, "<!--") ? after(x, at + 4, "-->") : skip_declaration(x, at);
    }
    return 0;
}

int xml_child(xml *x, int depth) {
    for (int opened = 0; opened >= 0 && x->depth >= depth;)
        if ((opened = step(x, NULL)) > 0 && x->depth == depth + 1) return 1;
    return 0;
}

int xml_is(const xml *x, const char *name) { return span_equal(x->name, span_of(name)); }

span xml_attribute(const xml *x, const char *name, buffer *out) {
    out->size = 0;
    for (size_t i = 0; i < x->attribute_count; i++) {
        if (!span_equal(x->attributes[i].name, span_of(name))) continue;
        decode(x, x->attributes[i].value, out);
        break;
    }
    return buffer_span(out);
}

span xml_text(xml *x, buffer *out) {
    out->size = 0;
    for (const int depth = x->depth; x->depth >= depth;) (void)step(x, out);
    return buffer_span(out);
}
