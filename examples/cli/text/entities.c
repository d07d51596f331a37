#include "entities.h"

#include "numbers.h"
#include "unicode.h"

#include <string.h>

/* From U+00A0 to U+00FF. */
#define LATIN_NAMES                                                                                \
    "nbsp,iexcl,cent,pound,curren,yen,brvbar,sect,uml,copy,ordf,laquo,not,shy,reg,macr,deg,"       \
    "plusmn,sup2,sup3,acute,micro,para,middot,cedil,sup1,ordm,raquo,frac14,frac12,frac34,"         \
    "iquest,Agrave,Aacute,Acirc,Atilde,Auml,Aring,AElig,Ccedil,Egrave,Eacute,Ecirc,Euml,"          \
    "Igrave,Iacute,Icirc,Iuml,ETH,Ntilde,Ograve,Oacute,Ocirc,Otilde,Ouml,times,Oslash,Ugrave,"     \
    "Uacute,Ucirc,Uuml,Yacute,THORN,szlig,agrave,aacute,acirc,atilde,auml,aring,aelig,ccedil,"     \
    "egrave,eacute,ecirc,euml,igrave,iacute,icirc,iuml,eth,ntilde,ograve,oacute,ocirc,otilde,"     \
    "ouml,divide,oslash,ugrave,uacute,ucirc,uuml,yacute,thorn,yuml"

enum { LONGEST_NAME = 16 };

static int32_t place_in(span name, const char *list) {
    span rest = span_of(list), item;
    for (int32_t i = 0; span_split(&rest, ',', &item); i++)
        if (span_equal(name, item)) return i;
    return -1;
}

/* 0 unless it is a character that text may hold. */
static int32_t numbered_character(span digits) {
    const int is_hex = digits.size > 1 && (digits.at[0] | 0x20) == 'x';
    int32_t code = 0;
    for (size_t i = (size_t)is_hex; i < digits.size; i++) {
        const int letter = (digits.at[i] | 0x20) - 'a';
        if (!is_digit(digits.at[i]) && !(is_hex && letter >= 0 && letter < 6)) return 0;
        code =
            (is_hex ? 16 : 10) * code + (is_digit(digits.at[i]) ? digits.at[i] - '0' : 10 + letter);
        if (code > 0x10FFFF) return 0;
    }
    return code >> 11 == 0xD800 >> 11 || code == 0xFEFF ? 0 : code == '\r' ? '\n' : code;
}

static int32_t character_named(span name, int knows_latin) {
    if (span_starts(name, "#")) return numbered_character((span){name.at + 1, name.size - 1});
    const int32_t built_in = place_in(name, "amp,lt,gt,quot,apos");
    if (built_in >= 0) return "&<>\"'"[built_in];
    const int32_t latin = knows_latin ? place_in(name, LATIN_NAMES) : -1;
    return latin >= 0 ? 0xA0 + latin : 0;
}

const char *put_without_entities(buffer *out, span text, int knows_latin) {
    const char *unknown = NULL;
    for (span part; span_split(&text, '&', &part);) {
        char bytes[4];
        put_span(out, part);
        if (!text.at) break;
        const char *end = memchr(text.at, ';', text.size < LONGEST_NAME ? text.size : LONGEST_NAME);
        const int32_t code = end ? character_named(span_between(text.at, end), knows_latin) : 0;
        if (code == 0 && !unknown) unknown = text.at - 1;
        put_span(out, (span){bytes, encode_utf8(code ? code : '&', bytes)});
        if (code) text = span_between(end + 1, text.at + text.size);
    }
    return unknown;
}
