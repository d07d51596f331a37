/* What it takes to repeat a run: its command line and its settings. */
#ifndef PROVENANCE_H
#define PROVENANCE_H

#include "fairsmw.h"
#include "settings.h"

/* Quoted for a POSIX shell. */
void put_command_line(buffer *out, const settings *s);

/* The settings that shape the result, with the floors as the audit applied them. The value is as
   JSON writes it, less any quotes. */
typedef void (*setting_visitor)(buffer *out, const char *key, span value, int is_text);
void visit_settings(buffer *out, const settings *s, int32_t k, const fairsmw_report *audit,
                    setting_visitor visit);

/* The fewest digits that read back as the same double. */
void put_exact(buffer *out, double x);

#endif
