/* A set of strings, numbered from 0 in the order they came. Zeroed, it is empty. */
#ifndef NAMES_H
#define NAMES_H

#include "system/storage.h"

enum { NOT_FOUND = -1 };

typedef struct names {
    int32_t count;
    buffer text;    /* all of them, each with its terminator */
    size_t *starts; /* count + 1 offsets into the text */
    /* While the names are the integers first, first + 1, ..., no table is needed. */
    int64_t first;
    struct name_slot *slots;
    int slot_bits;
} names;

/* Returns the name's number, which is the old count if it is new. */
int32_t names_add(names *set, span name);
int32_t names_find(const names *set, span name);
int32_t names_find_integer(const names *set, int64_t plain);
span names_get(const names *set, int32_t number); /* also terminated */

/* Renumbers in natural order. Returns the new number of each old one, for the caller to release. */
int32_t *names_sort(names *set);
void names_free(names *set);

#endif
