/* The references to characters that XML and GML share, such as &amp; and &#235;. */
#ifndef ENTITIES_H
#define ENTITIES_H

#include "system/storage.h"

/* Adds the text with its references undone, perhaps HTML's for Latin-1 too. Any other & stays as
   it is, and the first such is returned, or else NULL. */
const char *put_without_entities(buffer *out, span text, int knows_latin);

#endif
