#include "encoding.h"

#include "delimiter.h"
#include "text/unicode.h"

#include <string.h>

void refuse_binary_formats(const source *file) {
    static const char *const kinds[][2] = {
        {"\x1F\x8B", "compressed with gzip; pipe it through 'gzip -dc' and name it as -"},
        {"BZh91AY", "compressed with bzip2; pipe it through 'bzip2 -dc' and name it as -"},
        {"\xFD\x37zXZ", "compressed with xz; pipe it through 'xz -dc' and name it as -"},
        {"\x28\xB5\x2F\xFD", "compressed with zstd; pipe it through 'zstd -dc' and name it as -"},
        {"PK\x03\x04", "a zip archive or a workbook; unpack it, or save the sheet as CSV"},
        {"\xD0\xCF\x11\xE0", "an Excel workbook; save the sheet as CSV"},
        {"\x93NUMPY", "a NumPy array; write it out with numpy.savetxt"},
        {"PAR1\x15", "a Parquet file; write it out as CSV"}};
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++)
        if (span_starts(source_span(file), kinds[i][0]))
            fail_at(whole_file(file), "this is %s", kinds[i][1]);
}

static void replace_text(source *file, buffer *decoded) {
    release(file->bytes);
    file->bytes = resize(decoded->bytes, decoded->size + SPARE_BYTES, 1);
    file->size = decoded->size;
}

static void put_code_point(buffer *b, int32_t code) {
    char bytes[4];
    put_span(b, (span){bytes, encode_utf8(code, bytes)});
}

typedef struct wide_encoding {
    size_t unit; /* 2 for UTF-16, 4 for UTF-32, 0 for neither */
    int big_endian;
} wide_encoding;

/* By the byte-order mark, or else by the zero half of each ASCII character. */
static wide_encoding wide_encoding_of(span text) {
    size_t zeros[2] = {0, 0};
    if (text.size >= 4 && !memcmp(text.at, "\xFF\xFE\0\0", 4)) return (wide_encoding){4, 0};
    if (text.size >= 4 && !memcmp(text.at, "\0\0\xFE\xFF", 4)) return (wide_encoding){4, 1};
    if (span_starts(text, "\xFF\xFE")) return (wide_encoding){2, 0};
    if (span_starts(text, "\xFE\xFF")) return (wide_encoding){2, 1};
    const size_t sample = text.size < 4096 ? text.size : 4096;
    for (size_t i = 0; i < sample; i++) zeros[i % 2] += text.at[i] == '\0';
    const int big_endian = zeros[0] > zeros[1];
    const int wide = zeros[!big_endian] > sample / 16 + 4 * zeros[big_endian] + 1;
    return (wide_encoding){wide ? 2 : 0, big_endian};
}

static uint32_t unit_at(const source *file, wide_encoding encoding, size_t at) {
    uint32_t unit = 0;
    if (at + encoding.unit > file->size) return UINT32_MAX;
    for (size_t i = 0; i < encoding.unit; i++)
        unit = unit << 8 |
               (unsigned char)file->bytes[at + (encoding.big_endian ? i : encoding.unit - 1 - i)];
    return unit;
}

static void decode_wide(source *file, wide_encoding encoding) {
    buffer decoded = {0};
    for (size_t at = 0; at < file->size; at += encoding.unit) {
        uint32_t code = unit_at(file, encoding, at);
        if (code >> 10 == 0xD800 >> 10) {
            const uint32_t low = unit_at(file, encoding, at += encoding.unit);
            if (low >> 10 == 0xDC00 >> 10) code = 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF));
        }
        if (code > 0x10FFFF || code >> 11 == 0xD800 >> 11)
            fail_at((place){file->name, 1 + count_lines(buffer_span(&decoded))},
                    "this UTF-%zu text is damaged or cut short; save it again as UTF-8",
                    8 * encoding.unit);
        put_code_point(&decoded, (int32_t)code);
    }
    replace_text(file, &decoded);
}

static int32_t from_windows_1252(unsigned char byte) {
    static const uint16_t from_0x80[] = {
        0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};
    return byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

/* XML names its encoding on its first line. */
static int declares_latin(const source *file) {
    const span rest = {file->bytes, strcspn(file->bytes, ">")};
    span word;
    const char *const key = span_find(rest, span_of("encoding"));
    if (!span_starts(rest, "<?xml") || !key) return 0;
    word.at = key + strlen("encoding") + strspn(key + strlen("encoding"), " ='\"");
    word.size = strcspn(word.at, "'\">");
    return is_among(word, "ISO-8859-1,ISO8859-1,latin1,latin-1,windows-1252,cp1252");
}

/* Text that is not UTF-8 is Windows-1252. If most of it is UTF-8, only the stray bytes are. */
static void decode_narrow(source *file) {
    size_t valid = 0, stray = 0;
    const char *first_stray = NULL;
    for (span rest = source_span(file); rest.size > 0;) {
        while (rest.size > 1 && !(rest.at[0] & 0x80)) rest = (span){rest.at + 1, rest.size - 1};
        const int32_t code = next_code_point(&rest);
        valid += code >= 0x80;
        if (code == NOT_UTF8 && stray++ == 0) first_stray = rest.at - 1;
    }
    if (!first_stray) return;
    if (declares_latin(file))
        valid = 0;
    else
        warn(place_of(file, first_stray), "this is not UTF-8, so it is read as Windows-1252; if "
                                          "accents come out wrong, save the file as UTF-8");
    buffer decoded = {0};
    for (span rest = source_span(file); rest.size > 0;) {
        const unsigned char byte = (unsigned char)rest.at[0];
        int32_t code = NOT_UTF8;
        if (valid >= stray)
            code = next_code_point(&rest);
        else
            rest = (span){rest.at + 1, rest.size - 1};
        put_code_point(&decoded, code == NOT_UTF8 ? from_windows_1252(byte) : code);
    }
    replace_text(file, &decoded);
}

/* CR, CR LF and the CR CR LF of text converted twice all become LF. Byte-order marks go, also
   those left inside by joining files. */
static void unify_line_ends(source *file) {
    const char *from = file->bytes, *const end = from + file->size;
    char *to = file->bytes;
    file->bytes[file->size] = '\0';
    while (from < end) {
        const char c = *from++;
        if (c == '\r') {
            from += from[0] == '\n' ? 1 : from[0] == '\r' && from[1] == '\n' ? 2 : 0;
            *to++ = '\n';
        } else if (c == '\xEF' && from[0] == '\xBB' && from[1] == '\xBF') {
            from += 2;
        } else {
            *to++ = c;
        }
    }
    file->size = (size_t)(to - file->bytes);
    *to = '\0';
}

/* Text copied from a web page may have no-break spaces for all its spaces, and no delimiter. */
static void restore_spaces(source *file) {
    size_t size = 0;
    if (strcspn(file->bytes, DELIMITERS) < file->size) return;
    for (const char *at = file->bytes; *at; at++) {
        const int is_space = at[0] == '\xC2' && at[1] == '\xA0';
        file->bytes[size++] = (char)(is_space ? ' ' : *at);
        at += is_space;
    }
    file->size = size;
}

void decode_text(source *file) {
    const wide_encoding encoding = wide_encoding_of(source_span(file));
    if (encoding.unit) decode_wide(file, encoding);
    unify_line_ends(file);
    const char *nul = memchr(file->bytes, '\0', file->size);
    if (nul) fail_at(place_of(file, nul), "a NUL byte: this is not text; save it as CSV in UTF-8");
    decode_narrow(file);
    file->bytes[file->size] = '\0';
    restore_spaces(file);
}
