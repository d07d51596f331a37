#include "drafts.h"

#include "files.h"
#include "messages.h"

#include <errno.h>
#include <string.h>

enum { MAX_DRAFTS = 8, NAME_BYTES_KEPT = 100, COPY_BYTES = 1 << 16 };

typedef struct draft {
    const char *name; /* as the user gave it */
    char target[MAX_PATH_BYTES], path[MAX_PATH_BYTES];
    char backup[MAX_PATH_BYTES]; /* what the target held, for as long as a later step can fail */
    int is_alike; /* it has the target's owner and group; if not, it is copied into the target */
    int has_backup, is_published;
} draft;

static draft drafts[MAX_DRAFTS];
static volatile long draft_count;

/* A hidden name that ends as the target's does. Two names for one new file, such as A and a where
   case is ignored, thus give one draft, and the file system finds the clash. */
static int name_beside(const char *target, const char *role, char *path) {
    const size_t folder = folder_size(target);
    const char *end = target + folder;
    uint32_t start = 0; /* a hash of what is cut from a long name, in whole characters */
    while (strlen(end) > NAME_BYTES_KEPT || (*end & 0xC0) == 0x80)
        start = (start ^ (unsigned char)*end++) * 16777619U;
    errno = ENAMETOOLONG;
    return snprintf(path, MAX_PATH_BYTES, "%.*s.fairsmw-%lx-%s%lx-%s", (int)folder, target,
                    platform_run_token(), role, (unsigned long)start, end) < MAX_PATH_BYTES;
}

FILE *open_draft(const char *name) {
    destination found = {NULL, ""};
    errno = ENAMETOOLONG;
    if (strlen(name) >= MAX_PATH_BYTES || !find_destination(name, &found)) return NULL;
    if (found.stream) return found.stream;
    const file_identity identity = identity_of_path(found.path);
    if (is_same_file(identity, identity_of_stream(stdout))) return stdout;
    if (is_same_file(identity, identity_of_stream(stderr))) return stderr;
    errno = EMFILE;
    if (draft_count == MAX_DRAFTS) return NULL;

    draft *d = &drafts[draft_count];
    *d = (draft){.name = name};
    memcpy(d->target, found.path, sizeof d->target);
    if (!name_beside(d->target, "new", d->path) || !name_beside(d->target, "old", d->backup))
        return NULL;
    platform_hold_interrupts(1);
    FILE *file = create_like(d->path, d->target, &d->is_alike);
    if (file) draft_count++;
    platform_hold_interrupts(0);
    return file;
}

/* Closes both. */
static int copy_stream(FILE *from, FILE *to) {
    static char bytes[COPY_BYTES];
    int copied = from && to;
    while (copied && !feof(from)) {
        const size_t size = fread(bytes, 1, sizeof bytes, from);
        copied = !ferror(from) && fwrite(bytes, 1, size, to) == size;
    }
    if (from) (void)fclose(from);
    return to && fclose(to) == 0 && copied;
}

/* Gives the target the contents of the file at `source`. */
static int fill_target(const draft *d, const char *source) {
    if (d->is_alike) return move_file(source, d->target);
    FILE *from = platform_open(source);
    return from && copy_stream(from, open_to_overwrite(d->target));
}

/* With a second link to it, the target is never missing. Not every file system has those. */
static int back_up(const draft *d) {
    if (d->is_alike) return link_file(d->target, d->backup) || move_file(d->target, d->backup);
    int is_alike = 0;
    FILE *from = platform_open(d->target);
    return from && copy_stream(from, create_like(d->backup, d->target, &is_alike));
}

static int publish(draft *d, int is_last) {
    const int is_final_step = is_last && d->is_alike; /* one rename, with nothing after it */
    if (!is_final_step && identity_of_path(d->target).is_regular) {
        d->has_backup = back_up(d);
        if (!d->has_backup) return 0;
    }
    d->is_published = fill_target(d, d->path);
    return d->is_published;
}

static void take_back(draft *d) {
    if (!d->has_backup && d->is_published) remove_file(d->target);
    if (!d->has_backup || fill_target(d, d->backup)) return;
    char kept[MAX_PATH_BYTES];
    memcpy(kept, d->backup, sizeof kept);
    d->backup[0] = '\0'; /* spares it from discard_drafts */
    warn((place){d->name, 0}, "it could not be restored; what it held is in %s", kept);
}

const char *publish_drafts(void) {
    long done = 0;
    platform_hold_interrupts(1);
    while (done < draft_count && publish(&drafts[done], done == draft_count - 1)) done++;
    const int cause = errno, failed = done < draft_count;
    for (long i = done; failed && i >= 0; i--) take_back(&drafts[i]);
    discard_drafts();
    platform_hold_interrupts(0);
    errno = cause;
    return failed ? drafts[done].name : NULL;
}

void discard_drafts(void) {
    for (; draft_count > 0; draft_count--) {
        remove_file(drafts[draft_count - 1].path);
        remove_file(drafts[draft_count - 1].backup);
    }
}
