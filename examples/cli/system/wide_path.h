/* Windows takes paths in UTF-16. */
#ifndef WIDE_PATH_H
#define WIDE_PATH_H

#include "platform.h"

#define WIN32_LEAN_AND_MEAN
#include <io.h>
#include <windows.h>

typedef struct wide_path {
    wchar_t text[MAX_PATH_BYTES];
} wide_path;

static inline const wchar_t *widen(const char *path, wide_path *wide) {
    if (!MultiByteToWideChar(CP_UTF8, 0, path, -1, wide->text, MAX_PATH_BYTES)) wide->text[0] = 0;
    return wide->text;
}

static inline HANDLE handle_of(FILE *stream) { return (HANDLE)_get_osfhandle(_fileno(stream)); }

#endif
