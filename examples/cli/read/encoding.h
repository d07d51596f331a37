/* From bytes as they were saved to UTF-8 with line feeds. */
#ifndef ENCODING_H
#define ENCODING_H

#include "source.h"

/* Names the remedy for an archive, a workbook and the like. */
void refuse_binary_formats(const source *file);

/* Takes UTF-8, UTF-16, UTF-32 and Windows-1252, with any line ends. */
void decode_text(source *file);

#endif
