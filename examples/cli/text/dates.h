/* Dates and times of day in text. Nothing here allocates, fails or depends on the locale. */
#ifndef DATES_H
#define DATES_H

#include "system/storage.h"

/* The two readings of 01/02/2024. */
enum { DAY_FIRST = 1, MONTH_FIRST = 2, EITHER_FIRST = DAY_FIRST | MONTH_FIRST };

/* Reads 2024-03-01, 2024-03, 1/3/24, 01.03.2024, 1 Mar 2024, March 1st, 2024 or Mar-2024, perhaps
   with a time and its zone, or a time alone. Writes the days since 1970 began. 0 if it is no date
   in that order, which only matters where two numbers come before the year. */
int parse_date(span text, int order, double *days);

/* The orders in which the text is a date. */
int date_orders(span text);

#endif
