/* The file system as outputs need it, from files_posix.c or files_windows.c. A call that fails
   returns 0 or NULL, and sets errno. */
#ifndef FILES_H
#define FILES_H

#include "platform.h"

/* What tells one regular file from another, under any name. Zeroed for anything else. */
typedef struct file_identity {
    int is_regular;
    uint64_t device, number;
} file_identity;

file_identity identity_of_path(const char *path);
file_identity identity_of_stream(FILE *stream);

static inline int is_same_file(file_identity a, file_identity b) {
    return a.is_regular && b.is_regular && a.device == b.device && a.number == b.number;
}

/* The bytes of a path that name its folder, with the last separator. */
size_t folder_size(const char *path);

/* Where an output's name leads, once its links are followed. */
typedef struct destination {
    FILE *stream;              /* a descriptor, pipe or device, opened; or else */
    char path[MAX_PATH_BYTES]; /* a writable file, or the place for a new one */
} destination;

int find_destination(const char *name, destination *found);

/* Makes a new file that the same people may use as `model`, if that exists, since labels can be
   private. Where that cannot be done, only its maker may use it, and `is_alike` is 0. */
FILE *create_like(const char *path, const char *model, int *is_alike);

FILE *open_to_overwrite(const char *path);
int move_file(const char *from, const char *to); /* over any file that is there */
int link_file(const char *from, const char *to);
void remove_file(const char *path); /* safe in a signal handler */

#endif
