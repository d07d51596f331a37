#include "unicode.h"

#include <stdio.h>
#include <string.h>

static int within(int32_t code, int32_t low, int32_t high) { return code >= low && code <= high; }

static void skip(span *rest, size_t bytes) {
    rest->at += bytes;
    rest->size -= bytes;
}

int32_t next_code_point(span *rest) {
    static const int32_t least[] = {0, 0x80, 0x800, 0x10000}; /* anything less is overlong */
    const unsigned char *bytes = (const unsigned char *)rest->at;
    skip(rest, 1);
    if (bytes[0] < 0x80) return bytes[0];
    const size_t more = bytes[0] >= 0xF0 ? 3 : bytes[0] >= 0xE0 ? 2 : 1;
    if (!within(bytes[0], 0xC2, 0xF4) || rest->size < more) return NOT_UTF8;
    int32_t code = bytes[0] & 0x3F >> more;
    for (size_t i = 1; i <= more; i++) {
        if ((bytes[i] & 0xC0) != 0x80) return NOT_UTF8;
        code = code << 6 | (bytes[i] & 0x3F);
    }
    if (!within(code, least[more], 0x10FFFF) || within(code, 0xD800, 0xDFFF)) return NOT_UTF8;
    skip(rest, more);
    return code;
}

size_t encode_utf8(int32_t code, char *out) {
    static const int32_t lead[] = {0, 0xC0, 0xE0, 0xF0};
    const int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    out[0] = (char)(lead[more] | code >> 6 * more);
    for (int i = 1; i <= more; i++) out[i] = (char)(0x80 | (code >> 6 * (more - i) & 0x3F));
    return (size_t)more + 1;
}

static int is_space(int32_t code) {
    return code == ' ' || within(code, '\t', '\r') || code == 0xA0 ||
           within(code, 0x2000, 0x200B) || code == 0x202F || code == 0x3000 || code == 0xFEFF;
}

static int is_visible_ascii(char c) { return c > ' ' && c < 0x7F; }

/* The bytes of a space at the end, or 0. None takes more than three. */
static size_t last_space_size(span text) {
    for (size_t size = 1; size <= 3 && size <= text.size; size++) {
        span last = {text.at + text.size - size, size};
        if (is_space(next_code_point(&last)) && last.size == 0) return size;
    }
    return 0;
}

span trimmed(span text) {
    if (text.size > 0 && is_visible_ascii(text.at[0]) && is_visible_ascii(text.at[text.size - 1]))
        return text;
    for (size_t size; (size = last_space_size(text)) > 0;) text.size -= size;
    for (span rest = text; rest.size > 0 && is_space(next_code_point(&rest));) text = rest;
    return text;
}

/* The letter with the accent, or 0 if the table has none. */
static int32_t accented(int32_t letter, int32_t accent) {
    static const struct {
        int32_t accent;
        const char *letters, *results;
    } table[] = {{0x300, "AEIOUaeiou", "ÀÈÌÒÙàèìòù"},
                 {0x301, "ACEILNORSUYZaceilnorsuyz", "ÁĆÉÍĹŃÓŔŚÚÝŹáćéíĺńóŕśúýź"},
                 {0x302, "AEIOUaeiou", "ÂÊÎÔÛâêîôû"},
                 {0x303, "AINOUainou", "ÃĨÑÕŨãĩñõũ"},
                 {0x304, "AEIOUaeiou", "ĀĒĪŌŪāēīōū"},
                 {0x306, "AGUagu", "ĂĞŬăğŭ"},
                 {0x307, "EIZez", "ĖİŻėż"},
                 {0x308, "AEIOUYaeiouy", "ÄËÏÖÜŸäëïöüÿ"},
                 {0x30A, "AUau", "ÅŮåů"},
                 {0x30B, "OUou", "ŐŰőű"},
                 {0x30C, "CDENRSTZcdenrstz", "ČĎĚŇŘŠŤŽčďěňřšťž"},
                 {0x327, "CSTcst", "ÇŞŢçşţ"},
                 {0x328, "AEIUaeiu", "ĄĘĮŲąęįų"}};
    if (!within(letter, 'A', 'z') || !within(accent, 0x300, 0x328)) return 0;
    for (size_t i = 0; i < sizeof table / sizeof *table; i++) {
        const char *found = table[i].accent == accent ? strchr(table[i].letters, letter) : NULL;
        if (!found) continue;
        span result = {table[i].results + 2 * (found - table[i].letters), 2};
        return next_code_point(&result);
    }
    return 0;
}

static int32_t next_composed(span *rest) {
    const int32_t letter = next_code_point(rest);
    span after = *rest;
    const int32_t both = after.size > 1 ? accented(letter, next_code_point(&after)) : 0;
    if (both) *rest = after;
    return both ? both : letter == NOT_UTF8 ? '?' : letter;
}

size_t compose_accents(span text, char *out) {
    size_t size = 0;
    for (; text.size > 1 && !((text.at[0] | text.at[1]) & 0x80); skip(&text, 1))
        out[size++] = text.at[0];
    while (text.size > 0) size += encode_utf8(next_composed(&text), out + size);
    return size;
}

static int32_t lower_case(int32_t code) {
    if (within(code, 'A', 'Z') || (within(code, 0xC0, 0xDE) && code != 0xD7) ||
        within(code, 0x391, 0x3AB) || within(code, 0x410, 0x42F))
        return code + 32;
    if (code == 0x130) return 'i';
    if (within(code, 0x100, 0x137) || within(code, 0x14A, 0x177) || within(code, 0x218, 0x21B) ||
        within(code, 0x48A, 0x4BF) || within(code, 0x1E00, 0x1E95) || within(code, 0x1EA0, 0x1EFF))
        return code | 1; /* capitals are even here, and odd in the next ranges */
    if (within(code, 0x139, 0x148) || within(code, 0x179, 0x17E)) return code + (code & 1);
    if (within(code, 0x400, 0x40F)) return code + 80;
    if (within(code, 0x388, 0x38A)) return code + 37;
    if (within(code, 0x38E, 0x38F)) return code + 63;
    switch (code) {
    case 0xA0: return ' ';
    case 0x178: return 0xFF;
    case 0x386: return 0x3AC;
    case 0x38C: return 0x3CC;
    case 0x3C2: return 0x3C3; /* final sigma */
    default: return code;
    }
}

static char plain_form(int32_t code) {
    if (code == 0x2018 || code == 0x2019) return '\'';
    if (code == 0x201C || code == 0x201D) return '"';
    if (within(code, 0x2010, 0x2013)) return '-';
    return code == 0xA0 || code == 0x202F ? ' ' : '\0';
}

size_t undo_typography(span text, char *out) {
    size_t size = 0;
    while (text.size > 0) {
        const char *at = text.at;
        const char plain = plain_form(next_code_point(&text));
        if (plain) out[size++] = plain;
        while (!plain && at < text.at) out[size++] = *at++;
    }
    return size;
}

void put_folded(buffer *b, span text) {
    char bytes[4];
    for (text = trimmed(text); text.size > 0;)
        put_span(b, (span){bytes, encode_utf8(lower_case(next_composed(&text)), bytes)});
}

int equal_folded(span a, span b) {
    a = trimmed(a);
    b = trimmed(b);
    while (a.size > 0 && b.size > 0)
        if (lower_case(next_composed(&a)) != lower_case(next_composed(&b))) return 0;
    return a.size == b.size;
}

int is_among(span text, const char *list) {
    span rest = span_of(list), item;
    while (span_split(&rest, ',', &item))
        if (equal_folded(text, item)) return 1;
    return 0;
}

/* Characters that steer a terminal, break a line or reverse the text around them. */
static int is_control(int32_t code) {
    return code < ' ' || within(code, 0x7F, 0x9F) || within(code, 0x2028, 0x202E) ||
           within(code, 0x2066, 0x2069);
}

size_t escape_next(span *rest, escape_style style, char *out) {
    int32_t code = next_code_point(rest);
    if (code == NOT_UTF8) code = REPLACEMENT_CHARACTER;
    if (code == '\t' || code == '\n')
        return (size_t)snprintf(out, ESCAPE_BYTES, "\\%c", code == '\t' ? 't' : 'n');
    if (is_control(code)) return (size_t)snprintf(out, ESCAPE_BYTES, "\\u%04x", code & 0xFFFF);
    if (style == FOR_JSON && (code == '"' || code == '\\'))
        return (size_t)snprintf(out, ESCAPE_BYTES, "\\%c", (char)code);
    if (style == FOR_HTML && code < 0x80 && strchr("<>&\"'", code))
        return (size_t)snprintf(out, ESCAPE_BYTES, "&#%d;", code & 0x7F);
    return encode_utf8(code, out);
}

void put_escaped(buffer *b, span text, escape_style style) {
    char bytes[ESCAPE_BYTES];
    while (text.size > 0) put_span(b, (span){bytes, escape_next(&text, style, bytes)});
}

int is_formula(span text) {
    static const int32_t signs[] = {'=',    '+',    '-',    '@',    '\t',   '\n',   '\r',  0xFF1D,
                                    0xFF0B, 0xFF0D, 0xFF20, 0xFE66, 0xFE62, 0xFE63, 0xFE6B};
    while (text.size > 0) {
        const int32_t code = next_code_point(&text);
        for (size_t i = 0; i < sizeof signs / sizeof *signs; i++)
            if (code == signs[i]) return 1;
        if (code != '\'' && !is_space(code)) break;
    }
    return 0;
}

int display_width(int32_t code) {
    if (within(code, 0x300, 0x36F) || within(code, 0x200B, 0x200F) || code == 0xFE0F) return 0;
    return 1 + (within(code, 0x1100, 0x115F) || within(code, 0x2E80, 0xA4CF) ||
                within(code, 0xAC00, 0xD7A3) || within(code, 0xF900, 0xFAFF) ||
                within(code, 0xFF00, 0xFF60) || within(code, 0x1F300, 0x3FFFD));
}
