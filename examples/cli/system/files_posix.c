#define _GNU_SOURCE          /* NOLINT: the C library's switch for POSIX */
#define _FILE_OFFSET_BITS 64 /* NOLINT: likewise, for files over 2 GiB */

#include "files.h"

#ifndef _WIN32

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/xattr.h>
#endif

enum { MAX_LINKS = 40, NO_DESCRIPTOR = -1 };

static file_identity identity_of(int is_known, const struct stat *status) {
    if (!is_known || !S_ISREG(status->st_mode)) return (file_identity){0, 0, 0};
    return (file_identity){1, (uint64_t)status->st_dev, (uint64_t)status->st_ino};
}

file_identity identity_of_path(const char *path) {
    struct stat status;
    return identity_of(stat(path, &status) == 0, &status);
}

file_identity identity_of_stream(FILE *stream) {
    struct stat status;
    return identity_of(fstat(fileno(stream), &status) == 0, &status);
}

size_t folder_size(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash - path) + 1 : 0;
}

static FILE *stream_on(int descriptor) {
    FILE *stream = descriptor < 0 ? NULL : fdopen(descriptor, "wb");
    if (descriptor >= 0 && !stream) close(descriptor);
    return stream;
}

static int descriptor_named(const char *path) {
    static const char *const standard[] = {"/dev/stdin", "/dev/stdout", "/dev/stderr"};
    for (int i = 0; i < 3; i++)
        if (strcmp(path, standard[i]) == 0) return i;
    const char *number = path + folder_size(path);
    const size_t digits = strspn(number, "0123456789");
    const int is_listed = !strncmp(path, "/dev/fd/", 8) || !strncmp(path, "/proc/self/fd/", 14);
    if (!is_listed || digits == 0 || digits > 9 || number[digits]) return NO_DESCRIPTOR;
    return (int)strtol(number, NULL, 10);
}

/* Opened anew by name, its file would get a second position, and each writer would overwrite the
   other. The program's own files close on exec, which tells them from those that it was given. */
static FILE *borrow(int descriptor) {
    if (fcntl(descriptor, F_GETFD) != 0 || (fcntl(descriptor, F_GETFL) & O_ACCMODE) == O_RDONLY) {
        errno = EBADF;
        return NULL;
    }
    if (descriptor == STDOUT_FILENO) return stdout;
    if (descriptor == STDERR_FILENO) return stderr;
    return stream_on(fcntl(descriptor, F_DUPFD_CLOEXEC, 0));
}

/* Link by link, since the last may lead to a file yet to be made, and any to a descriptor. */
static int follow_links(char *path) {
    char next[MAX_PATH_BYTES];
    for (int links = 0; links < MAX_LINKS && descriptor_named(path) == NO_DESCRIPTOR; links++) {
        const ssize_t size = readlink(path, next, sizeof next);
        if (size <= 0) break;
        const size_t kept = next[0] == '/' ? 0 : folder_size(path);
        errno = ENAMETOOLONG;
        if (kept + (size_t)size >= MAX_PATH_BYTES) return 0;
        memcpy(path + kept, next, (size_t)size);
        path[kept + (size_t)size] = '\0';
    }
    return 1;
}

int find_destination(const char *name, destination *found) {
    struct stat status;
    memcpy(found->path, name, strlen(name) + 1);
    if (!follow_links(found->path)) return 0;
    const int descriptor = descriptor_named(found->path);
    if (descriptor != NO_DESCRIPTOR) {
        found->stream = borrow(descriptor);
        return found->stream != NULL;
    }
    /* By its first name, so that the system refuses a loop, or a link that it does not trust. */
    if (stat(name, &status) != 0) return errno == ENOENT;
    if (S_ISREG(status.st_mode)) return access(found->path, W_OK) == 0;
    found->stream = stream_on(open(name, O_WRONLY | O_APPEND | O_CLOEXEC));
    return found->stream != NULL;
}

static int copy_access_list(const char *model, int descriptor) {
#ifdef __linux__
    static const char key[] = "system.posix_acl_access";
    char list[4096];
    const ssize_t size = getxattr(model, key, list, sizeof list);
    if (size >= 0) return fsetxattr(descriptor, key, list, (size_t)size, 0) == 0;
    if (errno == ERANGE) return 0;
    (void)fremovexattr(descriptor, key); /* the folder may have handed one down */
#endif
    (void)model;
    (void)descriptor;
    return 1;
}

static int copy_owner(const struct stat *model, int descriptor) {
    struct stat made;
    if (fstat(descriptor, &made) != 0) return 0;
    return (made.st_uid == model->st_uid && made.st_gid == model->st_gid) ||
           fchown(descriptor, model->st_uid, model->st_gid) == 0;
}

FILE *create_like(const char *path, const char *model, int *is_alike) {
    struct stat status;
    const int exists = stat(model, &status) == 0;
    const int descriptor =
        open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, exists ? 0600 : 0666);
    if (descriptor < 0) return NULL;
    *is_alike = !exists || (copy_owner(&status, descriptor) && copy_access_list(model, descriptor));
    if (exists && *is_alike) (void)fchmod(descriptor, status.st_mode & 0777);
    FILE *file = stream_on(descriptor);
    if (!file) unlink(path);
    return file;
}

FILE *open_to_overwrite(const char *path) {
    return stream_on(open(path, O_WRONLY | O_TRUNC | O_NOFOLLOW | O_CLOEXEC));
}

int move_file(const char *from, const char *to) { return rename(from, to) == 0; }
int link_file(const char *from, const char *to) { return link(from, to) == 0; }
void remove_file(const char *path) { unlink(path); }

#endif
