#include "dates.h"

#include "numbers.h"
#include "unicode.h"

#include <string.h>

enum { MAX_DATE_BYTES = 48, CENTURY_PIVOT = 69 }; /* POSIX: 68 is 2068, and 69 is 1969 */

/* A number of so many digits, or with none a month by its name. */
typedef struct field {
    int value, digits;
    char after;
} field;

static int is_letter(char c) { return (unsigned char)((c | 0x20) - 'a') < 26; }

static int take_digits(const char **at, int *value) {
    int count = 0;
    for (*value = 0; is_digit(**at) && count < 9; count++) *value = 10 * *value + (*(*at)++ - '0');
    return count;
}

/* Takes a word if it is in the list. */
static int take_word(const char **at, const char *list) {
    span word = {*at + (**at == ' '), 0};
    while (is_letter(word.at[word.size])) word.size++;
    if (word.size == 0 || !is_among(word, list)) return 0;
    *at = word.at + word.size;
    return 1;
}

static int take_month(const char **at) {
    static const char *const months[] = {"jan,january", "feb,february", "mar,march",
                                         "apr,april",   "may",          "jun,june",
                                         "jul,july",    "aug,august",   "sep,sept,september",
                                         "oct,october", "nov,november", "dec,december"};
    for (int month = 0; month < 12; month++)
        if (take_word(at, months[month])) return month + 1;
    return 0;
}

static int take_field(const char **at, field *f) {
    f->digits = take_digits(at, &f->value);
    if (f->digits == 0 && (f->value = take_month(at)) == 0) return 0;
    if (f->digits > 0) (void)take_word(at, "st,nd,rd,th");
    f->after = **at;
    return f->digits <= 2 || f->digits == 4;
}

static int is_time(const char *at) { return is_digit(*at) && at[1 + is_digit(at[1])] == ':'; }

/* Returns how many fields there are, and stops after the last. */
static int take_fields(const char **at, field fields[3]) {
    for (int count = 0;;) {
        if (!take_field(at, &fields[count++])) return 0;
        const size_t gap = strspn(*at, "-/., ");
        if (count == 3 || gap == 0 || gap > 2 || is_time(*at + gap)) return count;
        *at += gap;
    }
}

/* The rest of the text, as in 14:30, 2:30:15.5 PM or 14:30:00+01:00. */
static int read_time(const char *at, double *days) {
    int hour = 0, minute = 0, second = 0, zone = 0, zone_minutes = 0;
    double fraction = 0, unit = 1;
    if (!is_time(at)) return 0;
    (void)take_digits(&at, &hour);
    at++;
    if (take_digits(&at, &minute) != 2) return 0;
    if (*at == ':' && (at++, take_digits(&at, &second) != 2)) return 0;
    if (*at == '.' || *at == ',')
        for (at++; is_digit(*at); at++) fraction += (*at - '0') * (unit /= 10);
    if (hour > 24 || minute > 59 || second > 60) return 0;
    if (take_word(&at, "am")) hour %= 12;
    if (take_word(&at, "pm")) hour = hour % 12 + 12;
    (void)take_word(&at, "z,utc,gmt");
    at += *at == ' ';
    if (*at == '+' || *at == '-') {
        const int sign = *at++ == '+' ? 1 : -1, digits = take_digits(&at, &zone);
        if (digits != 2 && digits != 4) return 0;
        if (*at == ':' && (at++, take_digits(&at, &zone_minutes) != 2)) return 0;
        minute -= sign * (digits == 4 ? zone / 100 * 60 + zone % 100 : 60 * zone + zone_minutes);
    }
    *days = (3600 * hour + 60 * minute + second + fraction) / 86400;
    return *at == '\0';
}

/* Counts years from March, so that the leap day comes last. */
static int count_days(field year_field, int month, int day, double *days) {
    static const int lengths[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    int year = year_field.value;
    if (year_field.digits == 2) year += year < CENTURY_PIVOT ? 2000 : 1900;
    if (year_field.digits < 2 || year == 0 || month < 1 || month > 12) return 0;
    const int is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    if (day < 1 || day > lengths[month - 1] + (month == 2 && is_leap)) return 0;
    year -= month <= 2;
    const int leap_days = year / 4 - year / 100 + year / 400;
    const int day_of_year = (153 * ((month + 9) % 12) + 2) / 5 + day - 1;
    *days = 365 * year + leap_days + day_of_year - 719468;
    return 1;
}

static int read_month_and_year(const field f[2], double *days) {
    const int year_at = f[0].digits != 4;
    const field year = f[year_at], month = f[!year_at];
    if (month.digits == 0) return count_days(year, month.value, 1, days);
    return year.digits == 4 && month.digits == 2 && strchr("-/", f[0].after) &&
           count_days(year, month.value, 1, days);
}

/* Three numbers need one separator throughout, and 1.2.10 is a version. */
static int read_three_fields(const field f[3], int order, double *days) {
    const int has_name = f[0].digits == 0 || f[1].digits == 0;
    if (f[2].digits == 0 || f[0].digits + f[1].digits == 0) return 0;
    if (!has_name && (f[0].after != f[1].after || !strchr("-/.", f[0].after))) return 0;
    if (f[0].digits == 4) return count_days(f[0], f[1].value, f[2].value, days);
    const int has_points = !has_name && f[0].after == '.';
    if (has_points && f[2].digits == 2 && f[0].digits + f[1].digits < 4) return 0;
    const int month_at = has_name ? f[1].digits == 0 : has_points || order == DAY_FIRST;
    return count_days(f[2], f[month_at].value, f[!month_at].value, days);
}

int parse_date(span text, int order, double *days) {
    char copy[MAX_DATE_BYTES + 1] = {0};
    const char *at = copy;
    field fields[3];
    double time = 0;
    text = trimmed(text);
    if (text.size < 4 || text.size > MAX_DATE_BYTES) return 0;
    memcpy(copy, text.at, text.size);
    if (!strpbrk(copy, "0123456789")) return 0;
    if (is_time(at)) return read_time(at, days);
    if (take_word(&at, "mon,tue,wed,thu,fri,sat,sun,monday,tuesday,wednesday,thursday,friday,"
                       "saturday,sunday"))
        at += strspn(at, ", ");
    const int count = take_fields(&at, fields);
    if (count < 2 || (*at && !read_time(at + strspn(at, "T, "), &time))) return 0;
    if (!(count == 2 ? read_month_and_year(fields, days) : read_three_fields(fields, order, days)))
        return 0;
    *days += time;
    return 1;
}

int date_orders(span text) {
    double days = 0;
    return parse_date(text, DAY_FIRST, &days) * DAY_FIRST |
           parse_date(text, MONTH_FIRST, &days) * MONTH_FIRST;
}
