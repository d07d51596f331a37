/* Writing JSON. Every value is followed by a comma, which the closing bracket takes back. */
#ifndef JSON_TEXT_H
#define JSON_TEXT_H

#include "system/messages.h"
#include "text/names.h"

void put_string(buffer *out, span text); /* null if it points nowhere */
void put_number(buffer *out, double x);  /* null unless finite */
void put_integers(buffer *out, const int32_t *values, int32_t count);
void put_names(buffer *out, const names *list);
void close_with(buffer *out, const char *bracket);

/* For a list with one item to a line. */
void open_line(buffer *out, int depth, const char *text);
void close_lines(buffer *out, int depth);

/* Members on lines of their own. Those that take no depth are the outermost object's. */
void put_key(buffer *out, int depth, const char *key);
void number_member(buffer *out, int depth, const char *key, double x);
void string_member(buffer *out, int depth, const char *key, span text);
void truth_member(buffer *out, int depth, const char *key, int holds);
void open_member(buffer *out, const char *key, const char *bracket);
void names_member(buffer *out, const char *key, const names *list);
void messages_member(buffer *out, const char *key, message_list list);

/* Members that share a line. */
void inline_string(buffer *out, const char *key, span text);
void inline_number(buffer *out, const char *key, double x);

#endif
