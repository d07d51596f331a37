#include "numbers.h"

#include "unicode.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_DIGITS = 100, MAX_EXPONENT = 100000000 };
enum { WORD_DIGITS = 19 }; /* as many as always fit in 64 bits */

/* The number digits x 10^exponent. Its digits neither begin nor end with a zero. */
typedef struct decimal {
    char digits[MAX_DIGITS];
    int count, exponent, negative;
    int rounded, grouped; /* digits were dropped; thousands were set off */
} decimal;

int64_t plain_integer(span text) {
    int64_t value = 0;
    if (text.size == 0 || text.size > PLAIN_DIGITS || (text.at[0] == '0' && text.size > 1))
        return -1;
    for (size_t i = 0; i < text.size; i++) {
        if (!is_digit(text.at[i])) return -1;
        value = 10 * value + (text.at[i] - '0');
    }
    return value;
}

static int take_char(span *rest, char wanted) {
    if (rest->size == 0 || rest->at[0] != wanted) return 0;
    *rest = (span){rest->at + 1, rest->size - 1};
    return 1;
}

static int take_minus(span *rest) {
    if (take_char(rest, '-')) return 1;
    if (take_char(rest, '+') || rest->size < 3 || memcmp(rest->at, "\xE2\x88\x92", 3) != 0)
        return 0;
    *rest = (span){rest->at + 3, rest->size - 3}; /* the typeset minus sign */
    return 1;
}

/* Returns how many digits there were. */
static size_t take_digits(span *rest, decimal *d, int after_mark) {
    size_t taken = 0;
    for (; taken < rest->size && is_digit(rest->at[taken]); taken++) {
        const char digit = rest->at[taken];
        d->exponent -= after_mark;
        if (d->count == MAX_DIGITS) {
            d->exponent++;
            d->rounded |= digit != '0';
        } else if (d->count > 0 || digit != '0') {
            d->digits[d->count++] = digit;
        }
    }
    *rest = (span){rest->at + taken, rest->size - taken};
    return taken;
}

/* Takes each separator with its three digits. 0 if a group has another length. */
static int take_thousands(span *rest, decimal *d, char decimal_mark) {
    while (rest->size > 0) {
        span after = *rest;
        const int32_t c = next_code_point(&after);
        const int separates = c == (decimal_mark == '.' ? ',' : '.') || c == ' ' || c == '\'' ||
                              c == 0xA0 || c == 0x2019 || c == 0x202F;
        if (!separates) break;
        *rest = after;
        d->grouped = 1;
        if (take_digits(rest, d, 0) != 3) return 0;
    }
    return 1;
}

/* Fortran's D needs a decimal mark before it or a sign after it, since 2D1 is more often a name. */
static int take_exponent(span *rest, decimal *d, int has_mark) {
    const int has_sign = rest->size > 1 && (rest->at[1] == '+' || rest->at[1] == '-');
    if (rest->size == 0 || !strchr(has_mark || has_sign ? "eEdD" : "eE", rest->at[0])) return 1;
    *rest = (span){rest->at + 1, rest->size - 1};
    const int negative = take_minus(rest);
    int power = 0;
    size_t taken = 0;
    for (; taken < rest->size && is_digit(rest->at[taken]); taken++) {
        d->rounded |= power >= MAX_EXPONENT / 10;
        power = power < MAX_EXPONENT / 10 ? 10 * power + (rest->at[taken] - '0') : MAX_EXPONENT;
    }
    *rest = (span){rest->at + taken, rest->size - taken};
    d->exponent += negative ? -power : power;
    return taken > 0;
}

span narrowed(span text, char out[CANONICAL_BYTES]) {
    size_t size = 0;
    if (text.size == 0 || text.size > CANONICAL_BYTES || !memchr(text.at, 0xEF, text.size))
        return text;
    while (text.size > 0) {
        const char *const start = text.at;
        const int32_t code = next_code_point(&text);
        if (code >= 0xFF01 && code <= 0xFF5E)
            out[size++] = (char)(code - 0xFF01 + '!');
        else
            for (const char *at = start; at < text.at; at++) out[size++] = *at;
    }
    return (span){out, size};
}

static int parse_decimal(span text, char mark, decimal *d) {
    char narrow[CANONICAL_BYTES];
    span rest = narrowed(trimmed(text), narrow);
    if (rest.size == 0 || rest.size > MAX_EXPONENT) return 0;
    d->count = d->exponent = d->rounded = d->grouped = 0;
    d->negative = take_minus(&rest);
    size_t digits = take_digits(&rest, d, 0);
    const int may_group = digits >= 1 && digits <= 3 && (size_t)d->count == digits;
    if (may_group && !take_thousands(&rest, d, mark)) return 0;
    const int has_mark = take_char(&rest, mark);
    if (has_mark) digits += take_digits(&rest, d, 1);
    if (digits == 0 || (!d->grouped && !take_exponent(&rest, d, has_mark))) return 0;
    for (; d->count > 0 && d->digits[d->count - 1] == '0'; d->count--) d->exponent++;
    if (d->count == 0) d->exponent = d->negative = 0;
    return rest.size == 0;
}

/* The magnitude, as in 25e-1. Returns its size. */
static size_t spell_scientific(const decimal *d, char *out) {
    size_t size = (size_t)d->count;
    int unit = 1;
    memcpy(out, d->digits, size);
    out[size++] = 'e';
    if (d->exponent < 0) out[size++] = '-';
    while (unit <= abs(d->exponent) / 10) unit *= 10;
    for (; unit > 0; unit /= 10) out[size++] = (char)('0' + abs(d->exponent) / unit % 10);
    return size;
}

/* Writes digits x 10^exponent and returns 1, if one operation on exact numbers rounds it rightly.
   A 64-bit significand holds any 19 digits, and rounding twice errs only from a midpoint. */
static int scale_exactly(uint64_t digits, int exponent, double *value) {
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (abs(exponent) > 22) return 0;
    const double power = powers[abs(exponent)];
    if (digits >> DBL_MANT_DIG == 0) {
        *value = exponent < 0 ? (double)digits / power : (double)digits * power;
        return 1;
    }
    if (LDBL_MANT_DIG != 64) return 0;
    const long double wide =
        exponent < 0 ? (long double)digits / power : (long double)digits * power;
    *value = (double)wide;
    const long double mirrored = wide + (wide - *value);
    return mirrored == wide || mirrored != (double)mirrored;
}

static double magnitude_of(const decimal *d) {
    char text[CANONICAL_BYTES];
    uint64_t digits = 0;
    double value = 0;
    for (int i = 0; i < d->count; i++) digits = 10 * digits + (uint64_t)(d->digits[i] - '0');
    if (d->count <= WORD_DIGITS && scale_exactly(digits, d->exponent, &value)) return value;
    text[spell_scientific(d, text)] = '\0';
    return strtod(text, NULL);
}

/* The commonest spelling, as in -12.5. Writes its digits, and returns how many follow the mark, or
   else -1. */
static inline int scan_short_decimal(span text, char mark, uint64_t *digits) {
    if (text.size - 1 > WORD_DIGITS) return -1;
    const char *at = text.at, *const end = at + text.size, *const first = at += *at == '-';
    uint64_t sum = 0;
    for (; at < end && is_digit(*at); at++) sum = 10 * sum + (uint64_t)(*at - '0');
    if (at == first || at - first > WORD_DIGITS) return -1;
    const char *const fraction = at += at < end && *at == mark;
    for (; at < end && is_digit(*at); at++) sum = 10 * sum + (uint64_t)(*at - '0');
    *digits = sum;
    return at == end ? (int)(at - fraction) : -1;
}

int parse_number(span text, char decimal_mark, double *value) {
    decimal d;
    uint64_t digits = 0;
    const int places = scan_short_decimal(text, decimal_mark, &digits);
    if (places >= 0 && scale_exactly(digits, -places, value)) {
        *value *= 1 - 2 * ((text.at[0] == '-') & (digits > 0));
        return 1;
    }
    if (!parse_decimal(text, decimal_mark, &d)) return 0;
    *value = d.negative ? -magnitude_of(&d) : magnitude_of(&d);
    return 1;
}

int is_number(span text) {
    decimal d;
    uint64_t digits = 0;
    return scan_short_decimal(text, '.', &digits) >= 0 || parse_decimal(text, '.', &d) ||
           parse_decimal(text, ',', &d);
}

span without_unit(span text) {
    static const char *const units[] = {"%", "$", "€", "£", "¥"};
    if (text.size > 0 && is_digit(text.at[text.size - 1]) &&
        (is_digit(*text.at) | (*text.at == '-')))
        return text;
    text = trimmed(text);
    for (size_t i = 0; i < sizeof units / sizeof *units; i++) {
        const span unit = span_of(units[i]);
        if (text.size <= unit.size) continue;
        const size_t rest = text.size - unit.size;
        if (span_starts(text, units[i])) return (span){text.at + unit.size, rest};
        if (span_equal((span){text.at + rest, unit.size}, unit)) return (span){text.at, rest};
    }
    return text;
}

size_t canonical_number(span text, char out[CANONICAL_BYTES]) {
    decimal d;
    if (!parse_decimal(text, '.', &d) && !parse_decimal(text, ',', &d)) return 0;
    if (d.rounded) return 0;
    size_t size = 0;
    if (d.negative) out[size++] = '-';
    if (d.exponent < 0 || d.count + d.exponent > MAX_DIGITS)
        return size + spell_scientific(&d, out + size);
    memcpy(out + size, d.digits, (size_t)d.count);
    size += (size_t)d.count;
    const size_t zeros = d.count > 0 ? (size_t)d.exponent : 1;
    memset(out + size, '0', zeros);
    return size + zeros;
}

int64_t whole_number(span text) {
    char canonical[CANONICAL_BYTES];
    const int64_t plain = plain_integer(text);
    return plain >= 0 ? plain : plain_integer((span){canonical, canonical_number(text, canonical)});
}

int compare_naturally(span a, span b) {
    double x = 0, y = 0;
    const int a_is_number = parse_number(a, '.', &x), b_is_number = parse_number(b, '.', &y);
    if (a_is_number != b_is_number) return b_is_number - a_is_number;
    if (x < y || x > y) return x < y ? -1 : 1;
    const int order = memcmp(a.at, b.at, a.size < b.size ? a.size : b.size);
    return order ? order : (a.size > b.size) - (a.size < b.size);
}
