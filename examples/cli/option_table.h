/* Every option, once: the parser and the help both read this table. */
#ifndef OPTION_TABLE_H
#define OPTION_TABLE_H

#include "settings.h"

typedef enum option_kind {
    HEADING,
    SWITCH,
    TEXT,
    CHOICE, /* of the words in `value` */
    INTEGER,
    REAL,
    SEED,
    INTEGER_FLOOR, /* 0 and "off" give FAIRSMW_OFF */
    REAL_FLOOR
} option_kind;

typedef struct option {
    option_kind kind;
    int commands;
    size_t offset; /* into the settings */
    const char *name, *other_name, *value, *help;
    double least, most;
} option;

extern const option option_table[];
extern const size_t option_count;

#endif
