/* As much of XML as graphs need, in one pass. It expands only the five built-in entities and the
   numeric ones, passes over a DOCTYPE, and opens no other file. */
#ifndef XML_H
#define XML_H

#include "read/source.h"

enum { MAX_XML_DEPTH = 256 };

typedef struct xml_attribute_span {
    span name, value;
} xml_attribute_span;

typedef struct xml {
    const source *file;
    const char *at;
    position counted;

    /* The element that opened last. */
    span name; /* without its namespace's prefix */
    size_t line;
    xml_attribute_span *attributes;
    size_t attribute_count;
    int is_empty; /* as <node/> */

    span open[MAX_XML_DEPTH];
    int depth;
} xml;

/* Moves to the next child of the element that is open at that depth, which is 0 for the document,
   past whatever is left of the last child. 0 once the element has ended. */
int xml_child(xml *x, int depth);

int xml_is(const xml *x, const char *name);

/* These decode into the buffer. An attribute that is absent gives an empty span. */
span xml_attribute(const xml *x, const char *name, buffer *out);
span xml_text(xml *x, buffer *out); /* all that is within the element, which it ends */

#endif
