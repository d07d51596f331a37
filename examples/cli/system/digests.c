#include "digests.h"

#include "platform.h"
#include "sha256.h"

#include <string.h>

typedef struct entry {
    const char *path;
    digest sum;
} entry;

static entry *entries;
static size_t count;
static double seconds;

void start_digests(void) {
    entries = NEW(entry, 1);
    count = 0;
}

void record_digest(const char *path, span bytes) {
    if (!entries) return;
    const double started = platform_seconds();
    MAKE_ROOM(entries, count);
    entries[count++] = (entry){path, sha256(bytes)};
    seconds += platform_seconds() - started;
}

const char *digest_of(const char *path) {
    for (size_t i = 0; i < count; i++)
        if (strcmp(entries[i].path, path) == 0) return entries[i].sum.hex;
    return NULL;
}

double digest_seconds(void) { return seconds; }
