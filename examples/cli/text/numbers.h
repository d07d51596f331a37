/* Numbers in text. Nothing here allocates, fails or depends on the locale. */
#ifndef NUMBERS_H
#define NUMBERS_H

#include "system/storage.h"

enum { PLAIN_DIGITS = 18, CANONICAL_BYTES = 128 };

static inline int is_digit(char c) { return (unsigned char)(c - '0') < 10; }

/* The value of at most PLAIN_DIGITS digits with no sign or leading zero, else -1. */
int64_t plain_integer(span text);

/* Reads a decimal number whose decimal mark is '.' or ','. Thousands may be set off by the other
   one, a space or an apostrophe. A value too large gives infinity. 0 if it is no such number. */
int parse_number(span text, char decimal_mark, double *value);
int is_number(span text); /* with either mark */

/* With ASCII for the full-width digits, letters and signs of East Asian keyboards, if it is short.
 */
span narrowed(span text, char out[CANONICAL_BYTES]);

/* Without the unit of 12% or $1,200. */
span without_unit(span text);

/* Spells a number in the one way that all equal numbers share, digit for digit: 8.38e+02 and 0838
   give 838. Returns the size, or 0 for anything else. */
size_t canonical_number(span text, char out[CANONICAL_BYTES]);

/* The value of any spelling of a plain integer, else -1. */
int64_t whole_number(span text);

/* Orders numbers by value, and before words, which go by their bytes. */
int compare_naturally(span a, span b);

#endif
